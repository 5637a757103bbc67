"""The `System` that stands for a class written in the first release's form."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import NDArray

from fuseframe.basis.members import MemberRequirements
from fuseframe.codes.check import Check, Part
from fuseframe.codes.terms import SystemCoefficients
from fuseframe.extension.released_values import requirements_of
from fuseframe.model.frame import FrameModel
from fuseframe.problem.design import Design
from fuseframe.problem.problem import Problem
from fuseframe.sections.shapes import Section
from fuseframe.sizing import analysis, selection, variants
from fuseframe.sizing.caching import per_system
from fuseframe.sizing.description import DesignRules, Detail, FuseStrength, FuseType, Mechanism
from fuseframe.sizing.groups import SectionGroup
from fuseframe.sizing.idealisation import Idealisation
from fuseframe.sizing.member_index import MemberIndex
from fuseframe.sizing.pbpd import PbpdForces
from fuseframe.sizing.statics import FuseStrengths, Statics
from fuseframe.sizing.system import System
from fuseframe.units import Array


class Adapter(System):
    """Presents a system that was written for release 0.1.0 as one of today's.

    It holds the released instance and does not inherit from it, so no name of today's can clash with a user's.
    """

    released_class: ClassVar[Any]
    released: Any

    def __new__(cls, problem: Problem) -> Self:
        released = cls.released_class(problem)
        # Its own __init__ may have changed these since `attach`.
        fuse_type = FuseType(released.fuse_name, released.measure, released.counts_fatigue)
        vars(released._adapter).update(inputs=released.inputs, fuse_type=fuse_type)
        return released._adapter

    def __init__(self, problem: Problem) -> None:
        """The released instance has already set it up, through `attach`."""

    @classmethod
    def attach(cls, released: Any, problem: Problem) -> Self:
        """The adapter of a released instance that is being made."""
        self = object.__new__(cls)
        self.released = released
        System.__init__(self, problem)
        return self

    @property
    def coefficients(self) -> Mapping[str, SystemCoefficients]:
        self.released.inputs = self.inputs  # its factors may depend on them
        return self.released.coefficients_by_code()

    def validate_design(self, design: Design, path: Path) -> None:
        self.released.validate_design(design, path)

    @cached_property
    def mechanism(self) -> Mechanism:
        old = self.released
        return Mechanism(old.kinematic_ratios, old.fuse_force_ratios, old.yield_drift, old.loop_area_ratio, old.racks)

    def pbpd_strengths(self, forces: PbpdForces, design: Design | None) -> Array:
        return self.released.mechanism_demands(forces, design)

    @property
    def roles(self) -> tuple[str, ...]:  # type: ignore[override]
        return self.released.roles

    @cached_property
    def groups(self) -> tuple[SectionGroup, ...]:
        old = self.released
        return tuple(
            SectionGroup(
                group.role, group.storeys, group.ladder, group.is_fuse, group.is_column, group.relieved_by,
                group.companions, group.masses, group.flexibilities, group.inertias,
                old.stiffening_cost(group), old.starts_stiff(group),
            )
            for group in old.groups
        )  # fmt: skip

    def fuse_strength(self, sections: Mapping[str, Section], storey: int) -> FuseStrength:
        old = self.released
        kinds = old.fuse_strength, old.design_strength, old.overstrength_force
        return FuseStrength(*(strength(sections, storey) for strength in kinds))

    @cached_property
    def requirements(self) -> Mapping[Part, MemberRequirements]:
        return {part: requirements_of(duty) for part, duty in self.released.duties.items()}

    @cached_property
    def design_rules(self) -> DesignRules:
        old = self.released
        return DesignRules(
            limit_source=old.rotation_source,
            sway_limit=old.sway_limit,
            resistance_factor=old.resistance_factor,
            fuses_take_all_shear=old.fuses_take_all_shear,
            tapers_fuses=old.tapers_fuses,
            remedy=old.remedy,
            uniform_overstrength=old.holds_uniformity,
            always_designs_for_mechanism=old.always_designs_for_mechanism,
            capacity_multiple=old.capacity_multiple,
        )

    def fuse_limits(self, design: Design) -> Array:
        return self.released.fuse_rotation_limits(design)

    def fuse_checks(self, analysis: Statics) -> Sequence[Check]:
        return self.released.fuse_checks(analysis)

    def part_checks(self, analysis: Statics, part: Part, section: Section) -> Sequence[Check]:
        return self.released.part_checks(analysis, part, section)

    def frame_checks(self, analysis: Statics) -> Sequence[Check]:
        return self.released.frame_checks(analysis)

    def enlarged(self, analysis: Statics, indices: Sequence[int]) -> list[int]:
        return self.released.mended(analysis, indices)

    def warnings(self, analysis: Statics) -> list[str]:
        return [*self.released.warnings(), *self.released.device_warnings(analysis)]

    def build_model(self, design: Design) -> FrameModel:
        return self.released.build_model(design)

    @property
    def idealisation(self) -> Idealisation:
        return self.released  # it has the same five methods

    @property
    def assumptions(self) -> list[str]:
        return self.released.assumptions

    def fuse_details(self, analysis: Statics, storey: int) -> list[Detail]:
        return self.released.fuse_details(analysis, storey)


# What sizing now derives from a system was once the system's own methods, which a subclass may have overridden.


class _ReleasedIndex(MemberIndex):
    def __init__(self, released: Any) -> None:
        self._released, self._groups = released, {(group.role, group.storeys): group for group in released.groups}
        self.of_part, self.is_column = released.members_of, released.is_column
        self.capacity_shares, self.expected_yield_ratios = released.capacity_shares, released.expected_yield_ratios

    def of_group(self, group: SectionGroup) -> NDArray[np.int64]:
        return self._released.members_in(self._groups[group.role, group.storeys])

    def greatest_by_part(self, by_member: Array) -> list[float]:
        return self._released.greatest_by_duty(by_member)


@analysis.member_index.register(Adapter)
@per_system
def _member_index(system: Any) -> MemberIndex:
    return _ReleasedIndex(system.released)


@analysis.fuse_strengths.register
def _fuse_strengths(system: Adapter, design: Design) -> FuseStrengths:
    old = system.released
    overstrength = np.array([old.overstrength_force(design.at(storey), storey) for storey in range(system.storeys)])
    nominal, factored = old.fuse_strengths(design), old.design_strengths(design)
    return FuseStrengths(nominal, factored, overstrength, old.storey_strengths(design))


@selection.design_from.register
def _design_from(system: Adapter, indices: Sequence[int]) -> Design:
    return system.released.design_from(indices)


@selection.sample_model.register
def _sample_model(system: Adapter) -> FrameModel:
    return system.released.sample_model


@variants.variant.register
def _variant(system: Adapter, choices: Mapping[str, Any]) -> System:
    return system.released.variant(choices)._adapter


@variants.varied.register
def _varied(system: Adapter, targets: Any = None, **design_options: Any) -> System:
    return system.released.varied(targets, **design_options)._adapter


@variants.search_variants.register
def _search_variants(system: Adapter) -> dict[tuple[int, ...], System]:
    return {options: released._adapter for options, released in system.released.variants.items()}
