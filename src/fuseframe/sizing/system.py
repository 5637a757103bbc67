"""What a structural system must say. Analysis, member checks, sizing and the search are built on this alone."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, ClassVar

from fuseframe.basis.members import MemberRequirements
from fuseframe.basis.registry import basis_for
from fuseframe.codes.check import Check, Part
from fuseframe.codes.terms import SystemCoefficients
from fuseframe.model.frame import FrameModel
from fuseframe.problem.design import Design
from fuseframe.problem.measures import ROTATION, STROKE
from fuseframe.problem.problem import Problem
from fuseframe.problem.validation import validate
from fuseframe.sections.shapes import Section
from fuseframe.sizing.description import DesignRules, Detail, FuseStrength, FuseType, Mechanism
from fuseframe.sizing.groups import SectionGroup
from fuseframe.sizing.idealisation import Idealisation
from fuseframe.sizing.inputs import FrameInputs
from fuseframe.sizing.pbpd import PbpdForces, strengths_by_virtual_work
from fuseframe.sizing.statics import Statics
from fuseframe.units import Array

_USUAL_RULES, _USUAL_IDEALISATION = DesignRules(), Idealisation()


class System(ABC):
    """A structural system, set up for one problem.

    Units are N, m, kg and s. Storeys count from 0, and arrays have an entry for each, from the ground up. Properties
    are read often, so cache those that take work.
    """

    # Its inputs

    table: ClassVar[type[FrameInputs]]  # the keys of [frame]
    variables: ClassVar[tuple[str, ...]] = ()  # those of them that a search or a design may set
    examples: ClassVar[Path | None] = None  # another package's folder of problems, for `fuseframe new`
    inputs: Any  # [frame], as an instance of `table`

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.storeys = problem.building.storeys
        self.inputs = validate(self.table, problem.frame, problem.path, self.storeys, ("frame",))
        self.basis = basis_for(problem, self.coefficients)
        _refuse_foreign_targets(problem, self.fuse_type)

    @property
    @abstractmethod
    def coefficients(self) -> Mapping[str, SystemCoefficients]:
        """The system's seismic factors, by each site.code that it may be designed to."""

    def validate_design(self, design: Design, path: Path) -> None:  # noqa: B027
        """Raise InputError if no model can be built from the design in this file."""

    # Its mechanism

    fuse_type: ClassVar[FuseType]

    @property
    @abstractmethod
    def mechanism(self) -> Mechanism:
        """How the fuses deform, and what they carry, as the frame sways plastically."""

    def pbpd_strengths(self, forces: PbpdForces, design: Design | None) -> Array:
        """The fuse strengths that PBPD's forces require. `design` is the latest that was sized for them, if any."""
        return strengths_by_virtual_work(forces, self.mechanism.sways(self.problem.building), self.mechanism)

    # Its sections

    roles: tuple[str, ...]  # the keys of a design file's [sections]

    @property
    @abstractmethod
    def groups(self) -> tuple[SectionGroup, ...]:
        """The section groups, by role and then from the ground up. Every variant has the same, in the same order."""

    @abstractmethod
    def fuse_strength(self, sections: Mapping[str, Section], storey: int) -> FuseStrength:
        """The strengths of a storey's fuse, from sections by role, which may be only those of its own group."""

    # Its checks

    @property
    @abstractmethod
    def requirements(self) -> Mapping[Part, MemberRequirements]:
        """The requirements of each part that must stay elastic. A part with none is not checked."""

    @property
    def design_rules(self) -> DesignRules:
        """Any ways in which the usual rules of design apply differently to this system."""
        return _USUAL_RULES

    @abstractmethod
    def fuse_limits(self, design: Design) -> Array:
        """The rotation allowed in each storey's fuses at the code's design drift."""

    def fuse_checks(self, analysis: Statics) -> Sequence[Check]:
        """The system's own checks on its fuses. Sizing enlarges a fuse that fails one with `fuse_type.role`."""
        return ()

    def part_checks(self, analysis: Statics, part: Part, section: Section) -> Sequence[Check]:
        """The system's own checks on a part, if it were given `section`. Sizing passes over one that fails."""
        return ()

    def frame_checks(self, analysis: Statics) -> Sequence[Check]:
        """The system's own checks that need an analysis of the whole frame. Sizing leaves these to `enlarged`."""
        return ()

    def enlarged(self, analysis: Statics, indices: Sequence[int]) -> list[int]:
        """New section indices, one for each group, raised towards a frame that passes `frame_checks`."""
        return list(indices)

    def warnings(self, analysis: Statics) -> list[str]:
        """What the user should know about this design, though it fails no check."""
        return []

    # Its model

    @abstractmethod
    def build_model(self, design: Design) -> FrameModel:
        """The model of a design. Every design gives the same members, in the same order."""

    @property
    def idealisation(self) -> Idealisation:
        """How the model's springs are represented in the code's linear analyses."""
        return _USUAL_IDEALISATION

    @property
    @abstractmethod
    def assumptions(self) -> list[str]:
        """What the model assumes, as sentences for the report."""

    @abstractmethod
    def fuse_details(self, analysis: Statics, storey: int) -> list[Detail]:
        """One storey's row of the fuse schedule. Every row has the same names."""


def _refuse_foreign_targets(problem: Problem, fuse: FuseType) -> None:
    other = STROKE if fuse.measure == ROTATION else ROTATION
    for name, level in problem.targets.items():
        if getattr(level, other.key) is not None:
            form = 'stroke = "40 mm"' if fuse.measure == STROKE else "rotation = 0.08"
            raise problem.error(
                f"targets.{name}.{other.key} does not apply: this system's {fuse.name}s take a "
                f"{fuse.measure.key} target, as in {form}."
            )
        if level.fatigue is not None and not fuse.counts_fatigue:
            raise problem.error(
                f"targets.{name}.fatigue does not apply: this system's {fuse.name}s have no fatigue line. Take it out."
            )
