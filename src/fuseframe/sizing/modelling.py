"""What a system calls in order to build its model."""

from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from typing import Any

from fuseframe.codes.check import Part
from fuseframe.model.frame import Device, FrameModel, Member, Spring
from fuseframe.problem.objectives import ACCELERATION
from fuseframe.sections.shapes import Section
from fuseframe.sizing.caching import per_system
from fuseframe.sizing.skeleton import Skeleton
from fuseframe.sizing.system import System


def part_members(
    system: System, part: Part, section: Section, ends: Iterable[tuple[int, int]], **details: Any
) -> Iterator[Member]:
    """A part's members between pairs of nodes, with the steel and strength of its requirements.

    `details` are further fields of `Member`. The result is cached, so requirements must not depend on the design.
    """
    return iter(_member_maker(system)(part, section, *map(tuple, ends), **details))


@per_system
def _member_maker(system: System) -> Callable[..., list[Member]]:
    @lru_cache(maxsize=4096)
    def make(part: Part, section: Section, *ends: tuple[int, int], **details: Any) -> list[Member]:
        required = system.requirements[part]
        steel, spans = required.grades.of(section), max(1, int(required.length / required.weak_length + 1e-6))
        details |= {"strength": required.strength(section), "braced_spans": spans}
        return [Member(*part, *end, section, steel, **details) for end in ends]

    return make


def frame_model(
    system: System,
    skeleton: Skeleton,
    members: Iterable[Member],
    springs: Iterable[Spring],
    devices: Iterable[Device] = (),
) -> FrameModel:
    """The model with a skeleton's nodes and floors, these pieces, and the problem's damping."""
    problem = system.problem
    nodes, ties, floors = tuple(skeleton.nodes), tuple(skeleton.ties), tuple(skeleton.floors)
    damping, live_share = problem.analysis.damping.damping, problem.building.live_share
    parts = nodes, ties, tuple(members), tuple(springs), floors, damping, tuple(devices), live_share
    return FrameModel(*parts, tracks_acceleration=ACCELERATION in problem.search.objectives)
