"""The base class of a system as the first release had it. Its table of names is in add-a-system.md."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, cached_property
from pathlib import Path
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import NDArray

from fuseframe.basis.american.basis import AmericanBasis
from fuseframe.codes.check import Part
from fuseframe.codes.labelled_check import LabelledCheck
from fuseframe.codes.terms import SystemCoefficients
from fuseframe.extension.adapter import Adapter
from fuseframe.extension.released_values import Duty, Group
from fuseframe.model.frame import Device, FrameModel, Member, Spring
from fuseframe.problem.design import Design
from fuseframe.problem.measures import ROTATION, Measure
from fuseframe.problem.problem import Problem
from fuseframe.sections.shapes import Section
from fuseframe.sizing import analysis, modelling, selection, variants
from fuseframe.sizing.description import Detail, FuseType
from fuseframe.sizing.groups import FUSE_STIFFENING_COST
from fuseframe.sizing.idealisation import Idealisation
from fuseframe.sizing.inputs import FrameInputs
from fuseframe.sizing.member_index import MemberIndex
from fuseframe.sizing.pbpd import PbpdForces, strengths_by_virtual_work
from fuseframe.sizing.skeleton import Skeleton
from fuseframe.sizing.statics import code_capacity_multiple
from fuseframe.units import Array


def _usual(function: Any) -> Any:
    """One of sizing's functions as it is for any system, and not as the adapter sends it back here."""
    return function.dispatch(object)


class System(Idealisation, ABC):
    """The first release's `StructuralSystem`. Subclasses keep working, but new ones should not start from it."""

    table: ClassVar[type[FrameInputs]]
    variables: ClassVar[tuple[str, ...]] = ()
    roles: tuple[str, ...]
    fuse_name: ClassVar[str]
    measure: ClassVar[Measure] = ROTATION
    coefficients: ClassVar[Mapping[str, SystemCoefficients]]
    rotation_source: str = "assumed"
    yield_drift: float
    resistance_factor: float = AmericanBasis.resistance_factor
    holds_uniformity: bool = True
    always_designs_for_mechanism: bool = False
    fuses_take_all_shear: bool = True
    counts_fatigue: ClassVar[bool] = False
    tapers_fuses: bool = False
    examples: ClassVar[Path | None] = None
    inputs: Any

    def __init__(self, problem: Problem) -> None:
        self.problem, self.storeys = problem, problem.building.storeys
        self._adapter = self._adapter_class().attach(self, problem)
        self.elf = self._adapter.basis

    @classmethod
    @cache
    def _adapter_class(cls) -> type[Adapter]:
        """The class that the registry gives in place of this one."""
        fuse_type = FuseType(getattr(cls, "fuse_name", "fuse"), cls.measure, cls.counts_fatigue)
        shared = {name: getattr(cls, name) for name in ("table", "variables", "examples")}
        return type(cls.__name__, (Adapter,), {"released_class": cls, "fuse_type": fuse_type, **shared})

    # What a subclass must say

    @property
    @abstractmethod
    def kinematic_ratios(self) -> Array: ...

    @property
    @abstractmethod
    def fuse_force_ratios(self) -> Array: ...

    @property
    @abstractmethod
    def groups(self) -> tuple[Group, ...]: ...

    @abstractmethod
    def fuse_strength(self, sections: Mapping[str, Section], storey: int) -> float: ...

    @property
    @abstractmethod
    def duties(self) -> Mapping[Part, Duty]: ...

    @abstractmethod
    def fuse_rotation_limits(self, design: Design) -> Array: ...

    @abstractmethod
    def fuse_checks(self, analysis: Any) -> list[LabelledCheck]: ...

    @property
    @abstractmethod
    def assumptions(self) -> list[str]: ...

    @abstractmethod
    def build_model(self, design: Design) -> FrameModel: ...

    @abstractmethod
    def fuse_details(self, analysis: Any, storey: int) -> list[Detail]: ...

    # What it may say, besides the five methods of `Idealisation`

    def coefficients_by_code(self) -> Mapping[str, SystemCoefficients]:
        return self.coefficients

    def validate_design(self, design: Design, path: Path) -> None:
        """Raise InputError if no model can be built from a user's design."""

    @property
    def racks(self) -> bool:
        return True

    @property
    def mechanism_heights(self) -> Array:
        return np.array(self.problem.building.storey_height) * (self.racks | (np.arange(self.storeys) == 0))

    @property
    def loop_area_ratio(self) -> float:
        return 1.0

    def mechanism_demands(self, forces: PbpdForces, design: Design | None) -> Array:
        mechanism = self._adapter.mechanism
        return strengths_by_virtual_work(forces, self.mechanism_heights, mechanism, self.other_work(design))

    def other_work(self, design: Design | None) -> float:
        return 0.0

    def design_strength(self, sections: Mapping[str, Section], storey: int) -> float:
        return self.resistance_factor * self.fuse_strength(sections, storey)

    def overstrength_force(self, sections: Mapping[str, Section], storey: int) -> float:
        return self.design_strength(sections, storey)

    def stiffening_cost(self, group: Group) -> float:
        return FUSE_STIFFENING_COST if group.is_fuse else 1.0

    def starts_stiff(self, group: Group) -> bool:
        return False

    @property
    def remedy(self) -> str | None:
        return None

    def part_checks(self, analysis: Any, part: Part, section: Section) -> list[LabelledCheck]:
        return []

    def frame_checks(self, analysis: Any) -> list[LabelledCheck]:
        return []

    def mended(self, analysis: Any, rungs: Sequence[int]) -> list[int]:
        return list(rungs)

    @property
    def sway_limit(self) -> float:
        return math.inf

    def capacity_multiple(self, least_overstrength: float) -> float:
        return code_capacity_multiple(self.elf, least_overstrength)

    def warnings(self) -> list[str]:
        return []

    def device_warnings(self, analysis: Any) -> list[str]:
        return []

    # What follows from those

    @property
    def choices(self) -> Mapping[str, Any]:
        return variants.choices_of(self._adapter)

    def varied(self, targets: Any = None, **design_options: Any) -> Self:
        return _usual(variants.varied)(self._adapter, targets, **design_options).released

    def variant(self, choices: Mapping[str, Any]) -> Self:
        return _usual(variants.variant)(self._adapter, choices).released

    @cached_property
    def variants(self) -> dict[tuple[int, ...], Self]:
        return {options: each.released for options, each in _usual(variants.search_variants)(self._adapter).items()}

    def offered(self, role: str, usual: Iterable[Section]) -> list[Section]:
        return selection.offered_sections(self._adapter, role, usual)

    def members(
        self, part: Part, section: Section, ends: Iterable[tuple[int, int]], **details: Any
    ) -> Iterator[Member]:
        return modelling.part_members(self._adapter, part, section, ends, **details)

    def model_of(
        self, frame: Skeleton, members: Iterable[Member], springs: Iterable[Spring], devices: Iterable[Device] = ()
    ) -> FrameModel:
        return modelling.frame_model(self._adapter, frame, members, springs, devices)

    def fuse_strengths(self, design: Design) -> Array:
        return np.array([self.fuse_strength(design.at(storey), storey) for storey in range(self.storeys)])

    def design_strengths(self, design: Design) -> Array:
        return np.array([self.design_strength(design.at(storey), storey) for storey in range(self.storeys)])

    def storey_strengths(self, design: Design) -> Array:
        return analysis.storey_strengths(self._adapter, self.fuse_strengths(design))

    def design_from(self, rungs: Sequence[int]) -> Design:
        return _usual(selection.design_from)(self._adapter, rungs)

    @cached_property
    def sample_model(self) -> FrameModel:
        return _usual(selection.sample_model)(self._adapter)

    @cached_property
    def __index(self) -> MemberIndex:
        return MemberIndex(self.sample_model, self._adapter.groups, self._adapter.requirements)

    @cached_property
    def members_of(self) -> Mapping[Part, NDArray[np.int64]]:
        return self.__index.of_part

    def members_in(self, group: Group) -> NDArray[np.int64]:
        return np.array([index for part in group.parts for index in self.members_of.get(part, ())], dtype=np.int64)

    def greatest_by_duty(self, by_member: Array) -> list[float]:
        return self.__index.greatest_by_part(by_member)

    @cached_property
    def capacity_shares(self) -> Array:
        return self.__index.capacity_shares

    @cached_property
    def expected_yield_ratios(self) -> Array:
        return self.__index.expected_yield_ratios

    @cached_property
    def is_column(self) -> NDArray[np.bool_]:
        return self.__index.is_column
