"""A FrameModel as an OpenSeesPy script that needs nothing of fuseframe."""

from collections.abc import Mapping

from jinja2 import Environment, PackageLoader, StrictUndefined

from fuseframe.hazard.record import Motion
from fuseframe.model.frame import COLLAPSE_DRIFT
from fuseframe.systems.statics import CodeAnalysis

MARK = "Exported by fuseframe."


def _number(value: float) -> str:
    return repr(float(f"{value:.10g}")).replace("inf", "math.inf")


def opensees_script(analysis: CodeAnalysis, motions: Mapping[str, Motion]) -> str:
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
        sections={member.section.name: member for member in model.members},
        motions=motions,
        collapse_drift=COLLAPSE_DRIFT,
    )
