"""What a structural system must say. Analysis, member checks, sizing and the search are built on this alone."""

import json
import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property, lru_cache
from itertools import product
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np
from numpy.typing import NDArray

from fuseframe.codes.aisc360 import PHI
from fuseframe.codes.asce7 import SystemCoefficients
from fuseframe.codes.check import Check
from fuseframe.engines.linear import LinearFrame
from fuseframe.errors import InputError, suggestion
from fuseframe.model.frame import Device, FrameModel, Member, Spring
from fuseframe.problem.design import Design
from fuseframe.problem.measures import ROTATION, STROKE, Measure
from fuseframe.problem.objectives import ACCELERATION
from fuseframe.problem.problem import Problem
from fuseframe.problem.schema import Level
from fuseframe.problem.validation import validate
from fuseframe.sections.shapes import Section
from fuseframe.sizing.capacity import BOTH_WAYS
from fuseframe.sizing.elf import procedure_for
from fuseframe.sizing.inputs import FrameInputs
from fuseframe.sizing.parts import Detail, Duty, Group, Part
from fuseframe.sizing.pbpd import PbpdForces
from fuseframe.sizing.skeleton import Skeleton
from fuseframe.units import Array

if TYPE_CHECKING:
    from fuseframe.sizing.statics import CodeAnalysis


class System(ABC):
    """A system, set up for one problem. Arrays have an entry for each storey, from the bottom up."""

    table: ClassVar[type[FrameInputs]]  # the keys of [frame]
    variables: ClassVar[tuple[str, ...]] = ()  # those of them that a search or a design may set
    roles: tuple[str, ...]  # the keys of a design file's [sections]
    fuse_name: ClassVar[str]
    measure: ClassVar[Measure] = ROTATION  # with STROKE, read that for "rotation" throughout
    coefficients: ClassVar[Mapping[str, SystemCoefficients]]  # by site.code
    rotation_source: str = "assumed"  # of `fuse_rotation_limits`
    yield_drift: float  # PBPD's first estimate
    resistance_factor: float = PHI  # on a fuse's nominal strength
    holds_uniformity: bool = True  # of those Omegas, where the code has such a rule
    always_designs_for_mechanism: bool = False  # even where the code's capacity design is by the least Omega
    fuses_take_all_shear: bool = True  # under the code's forces, whatever the analysis gives them
    counts_fatigue: ClassVar[bool] = False  # its springs have a fatigue line
    tapers_fuses: bool = False  # so that none is weaker than the one above it
    _heeds_catalogue = False
    examples: ClassVar[Path | None] = None  # another package's folder of problems, for `fuseframe new`

    # Its inputs

    inputs: Any

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.storeys = problem.building.storeys
        self.inputs = validate(self.table, problem.frame, problem.path, self.storeys, ("frame",))
        self.elf = procedure_for(problem, self.coefficients_by_code())
        other = STROKE if self.measure == ROTATION else ROTATION
        for name, level in problem.targets.items():
            if getattr(level, other.key) is not None:
                form = 'stroke = "40 mm"' if self.measure == STROKE else "rotation = 0.08"
                raise problem.error(
                    f"targets.{name}.{other.key} does not apply: this system's {self.fuse_name}s take a "
                    f"{self.measure.key} target, as in {form}."
                )
            if level.fatigue is not None and not self.counts_fatigue:
                raise problem.error(
                    f"targets.{name}.fatigue does not apply: this system's {self.fuse_name}s have no fatigue line. "
                    "Take it out."
                )
        self.choices: Mapping[str, Any] = {}  # the variables in which it differs from the problem file
        self._root = self
        self._known_variants: dict[str, Any] = {"{}": self}
        self._known_members = lru_cache(maxsize=4096)(self._make_members)

    def coefficients_by_code(self) -> Mapping[str, SystemCoefficients]:
        return self.coefficients

    def validate_design(self, design: Design, path: Path) -> None:  # noqa: B027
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

    @property
    def racks(self) -> bool:
        """Whether all storeys drift alike. If not, the floors move as one, and each fuse carries its floor's force."""
        return True

    @property
    def mechanism_heights(self) -> Array:
        """Each storey's sway, per unit of plastic drift."""
        return np.array(self.problem.building.storey_height) * (self.racks | (np.arange(self.storeys) == 0))

    @property
    def loop_area_ratio(self) -> float:
        """eta: the area of its loops over that of elastic-plastic ones."""
        return 1.0

    def mechanism_demands(self, forces: PbpdForces, design: Design | None) -> Array:
        """The fuse strengths that virtual work requires."""
        heights = self.mechanism_heights
        work = float((forces.storey_forces + forces.p_delta_forces) @ np.cumsum(heights)) + self.other_work(design)
        # Storey shears follow the distribution, so a taller storey needs a stronger fuse for the same beta.
        pattern = forces.strength_distribution
        return max(work, 0.0) / float(pattern @ heights) * pattern * self.fuse_force_ratios

    def other_work(self, design: Design | None) -> float:
        """Per unit of plastic drift: that of gravity, less that of hinges outside the fuses, once a design has them."""
        return 0.0

    # Its variables

    @property
    @abstractmethod
    def groups(self) -> tuple[Group, ...]:
        """Within a role, from the bottom up. All variants have the same roles and storeys, in the same order."""

    @abstractmethod
    def fuse_strength(self, sections: Mapping[str, Section], storey: int) -> float:
        """Nominal, from the sections of a fuse group's roles."""

    def design_strength(self, sections: Mapping[str, Section], storey: int) -> float:
        """What the code's forces are held against."""
        return self.resistance_factor * self.fuse_strength(sections, storey)

    def overstrength_force(self, sections: Mapping[str, Section], storey: int) -> float:
        """The code's Omega is this over the fuse's analysed force."""
        return self.design_strength(sections, storey)

    def stiffening_cost(self, group: Group) -> float:
        """On a group's weight. A stronger fuse makes every member below and around it heavier too."""
        return 20.0 if group.is_fuse else 1.0

    def starts_stiff(self, group: Group) -> bool:
        """Whether sizing first tries its heaviest section, because a light one would shed its load onto other roles."""
        return False

    @property
    def remedy(self) -> str | None:
        """What to change when its strongest fuse is too weak for the code. With None, a nearest miss is shown."""
        return None

    # Its checks

    @property
    @abstractmethod
    def duties(self) -> Mapping[Part, Duty]:
        """For each part that must stay elastic."""

    @abstractmethod
    def fuse_rotation_limits(self, design: Design) -> Array:
        """What the code allows at its design drift."""

    @abstractmethod
    def fuse_checks(self, analysis: "CodeAnalysis") -> list[Check]:
        """The system's own rules. The code's strength and rotation are checked for it.

        Name their members as "link 2", by `fuse_name`: sizing then cures a broken one with a larger fuse.
        """

    def part_checks(self, analysis: "CodeAnalysis", part: Part, section: Section) -> list[Check]:
        """Its own rules for a part of any group, fuses too, if that had this section and the same forces."""
        return []

    def frame_checks(self, analysis: "CodeAnalysis") -> list[Check]:
        """Its own rules that need an analysis of the whole frame. Sizing leaves these to `mended`."""
        return []

    def mended(self, analysis: "CodeAnalysis", rungs: Sequence[int]) -> list[int]:
        """For a frame that keeps every other rule: the same or higher rungs, nearer to passing `frame_checks`."""
        return list(rungs)

    @property
    def sway_limit(self) -> float:
        """On any storey's mean sway, at every hazard level, where the fuses' tests set one."""
        return math.inf

    def capacity_multiple(self, least_overstrength: float) -> float:
        """On the code's forces, where the code's capacity design is by the least Omega."""
        return (self.elf.capacity_factor or 1.0) * max(1.0, least_overstrength)

    def capacity_causes(self, analysis: "CodeAnalysis", lateral: Array) -> list[Array]:
        """The cases that the code's capacity factor multiplies, from the causes of the code's forces."""
        return [lateral]

    def gravity_causes(self, frame: LinearFrame) -> Array:
        """(causes, dead and live), for the code's elastic cases."""
        count = frame.spring_force.shape[1]
        return np.eye(count, 2, 2 - count)

    def both_ways(self, analysis: "CodeAnalysis", causes: Array) -> Array:
        """(causes, 2): an elastic case as the frame sways to the right, then to the left."""
        return causes[:, None] * BOTH_WAYS

    def mechanism_forces(self, analysis: "CodeAnalysis", hardened: Array) -> list[Array]:
        """The (springs, 2) forces of each case of capacity design on the mechanism."""
        return [hardened]

    def warnings(self) -> list[str]:
        return []

    def device_warnings(self, analysis: "CodeAnalysis") -> list[str]:
        return []

    # Its model

    @property
    @abstractmethod
    def assumptions(self) -> list[str]:
        """Sentences for the report."""

    @abstractmethod
    def build_model(self, design: Design) -> FrameModel:
        """Every design of one variant gives the same members, in the same order."""

    def linear_model(self, model: FrameModel) -> FrameModel:
        """The model for the code's analyses, with the same members and springs."""
        return model

    @abstractmethod
    def fuse_details(self, analysis: "CodeAnalysis", storey: int) -> list[Detail]:
        """One row of the fuse schedule. Every row has the same names."""

    # What follows from those

    def varied(self, targets: Mapping[str, Level] | None = None, **design_options: Any) -> Self:
        """The same system, for other targets or other keys of [design]."""
        problem = self._root.problem
        changes = {"design": problem.design.model_copy(update=design_options), "targets": targets or problem.targets}
        return type(self)(problem.model_copy(update=changes)).variant(self.choices)

    def variant(self, choices: Mapping[str, Any]) -> Self:
        """The problem's system, with these values in place of its own keys of [frame]."""
        root, key = self._root, json.dumps(dict(choices), sort_keys=True, default=str) if choices else "{}"
        if key not in root._known_variants:
            for name in choices.keys() - set(self.variables):
                offer = suggestion(name, self.variables) if self.variables else "It has none."
                raise root.problem.error(f"frame.{name} is not one of this system's variables. {offer}")
            made = type(self)(root.problem.model_copy(update={"frame": {**root.problem.frame, **choices}}))
            made._root, made.choices = root, dict(choices)
            root._known_variants[key] = made
        return root._known_variants[key]

    @cached_property
    def variants(self) -> dict[tuple[int, ...], Self]:
        """Every combination of [search.vary], by the places of its options. The frame's own values are among them."""
        try:
            options = [self._options(name, values) for name, values in self.problem.search.vary.items()]
            return {
                places: self.variant(
                    {name: value for each, at in zip(options, places, strict=True) for name, value in each[at].items()}
                )
                for places in product(*(range(len(each)) for each in options))
            }
        except InputError as error:
            raise InputError(str(error).replace(": frame.", ": in search.vary, ")) from None

    def _options(self, name: str, values: Sequence[Any]) -> list[dict[str, Any]]:
        def value_in(system: System) -> str:
            value = np.asarray(getattr(system.inputs, name))
            return str((value.round(9) if value.dtype.kind == "f" else value).tolist())  # 3 ft is 36 in

        by_value = {value_in(self.variant({name: value})): {name: value} for value in values}
        return list((by_value | {value_in(self): {}}).values())

    def offered(self, role: str, usual: Iterable[Section]) -> list[Section]:
        """Those that the problem's [catalogue] leaves for a role, with the user's own of the same kinds."""
        self._heeds_catalogue = True
        if not (sections := self.problem.catalogue.offered(role, usual)):
            raise self._lacking(role)
        return sections

    def _lacking(self, role: str) -> InputError:
        return self.problem.error(
            f"catalogue leaves no section that can serve for the {role}, among the shapes that [frame] gives them. "
            f"Widen its limits, or give them their own under [catalogue.by_role.{role}]."
        )

    def members(
        self, part: Part, section: Section, ends: Iterable[tuple[int, int]], **details: Any
    ) -> Iterator[Member]:
        """The members of a part that has a duty, between pairs of nodes."""
        return iter(self._known_members(part, section, *map(tuple, ends), **details))

    def _make_members(self, part: Part, section: Section, *ends: tuple[int, int], **details: Any) -> list[Member]:
        duty = self.duties[part]
        steel, spans = duty.grades.of(section), max(1, int(duty.length / duty.weak_length + 1e-6))
        details |= {"strength": duty.strength(section), "braced_spans": spans}
        return [Member(*part, *end, section, steel, **details) for end in ends]

    def model_of(
        self, frame: Skeleton, members: Iterable[Member], springs: Iterable[Spring], devices: Iterable[Device] = ()
    ) -> FrameModel:
        nodes, ties, floors = tuple(frame.nodes), tuple(frame.ties), tuple(frame.floors)
        damping, live_share = self.problem.analysis.damping.damping, self.problem.building.live_share
        parts = nodes, ties, tuple(members), tuple(springs), floors, damping, tuple(devices), live_share
        return FrameModel(*parts, tracks_acceleration=ACCELERATION in self.problem.search.objectives)

    def fuse_strengths(self, design: Design) -> Array:
        return np.array([self.fuse_strength(design.at(storey), storey) for storey in range(self.storeys)])

    def design_strengths(self, design: Design) -> Array:
        return np.array([self.design_strength(design.at(storey), storey) for storey in range(self.storeys)])

    def storey_strengths(self, design: Design) -> Array:
        strengths = self.fuse_strengths(design)
        return strengths / self.fuse_force_ratios if self.racks else np.cumsum(strengths[::-1])[::-1]

    def design_from(self, rungs: Sequence[int]) -> Design:
        """From a rung of each group's ladder."""
        if len(rungs) != len(self.groups):
            raise ValueError(f"{len(rungs)} rungs were given for {len(self.groups)} groups")
        sections = {
            role: tuple([ladder[rungs[group]] for group, ladder in storeys]) for role, storeys in self._ladders.items()
        }
        return Design(sections, self.choices)

    @cached_property
    def _ladders(self) -> dict[str, list[tuple[int, tuple[Section, ...]]]]:
        """By role and storey: its group's place in `groups`, and its sections by rung."""
        by_role: dict[str, list[tuple[int, tuple[Section, ...]]]] = {role: [] for role in self.roles}
        for index, group in enumerate(self.groups):
            for role, ladder in {group.role: group.ladder, **group.companions}.items():
                by_role[role] += [(index, ladder)] * len(group.storeys)
        return by_role

    @cached_property
    def sample_model(self) -> FrameModel:
        """For what all designs share: the geometry and the order of the members."""
        for group in self.groups:
            if not group.ladder:
                raise self._lacking(group.role)
        if self.problem.catalogue.model_fields_set and not self._heeds_catalogue:
            raise self.problem.error("catalogue does not apply: this system has its own sections. Take it out.")
        return self.build_model(self.design_from([0] * len(self.groups)))

    @cached_property
    def members_of(self) -> Mapping[Part, NDArray[np.int64]]:
        indices: dict[Part, list[int]] = {}
        for index, member in enumerate(self.sample_model.members):
            indices.setdefault(Part(member.role, member.storey), []).append(index)
        return {part: np.array(members) for part, members in indices.items()}

    def members_in(self, group: Group) -> NDArray[np.int64]:
        """Those of its own role, if any."""
        return np.array([index for part in group.parts for index in self.members_of.get(part, ())], dtype=np.int64)

    @cached_property
    def _duty_members(self) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """The members of all of `duties` in turn, and where those of each start."""
        by_part = [self.members_of[part] for part in self.duties]
        starts = np.cumsum([0, *map(len, by_part)])[:-1]
        return np.array([member for members in by_part for member in members], dtype=np.int64), starts

    def greatest_by_duty(self, by_member: Array) -> list[float]:
        """For each part of `duties`, in that order. NaN if any of its members has that."""
        members, starts = self._duty_members
        return np.maximum.reduceat(by_member[members], starts).tolist()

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
