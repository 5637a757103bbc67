"""What a structural system must say. Analysis, member checks, sizing and the search are built on this alone."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np
from numpy.typing import NDArray

from fuseframe.codes.asce7 import SystemCoefficients
from fuseframe.codes.check import Check
from fuseframe.methods.elf import ElfProcedure
from fuseframe.methods.pbpd import PbpdForces
from fuseframe.model.frame import FrameModel
from fuseframe.problem.design import Design
from fuseframe.problem.problem import Problem
from fuseframe.problem.schema import Level
from fuseframe.sections.shapes import Section
from fuseframe.systems.parts import Duty, Group, Part
from fuseframe.units import Array

if TYPE_CHECKING:
    from fuseframe.systems.statics import CodeAnalysis


class System(ABC):
    """A system, set up for one problem. Arrays have an entry for each storey, from the bottom up."""

    roles: ClassVar[tuple[str, ...]]  # the keys of a design file's [sections]
    fuse_role: ClassVar[str]  # the one whose section sets a fuse's strength
    fuse_name: ClassVar[str]
    coefficients: ClassVar[SystemCoefficients]
    yield_drift: ClassVar[float]  # PBPD's first estimate

    # Its inputs

    def __init__(self, problem: Problem) -> None:
        """Subclasses validate `problem.frame` here."""
        self.problem = problem
        self.storeys = problem.building.storeys
        self.elf = ElfProcedure(problem, self.coefficients)

    @abstractmethod
    def validate_design(self, design: Design, path: Path) -> None:
        """Raise InputError if no model can be built from a user's design."""

    # Its mechanism

    @property
    @abstractmethod
    def kinematic_ratios(self) -> Array:
        """Fuse rotation per unit of plastic drift."""

    @property
    @abstractmethod
    def fuse_force_ratios(self) -> Array:
        """Fuse force per unit of storey shear."""

    @abstractmethod
    def mechanism_demands(self, forces: PbpdForces, design: Design | None) -> Array:
        """The fuse strengths that virtual work requires. With no design yet, only the fuses do work."""

    # Its variables

    @property
    @abstractmethod
    def groups(self) -> tuple[Group, ...]:
        """Within a role, from the bottom up."""

    @abstractmethod
    def fuse_strength(self, section: Section, storey: int) -> float:
        """Nominal."""

    # Its checks

    @property
    @abstractmethod
    def duties(self) -> Mapping[Part, Duty]: ...

    @abstractmethod
    def fuse_rotation_limits(self, design: Design) -> Array:
        """What the code allows at its design drift."""

    @abstractmethod
    def fuse_checks(self, analysis: "CodeAnalysis") -> list[Check]:
        """The system's own rules, on members named as "link 2". The code's strength and rotation are checked for it."""

    # Its model

    @property
    @abstractmethod
    def assumptions(self) -> list[str]:
        """Sentences for the report."""

    @abstractmethod
    def build_model(self, design: Design) -> FrameModel:
        """Every design of a problem gives the same members, in the same order."""

    def varied(self, targets: Mapping[str, Level] | None = None, **design_options: Any) -> Self:
        """The same system, for other targets or other keys of [design]."""
        options = self.problem.design.model_copy(update=design_options)
        return type(self)(
            self.problem.model_copy(update={"design": options, "targets": targets or self.problem.targets})
        )

    def fuse_strengths(self, design: Design) -> Array:
        return np.array([self.fuse_strength(s, storey) for storey, s in enumerate(design.sections[self.fuse_role])])

    def storey_strengths(self, design: Design) -> Array:
        return self.fuse_strengths(design) / self.fuse_force_ratios

    def design_from(self, sections: list[Section]) -> Design:
        """From a section for each group."""
        by_role: dict[str, list[Section]] = {role: [] for role in self.roles}
        for group, section in zip(self.groups, sections, strict=True):
            by_role[group.role] += [section] * len(group.storeys)
        return Design({role: tuple(chosen) for role, chosen in by_role.items()})

    @cached_property
    def sample_model(self) -> FrameModel:
        """For what all designs share: the geometry and the order of the members."""
        return self.build_model(self.design_from([group.ladder[0] for group in self.groups]))

    @cached_property
    def members_of(self) -> Mapping[Part, NDArray[np.int64]]:
        indices: dict[Part, list[int]] = {}
        for index, member in enumerate(self.sample_model.members):
            indices.setdefault(Part(member.role, member.storey), []).append(index)
        return {part: np.array(members) for part, members in indices.items()}

    def _by_member(self, value_of: Callable[[Duty], float]) -> Array:
        values = np.ones(len(self.sample_model.members))
        for part, duty in self.duties.items():
            values[self.members_of[part]] = value_of(duty)
        return values

    @cached_property
    def capacity_shares(self) -> Array:
        return self._by_member(lambda duty: duty.capacity_share)

    @cached_property
    def expected_yield_ratios(self) -> Array:
        """By member: the Ry in its strengths, or 1."""
        return self._by_member(lambda duty: duty.expected_yield_ratio)

    @cached_property
    def is_column(self) -> NDArray[np.bool_]:
        """By member."""
        roles = {group.role for group in self.groups if group.is_column}
        return np.array([member.role in roles for member in self.sample_model.members])
