"""Find a problem's system by name: one of ours, or another package's `fuseframe.systems` entry point."""

from collections.abc import Mapping
from importlib.metadata import EntryPoint, entry_points
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fuseframe.errors import FuseframeError, InputError, suggestion

if TYPE_CHECKING:  # `fuseframe new` lists the systems without loading any of ours
    from fuseframe.problem.problem import Problem
    from fuseframe.sizing.system import System

_GROUP = "fuseframe.systems"
_BUILT_IN = {
    "ebf": "fuseframe.systems.ebf.system:EccentricallyBracedFrame",
    "ebf-replaceable-link": "fuseframe.systems.ebf.replaceable:ReplaceableLinkFrame",
    "stmf-vierendeel": "fuseframe.systems.truss.vierendeel:VierendeelFrame",
    "stmf-x-diagonal": "fuseframe.systems.truss.x_diagonal:XDiagonalFrame",
    "tmf-aluminium-link": "fuseframe.systems.truss.aluminium_link:AluminiumLinkFrame",
    "inerd-pin": "fuseframe.systems.braced.pin:PinFrame",
    "inerd-u": "fuseframe.systems.braced.u_plate:UPlateFrame",
    "trsh": "fuseframe.systems.braced.triangular:TriangularFrame",
    "mssh": "fuseframe.systems.braced.crescent:CrescentFrame",
    "self-centring": "fuseframe.systems.braced.self_centring:CentringFrame",
    "cbf-modified-brace": "fuseframe.systems.braced.modified_brace:ModifiedBraceFrame",
    "fuseis-beam-link": "fuseframe.systems.moment.beam_link:BeamLinkFrame",
    "fuseis-pin-link": "fuseframe.systems.moment.pin_link:PinLinkFrame",
    "fuseis-bolted-splice": "fuseframe.systems.moment.bolted_splice:BoltedSpliceFrame",
    "fuseis-welded-splice": "fuseframe.systems.moment.welded_splice:WeldedSpliceFrame",
    "dual-ebf-bolted-link": "fuseframe.systems.moment.bolted_link:BoltedLinkFrame",
    "dual-shear-panel": "fuseframe.systems.moment.shear_panel:ShearPanelFrame",
}


def added_systems() -> dict[str, EntryPoint]:
    """The entry points of other packages' systems, which cannot take one of our names."""
    points = {point.name.casefold(): point for point in entry_points(group=_GROUP)}
    return {name: point for name, point in points.items() if name not in _BUILT_IN}


def _own_systems() -> dict[str, EntryPoint]:
    return {name: EntryPoint(name, target, _GROUP) for name, target in _BUILT_IN.items()}


def known_systems() -> dict[str, EntryPoint]:
    """The entry point of every system, by name."""
    return _own_systems() | added_systems()


def load_system(point: EntryPoint) -> "type[System]":
    """The class that an entry point names."""
    try:
        loaded = point.load()
    except (ImportError, AttributeError) as error:
        raise FuseframeError(
            f'The system "{point.name}" does not load from {point.value}: {error}. Mend or remove its package.'
        ) from None
    # A class in the first release's form is not a System, and gives one that stands for it.
    return loaded._adapter_class() if hasattr(loaded, "_adapter_class") else loaded


def system_point(frame: Mapping[str, Any], path: Path) -> EntryPoint:
    """The entry point of the system that a [frame] table names."""
    from fuseframe.problem.fields import as_written

    if "system" not in frame:
        raise InputError(f"{path}: frame.system is missing. Add it, with one of: {', '.join(known_systems())}.")
    name = frame["system"]
    key = str(name).strip().casefold()
    known = _own_systems() if key in _BUILT_IN else known_systems()  # it is slow to read every package's metadata
    point = known.get(key)
    if point is None:
        raise InputError(f"{path}: frame.system = {as_written(name)} is not known here. {suggestion(str(name), known)}")
    return point


def system_for(problem: "Problem") -> "System":
    """The problem's system, set up and checked."""
    from fuseframe.sizing.variants import search_variants

    system = load_system(system_point(problem.frame, problem.path))(problem)
    search_variants(system)  # a fault in [search.vary] is a fault in the problem, whatever the command
    _check_rated_roles(system)
    return system


def _check_rated_roles(system: "System") -> None:
    from fuseframe.sizing.selection import sample_model

    search = system.problem.search
    for name, rates in (("cost", search.cost), ("carbon", search.carbon)):
        for role in rates.roles if rates else ():
            if role not in (known := sample_model(system).mass_by_role):
                raise system.problem.error(
                    f"search.{name}.roles.{role} is not a role of this system. {suggestion(role, known)}"
                )
