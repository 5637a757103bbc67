"""From the catalogue to the sections that a role may take, and from a section for each group to a design."""

from collections.abc import Iterable, Sequence
from functools import singledispatch

from fuseframe.errors import InputError
from fuseframe.model.frame import FrameModel
from fuseframe.problem.design import Design
from fuseframe.problem.problem import Problem
from fuseframe.sections.shapes import Section
from fuseframe.sizing.caching import per_system
from fuseframe.sizing.system import System
from fuseframe.sizing.variants import choices_of


@per_system
def _roles_from_catalogue(system: System) -> set[str]:
    return set()


def offered_sections(system: System, role: str, usual: Iterable[Section]) -> list[Section]:
    """The `usual` sections that the problem's [catalogue] leaves for a role, and the user's own like them."""
    _roles_from_catalogue(system).add(role)
    if not (sections := system.problem.catalogue.offered(role, usual)):
        raise no_section_error(system.problem, role)
    return sections


def no_section_error(problem: Problem, role: str) -> InputError:
    """The error for a [catalogue] that leaves a role no section."""
    return problem.error(
        f"catalogue leaves no section that can serve for the {role}, among the shapes that [frame] gives them. "
        f"Widen its limits, or give them their own under [catalogue.by_role.{role}]."
    )


@per_system
def _lists_by_role(system: System) -> dict[str, list[tuple[int, tuple[Section, ...]]]]:
    """For each role and storey: the number of its group, and the sections to choose from."""
    by_role: dict[str, list[tuple[int, tuple[Section, ...]]]] = {role: [] for role in system.roles}
    for number, group in enumerate(system.groups):
        for role, sections in {group.role: group.sections, **group.companions}.items():
            by_role[role] += [(number, sections)] * len(group.storeys)
    return by_role


@singledispatch
def design_from(system: System, indices: Sequence[int]) -> Design:
    """The design in which each group has the section at its index."""
    if len(indices) != len(system.groups):
        raise ValueError(f"{len(indices)} section indices were given for {len(system.groups)} groups")
    sections = {
        role: tuple([options[indices[group]] for group, options in storeys])
        for role, storeys in _lists_by_role(system).items()
    }
    return Design(sections, choices_of(system))


@singledispatch
@per_system
def sample_model(system: System) -> FrameModel:
    """The model of any one design, for what all of them share: the geometry and the order of the members."""
    for group in system.groups:
        if not group.sections:
            raise no_section_error(system.problem, group.role)
    if system.problem.catalogue.model_fields_set and not _roles_from_catalogue(system):
        raise system.problem.error("catalogue does not apply: this system has its own sections. Take it out.")
    return system.build_model(design_from(system, [0] * len(system.groups)))
