"""A FrameModel as an OpenSeesPy script that needs nothing of fuseframe."""

from collections.abc import Mapping
from itertools import count

from jinja2 import Environment, PackageLoader, StrictUndefined

from fuseframe.engines.opensees.materials import Materials
from fuseframe.engines.opensees.solver import PLAIN
from fuseframe.hazard.record import Motion
from fuseframe.model.frame import COLLAPSE_DRIFT, Member
from fuseframe.model.laws import Law
from fuseframe.sizing.analysis import CodeAnalysis

MARK = "Exported by fuseframe."


def _number(value: float) -> str:
    return repr(float(f"{value:.10g}")).replace("inf", "math.inf")


def _label(member: Member) -> str:
    return f"{member.section.name}, {member.steel.name}"


class _Transcript(dict[int, str]):
    """Stands in for OpenSees, and writes each material as a tuple. A whole number is the tag of one that it holds."""

    def uniaxialMaterial(self, kind: str, tag: int, *arguments: float | str) -> None:
        self[tag] = f"({', '.join(map(self._text, (kind, *arguments)))})"

    def _text(self, value: float | str) -> str:
        if isinstance(value, str):
            return f'"{value}"'
        return self[value] if isinstance(value, int) else repr(float(value))  # some need every digit


def _material(law: Law) -> str:
    transcript = _Transcript()
    return transcript[Materials(transcript, count(1)).of_law(law)]


def opensees_script(analysis: CodeAnalysis, motions: Mapping[str, Motion]) -> str:
    """The text of a script that analyses a design under these motions, which are by the names of their files."""
    environment = Environment(
        loader=PackageLoader("fuseframe.reporting"),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    # Users' text enters only as Python string literals.
    environment.filters |= {"number": _number, "text": ascii}
    model = analysis.model
    return environment.get_template("model.py.jinja").render(
        mark=MARK,
        problem=analysis.system.problem,
        model=model,
        sections={_label(member): member for member in model.members},
        label=_label,
        material=_material,
        laws=list(dict.fromkeys(spring.law for spring in model.springs)),
        motions=motions,
        attempts=(PLAIN.first, *PLAIN.retries),
        collapse_drift=COLLAPSE_DRIFT,
    )
