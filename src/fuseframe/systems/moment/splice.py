"""A moment frame whose composite beams are spliced by a yielding plate near each end. A subclass gives the law."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import Annotated, ClassVar, NamedTuple, Self

import numpy as np
from pydantic import model_validator

from fuseframe.codes.check import Check, Part, worst
from fuseframe.model.frame import Device, Direction, Member, Spring
from fuseframe.model.laws import Pinched
from fuseframe.problem.design import Design
from fuseframe.problem.fields import one_of, per_storey, quantity
from fuseframe.problem.problem import Problem
from fuseframe.sections.devices import DeviceSize, device_size
from fuseframe.sections.shapes import ISection, Section
from fuseframe.sections.steel import DENSITY
from fuseframe.sizing.description import DesignRules, Detail, FuseType, Mechanism
from fuseframe.sizing.groups import SectionGroup
from fuseframe.sizing.inputs import length_within
from fuseframe.sizing.modelling import part_members
from fuseframe.sizing.pushover import first_mode_pushover
from fuseframe.sizing.selection import offered_sections
from fuseframe.sizing.shape_families import shapes_of
from fuseframe.sizing.statics import Statics
from fuseframe.systems.moment.composite import Slab
from fuseframe.systems.moment.frame import (
    BEAMS,
    COLUMNS,
    INNER_COLUMNS,
    MomentFrame,
    Pieces,
    with_shear_flexibility,
)
from fuseframe.systems.moment.geometry import MomentGeometry, Span
from fuseframe.systems.moment.inputs import MomentInputs
from fuseframe.systems.moment.splice_laws import REBAR_STRESS, Backbone, Plate
from fuseframe.systems.moment.web_plate import WebPlate
from fuseframe.units import Array

PLATES, STUBS = "plates", "stubs"
_THICKNESSES = (8, 10, 12, 15)  # mm
_PLATING = 2.0  # the plated zone's area and strength, over the bare beam's
_SAFE, _CODE_CAP = 0.022, 0.030  # whole rotations. INNOSEIS Table 6.20
_SAGGING_RATIO, _HOGGING_RATIO = 0.75, 0.5  # the most of the beam's strength. Eq 5.2 and 5.3
_LEAST_SAGGING_RATIO = 0.3  # that the search tries
_FINEST_STEP = 1.05
_Areas = Annotated[tuple[float, ...] | None, per_storey(quantity("area", within=("50 mm^2", "30000 mm^2")))]


class SpliceInputs(MomentInputs):
    base: Annotated[str, one_of(["pinned", "fixed"])] = "fixed"
    splice_distance: Annotated[float, length_within("0.4 m", "1.5 m")] = 0.75
    free_length: Annotated[float, length_within("0.1 m", "0.3 m")] = 0.2
    deck_depth: Annotated[float, length_within("10 mm", "0.25 m")] = 0.073
    concrete_depth: Annotated[float, length_within("50 mm", "0.3 m")] = 0.077
    upper_rebar: _Areas = None
    lower_rebar: _Areas = None

    @model_validator(mode="after")
    def _fits(self) -> Self:
        if 4 * self.splice_distance > min(self.bays):
            raise ValueError(".splice_distance is over a quarter of the shortest bay. Move the splices to the columns.")
        return self


class Splice(NamedTuple):
    """One splice: its flange plate, the areas of its two layers of rebar, and its moment-rotation backbone."""

    plate: Plate
    upper_rebar: float
    lower_rebar: float
    backbone: Backbone


class SpliceFrame(MomentFrame):
    variables = ("splice_distance", "free_length")
    fuse_type = FuseType("splice")
    limit_source = "INNOSEIS 6.5.2.2.5"
    loop_area_ratio: ClassVar[float]
    pinch_force: ClassVar[float]
    narrowest: ClassVar[int]  # plate that the search tries, in mm
    slab_gap: ClassVar[float]  # over the slab's depth
    remedy = "Add bays (frame.bays) or frames (building.frames), or allow wider beams (frame.beam_shapes)."
    inputs: SpliceInputs

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        inputs = self.inputs
        self.roles = (BEAMS, PLATES, *dict.fromkeys(self.column_roles))
        self.slab = Slab(min(inputs.bays) / 4, inputs.deck_depth, inputs.concrete_depth)
        self.clear_span = min(inputs.bays) - 2 * inputs.splice_distance
        self.splice = lru_cache(maxsize=None)(self._splice)
        self._composite = lru_cache(maxsize=None)(self._composite_sections)

    @abstractmethod
    def usual_rebar(self, plate: Plate) -> float:
        """The area of the upper layer of rebar, unless the problem gives it. The lower has half of it."""

    @abstractmethod
    def backbone(self, plate: Plate, beam: Section, upper: float, lower: float) -> Backbone:
        """The splice's backbone, with these areas of rebar."""

    @abstractmethod
    def fixing(self, plate: Plate) -> tuple[float, list[Detail]]:
        """The length over which each end of the plate is fixed to the beam, and how."""

    def fixing_checks(self, part: Part, beam: ISection) -> list[Check]:
        return []

    def end_width(self, plate: Plate) -> float:
        """The width of the plate where it is fixed."""
        return plate.width

    # Its splices

    def validate_section(self, role: str, section: Section) -> None:
        if role == BEAMS and not isinstance(section, ISection):
            raise ValueError('cannot be spliced. Give an I shape, such as "IPE450".')
        if role == PLATES and not (
            isinstance(section, DeviceSize)
            and (section.kind, section.count, len(section.numbers)) == ("SP", 1, 2)
            and 40 <= section.numbers[0] <= 500
            and 5 <= section.numbers[1] <= 30
        ):
            raise ValueError('is not a plate. Write its width, 40 to 500 mm, and thickness, 5 to 30, as in "SP170X12".')

    def _splice(self, beam: Section, size: Section, storey: int) -> Splice:
        assert isinstance(size, DeviceSize)
        inputs = self.inputs
        plate = Plate(size.metres[0], size.metres[1], inputs.free_length, self.fuse_steel)
        upper = inputs.upper_rebar[storey] if inputs.upper_rebar else self.usual_rebar(plate)
        lower = inputs.lower_rebar[storey] if inputs.lower_rebar else upper / 2
        return Splice(plate, upper, lower, self.backbone(plate, beam, upper, lower))

    def splice_in(self, sections: Mapping[str, Section], storey: int) -> Splice:
        return self.splice(sections[BEAMS], sections[PLATES], storey)

    def nominal_strength(self, sections: Mapping[str, Section], storey: int) -> float:
        """The shear of a beam with one splice sagging and one hogging."""
        backbone = self.splice_in(sections, storey).backbone
        return (backbone.sagging[0][1] + backbone.hogging[0][1]) / self.clear_span

    def code_strength(self, sections: Mapping[str, Section], storey: int) -> float:
        backbone = self.splice_in(sections, storey).backbone
        return 2 * min(backbone.sagging[0][1], backbone.hogging[0][1]) / self.clear_span

    def fuse_limits(self, design: Design) -> Array:
        return np.array([self._plastic(design.at(storey), storey, _CODE_CAP) for storey in range(self.storeys)])

    def _plastic(self, sections: Mapping[str, Section], storey: int, rotation: float) -> float:
        backbone = self.splice_in(sections, storey).backbone
        return max(min(rotation, backbone.failure) - backbone.sagging[0][0], 1e-3)

    def _shear(self, backbone: Backbone, storey: int) -> float:
        """The shear on a splice in the mechanism, with gravity. Eq 5.36 and 6.7."""
        longest = max(self.inputs.bays) - 2 * self.inputs.splice_distance
        return sum(backbone.peaks) / self.clear_span + self.geometry.line_loads[storey].expected * longest / 2

    def web_plate(self, beam: Section, backbone: Backbone, storey: int) -> WebPlate:
        shear = max(self._shear(backbone, storey), self._gravity_shear(storey))
        return WebPlate.sized(beam, shear, self.fuse_steel, self.rules.gamma_m0)

    def _gravity_shear(self, storey: int) -> float:
        load, longest = self.geometry.line_loads[storey], max(self.spans) - 2 * self.inputs.splice_distance
        return (
            max(each.dead * load.dead + each.live * load.live for each in self.basis.gravity_combinations) * longest / 2
        )

    def strength_ratios(self, beam: Section, backbone: Backbone) -> tuple[float, float]:
        """alpha: the splice's strength over the beam's, in sagging and in hogging. The second leaves out the rebar."""
        steel, (sagging, hogging) = self.grades.of(beam), backbone.peaks
        return sagging / self.slab.plastic_moment(beam, steel), hogging / self.plastic_moment(beam)

    def _own_checks(self, part: Part, sections: Mapping[str, Section], storey: int) -> list[Check]:
        beam, (plate, upper, lower, backbone) = sections[BEAMS], self.splice_in(sections, storey)
        assert isinstance(beam, ISection)
        sagging, hogging = self.strength_ratios(beam, backbone)
        pull = plate.area * plate.steel.tensile_stress + lower * REBAR_STRESS
        at_column = self.material_overstrength * max(self.beam_end_moments(sections, storey, 0))
        # The stub's own load is taken at its tip, which is safe.
        arm = self.inputs.splice_distance
        at_column = max(
            at_column, backbone.peaks[1] + self._gravity_shear(storey) * arm * (1 + 2 * arm / self.clear_span)
        )
        needed = self.rules.rotation_capacity
        return [
            part.check("share of the beam's sagging strength", "INNOSEIS Eq 5.2, 6.2", sagging, _SAGGING_RATIO),
            part.check("share of the beam's hogging strength", "INNOSEIS Eq 5.3, 6.2", hogging, _HOGGING_RATIO),
            part.check(
                "plate within the flange", "by geometry", round(plate.width / beam.flange_width, 9), 1.0, "proportion"
            ),
            part.check(
                "plastic axis between the rebar layers", "INNOSEIS 5.5.2.2, 6.5.1", pull, upper * REBAR_STRESS, "force"
            ),
            part.check("plated zone's moment", "by statics", at_column, _PLATING * self.plastic_moment(beam), "moment"),
            part.check(
                "rotation capacity", self.rules.clauses.rotation_capacity, needed / backbone.failure, 1.0, "proportion"
            ),
            *self.web_plate(beam, backbone, storey).checks(part),
            *self.fixing_checks(part, beam),
        ]

    def fuse_checks(self, analysis: Statics) -> list[Check]:
        design, checks, strengths = analysis.design, [], analysis.strengths.nominal.tolist()
        for storey in range(self.storeys):
            part, sections = Part(self.fuse_type.role, storey), design.at(storey)
            plate, upper, lower, _ = self.splice_in(sections, storey)
            arm = self.clear_span / 2
            moments = (
                arm * float(analysis.gravity_fuse_forces[storey]),
                arm * float(analysis.strengths.design[storey]),
            )
            squash = plate.area * plate.steel.yield_stress + (upper + lower) * REBAR_STRESS
            force = analysis.code_axial(Part(BEAMS, storey))
            checks += [
                *self._own_checks(part, sections, storey),
                part.check("moment under gravity", self.basis.clauses.gravity, *moments, "moment"),
                part.check("axial force", "INNOSEIS Eq 6.11", force, 0.15 * squash, "force"),
            ]
            if storey + 1 < self.storeys:
                ratio = strengths[storey + 1] / strengths[storey]
                checks.append(part.check("no weaker than the one above", "INNOSEIS 5.5.4", ratio, 1.0, "proportion"))
        return checks

    def part_checks(self, analysis: Statics, part: Part, section: Section) -> list[Check]:
        if part.role == BEAMS:
            return []
        plate = self.splice_in(analysis.design.at(part.storey), part.storey).plate
        needed = section.depth / 2 + self.fixing(plate)[0] + plate.free_length / 2
        room = part.check("room for the splice", "frame.splice_distance", needed, self.inputs.splice_distance, "size")
        return [*super().part_checks(analysis, part, section), room]

    def beam_end_moments(self, sections: Mapping[str, Section], storey: int, bay: int) -> tuple[float, float]:
        backbone, arm = self.splice_in(sections, storey).backbone, self.inputs.splice_distance
        sagging, hogging = backbone.peaks
        return sagging + (sagging + hogging) / self.clear_span * arm, hogging + self._shear(backbone, storey) * arm

    def warnings(self, analysis: Statics) -> list[str]:
        return super().warnings(analysis) + self._behaviour_factor_warnings(analysis)

    def _behaviour_factor_warnings(self, analysis: Statics) -> list[str]:
        pushed, assumed = first_mode_pushover(analysis), self.basis.drift_amplification
        if pushed is None or pushed.behaviour_factor >= 0.8 * assumed:
            return []
        return [
            f"A pushover gives q = {pushed.behaviour_factor:.2f}, over a fifth under the {assumed:g} of the code's "
            "forces. INNOSEIS 5.6.3.2 then asks for a new design: lower site.behaviour_factor."
        ]

    def fuse_details(self, analysis: Statics, storey: int) -> list[Detail]:
        sections = analysis.design.at(storey)
        beam, (plate, upper, lower, backbone) = sections[BEAMS], self.splice_in(sections, storey)
        depth, thickness, shear, *_ = self.web_plate(beam, backbone, storey)
        slab = self.slab.deck + self.slab.concrete
        return [
            Detail("flange plate", sections[PLATES].name),
            Detail("number in the storey", 2 * len(self.spans), "count"),
            Detail("free length", plate.free_length, "size"),
            *self.fixing(plate)[1],
            Detail("web plate, mm", f"{1e3 * depth:.0f} x {1e3 * thickness:.0f}"),
            Detail("shear on it", shear, "force"),
            Detail("upper rebar", upper, "area"),
            Detail("lower rebar", lower, "area"),
            Detail("gap in the slab", self.slab_gap * slab, "size"),
            Detail("gap in the steel", 0.1 * (beam.depth + slab), "size"),
            Detail("yield moment, sagging", backbone.sagging[0][1], "moment"),
            Detail("peak moment, sagging", backbone.peaks[0], "moment"),
            Detail("peak moment, hogging", backbone.peaks[1], "moment"),
            Detail("share of the beam's sagging strength", self.strength_ratios(beam, backbone)[0], "proportion"),
            Detail("overstrength", float(analysis.overstrengths[storey]), "proportion"),
            Detail("rotation limit", self._plastic(sections, storey, _SAFE), "rotation"),
            Detail("rotation at failure", self._plastic(sections, storey, backbone.failure), "rotation"),
        ]

    @property
    def own_groups(self) -> list[SectionGroup]:
        return [self._group(storey) for storey in range(self.storeys)]

    def _group(self, storey: int) -> SectionGroup:
        """A storey's fuse group, in which each option is a beam with a plate that suits it."""
        part = Part(self.fuse_type.role, storey)
        pairs, misses = list[dict[str, Section]](), list[Check]()
        for beam in self.requirements[Part(BEAMS, storey)].usable(
            offered_sections(self, BEAMS, shapes_of(self.inputs.beam_shapes))
        ):
            assert isinstance(beam, ISection)
            widths = range(self.narrowest, round(1e3 * beam.flange_width) + 1, 10)
            sizes = (device_size("SP", width, thickness) for width in widths for thickness in _THICKNESSES)
            last = 0.0
            for pair in sorted(
                ({BEAMS: beam, PLATES: s} for s in sizes), key=lambda p: self.nominal_strength(p, storey)
            ):
                ratio = self.strength_ratios(beam, self.splice_in(pair, storey).backbone)[0]
                is_a_step = ratio >= _LEAST_SAGGING_RATIO and self.nominal_strength(pair, storey) >= _FINEST_STEP * last
                if is_a_step and not (nearest := worst(self._own_checks(part, pair, storey))).passes:
                    misses.append(nearest)
                elif is_a_step:
                    pairs.append(pair)
                    last = self.nominal_strength(pair, storey)
        if not pairs:
            cause = f"The nearest breaks {min(misses, key=lambda check: check.ratio).rule!r}. " if misses else ""
            raise self.problem.error(
                f"frame: no beam and plate suit storey {storey + 1}. {cause}Check the floor's load on the beams, their "
                "shapes, and any rebar given: the upper layer must outdo the plate and the lower layer together."
            )
        pairs.sort(key=lambda pair: self.nominal_strength(pair, storey))
        beams, plates = (tuple(pair[role] for pair in pairs) for role in (BEAMS, PLATES))
        plated = sum(self.spans) + 2 * len(self.spans) * (_PLATING - 1) * 2 * self.inputs.splice_distance
        return SectionGroup(
            BEAMS, (storey,), beams, is_fuse=True, companions={PLATES: plates}, stiffening_cost=1.5,
            masses=tuple(plated * beam.mass_per_length for beam in beams),
            inertias=tuple(self._composite(beam)[0].inertia for beam in beams),
            flexibilities=tuple(1 / self.splice_in(pair, storey).backbone.stiffness for pair in pairs),
        )  # fmt: skip

    @cached_property
    def design_rules(self) -> DesignRules:
        # The source's own example breaks the limit on the spread of overstrength.
        return super().design_rules._replace(tapers_fuses=True, uniform_overstrength=False)

    # Its mechanism and model

    @cached_property
    def mechanism(self) -> Mechanism:
        levers = sum(span / (span - 2 * self.inputs.splice_distance) for span in self.spans)
        return Mechanism(
            kinematic_ratios=np.full(self.storeys, min(self.spans) / self.clear_span),
            fuse_force_ratios=np.array(self.problem.building.storey_height) / (levers * self.clear_span),
            yield_drift=0.01,
            loop_area_ratio=self.loop_area_ratio,
        )

    @cached_property
    def column_roles(self) -> Sequence[str]:
        return [COLUMNS, *[INNER_COLUMNS] * (len(self.spans) - 1), COLUMNS]

    @cached_property
    def beam_roles(self) -> Sequence[str | None]:
        return [BEAMS] * len(self.spans)

    def overturning_force(self, design: Design, line: int) -> float:
        return float(self.nominal_strengths(design).sum()) * (self.column_roles[line] == COLUMNS)

    def add_nodes(self, geometry: MomentGeometry, storey: int) -> list[Span]:
        offset = self.inputs.splice_distance
        return [geometry.span(geometry.ends_of(storey, bay), offset=offset) for bay in range(len(self.spans))]

    def _composite_sections(self, beam: Section) -> tuple[Section, Section]:
        """The composite sections of the span, and of a stub with its plating."""
        steel = self.grades.of(beam)
        span = with_shear_flexibility(
            self.slab.composite(beam, steel), steel, min(self.spans), self.rules.shear_area(beam)
        )
        return span, replace(span, name=f"{beam.name}, plated", mass_per_length=_PLATING * beam.mass_per_length)

    def pieces(self, sections: Mapping[str, Section], storey: int) -> Pieces:
        made, inputs = Pieces([], [], []), self.inputs
        beam, (plate, _, _, backbone) = sections[BEAMS], self.splice_in(sections, storey)
        load, (composite, stub), steel = self.geometry.line_loads[storey], self._composite(beam), self.grades.of(beam)
        law = Pinched(backbone.sagging, backbone.hogging, 0.5, self.pinch_force)
        law = law.scaled(inputs.fuse_overstrength, 1.0)
        sagging, hogging = (self.material_overstrength * peak for peak in backbone.peaks)
        plates = plate.area + self.web_plate(beam, backbone, storey).area
        mass = DENSITY * plates * (plate.free_length + 2 * self.fixing(plate)[0])
        mass += DENSITY * (self.end_width(plate) - plate.width) * plate.thickness * 2 * self.fixing(plate)[0]
        mass += (_PLATING - 1) * beam.mass_per_length * inputs.splice_distance  # the span's plating
        spans: list[Span] = self.layout[storey]
        for span in spans:
            (middle,) = part_members(self, Part(BEAMS, storey), beam, [span.middle], load=load, is_composite=True)
            made.members.append(middle._replace(section=composite))
            made.members.extend(
                Member(STUBS, storey, *ends, stub, steel, load=load, is_tracked=False) for ends in span.stubs
            )
            for ends, sign in zip(span.hinges, (1, -1), strict=True):
                made.devices.append(Device(PLATES, storey, *ends, sections[PLATES], self.fuse_steel, mass))
                made.springs.append(
                    Spring(
                        PLATES, storey, *ends, Direction.ROTATION, law, hardened_force=sagging,
                        hardened_compression=hogging, fuse=len(made.springs), shear_share=2 * sign / self.clear_span,
                        failure=self._plastic(sections, storey, backbone.failure),
                        design_limit=self._plastic(sections, storey, _SAFE),
                    )
                )  # fmt: skip
        return made

    def fuse_assumptions(self) -> list[str]:
        return [
            "Splices follow a peak-oriented, pinched law, whose pinch is assumed and not calibrated. Gravity acts on "
            "them before the earthquake. Fatigue is not checked.",
            "Beams have one uncracked composite inertia, with C25/30 over a quarter of the span, but the bare steel's "
            "strength. They are plated to twice their area for twice the splice's distance from each column. The slab, "
            "its rebar and its studs are neither checked nor weighed.",
        ]
