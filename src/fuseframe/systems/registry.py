"""Find a problem's system by name: one of ours, or another package's `fuseframe.systems` entry point."""

from importlib.metadata import EntryPoint, entry_points

from fuseframe.errors import suggestion
from fuseframe.problem.fields import as_written
from fuseframe.problem.problem import Problem
from fuseframe.systems.base import System

_GROUP = "fuseframe.systems"
_BUILT_IN = {"ebf": "fuseframe.systems.ebf.system:EccentricallyBracedFrame"}


def system_for(problem: Problem) -> System:
    known = {point.name: point for point in entry_points(group=_GROUP)}
    known |= {name: EntryPoint(name, target, _GROUP) for name, target in _BUILT_IN.items()}
    if "system" not in problem.frame:
        raise problem.error(f"frame.system is missing. Add it, with one of: {', '.join(known)}.")
    name = problem.frame["system"]
    point = known.get(str(name).strip().casefold())
    if point is None:
        raise problem.error(f"frame.system = {as_written(name)} is not known here. {suggestion(str(name), known)}")
    system: System = point.load()(problem)
    return system
