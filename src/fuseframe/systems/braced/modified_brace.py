"""`cbf-modified-brace`: four half-braces that yield and buckle, and a splitting beam that recentres the storey."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, lru_cache
from itertools import product
from typing import Annotated, Self

from pydantic import model_validator

from fuseframe.basis.grades import Grades
from fuseframe.basis.members import MemberRequirements
from fuseframe.basis.registry import behaviour_factors
from fuseframe.codes.check import Check, Part
from fuseframe.model.frame import Direction, FrameModel, Member, Spring
from fuseframe.problem.design import Design
from fuseframe.problem.fields import Rotation, one_of
from fuseframe.problem.measures import STROKE
from fuseframe.problem.problem import Problem
from fuseframe.sections.devices import DeviceSize, device_size
from fuseframe.sections.shapes import Section
from fuseframe.sizing.description import Detail, FuseType, Mechanism
from fuseframe.sizing.inputs import Family, Grade
from fuseframe.sizing.modelling import part_members
from fuseframe.sizing.skeleton import hinge_law
from fuseframe.sizing.statics import Statics
from fuseframe.systems.braced import half_brace
from fuseframe.systems.braced.frame import BEAMS, BRACES, COLUMNS, BracedFrame, as_tested
from fuseframe.systems.braced.fuse import Fuse
from fuseframe.systems.braced.geometry import Split
from fuseframe.systems.braced.half_brace import HalfBrace, Zone
from fuseframe.systems.braced.inputs import BracedInputs
from fuseframe.systems.braced.tension_only import EXTRA_OVERSTRENGTH, SPLITTING_BEAMS, TensionOnly

_SLENDERNESS = (1.3, 2.0)  # Eq 9.30
_BUCKLED_SHARE = 0.3  # of Nb, that a buckled half-brace keeps
_HARDENING = 1.055  # Eq 9.35
_TESTED_DRIFT = 0.0189  # at the ultimate limit state. Table 9.3
_DOUBLE_CURVATURE = 2.55  # C1
_middle = lru_cache(maxsize=8192)(half_brace.lightest_middle)


class ModifiedBraceInputs(BracedInputs):
    brace_steel: Grade = "S235"
    beam_steel: Grade | None = None
    hinge_rotation: Rotation = 0.002
    column_shapes: Family = "HE"
    splitting_beam_shapes: Annotated[str, one_of(["HEA", "HEB"])] = "HEA"

    @model_validator(mode="after")
    def _fits_its_half_braces(self) -> Self:
        if len({round(self.bays[bay], 6) for bay in self.braced}) > 1:
            raise ValueError(
                ".bays gives the braced bays unlike spans, but their half-braces are all alike. Make them equal."
            )
        if "brace_shapes" in self.model_fields_set:
            raise ValueError(".brace_shapes does not apply: these braces are welded from plates. Take it out.")
        return self


class ModifiedBraceFrame(BracedFrame):
    table = ModifiedBraceInputs
    variables = ("braced_bays",)
    roles = (BRACES, SPLITTING_BEAMS, BEAMS, COLUMNS)
    fuse_type = FuseType("brace", STROKE, counts_fatigue=True)
    coefficients = behaviour_factors(5.0, 4.0)
    yield_drift = 0.003
    kind, source = "MB", "INNOSEIS Table 9.3"
    name_form = "Write the flange's width and thickness, then the web's, in mm, as in \"MB95X6X120X5\"."
    inputs: ModifiedBraceInputs

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.half_brace = lru_cache(maxsize=None)(self._half_brace)
        self._suitable = lru_cache(maxsize=None)(self._suitable_sizes)

    @cached_property
    def geometry(self) -> Split:
        return Split(self.problem.building, self.inputs)

    @cached_property
    def mechanism(self) -> Mechanism:
        return super().mechanism._replace(loop_area_ratio=0.5)

    def _half_brace(self, size: DeviceSize, storey: int) -> HalfBrace:
        if (
            len(size.numbers) not in (4, 6)
            or size.count != 1
            or max(size.numbers) > 600
            or max(size.numbers[1::2]) > 40
        ):
            raise ValueError(f"is not a half-brace of plates up to 600 by 40 mm. {self.name_form}")
        reduced = Zone(*size.metres[:4])
        given = size.metres[4:]
        middle = reduced._replace(flange_width=given[0], web_thickness=given[1]) if given else _middle(reduced)
        if middle is None:
            raise ValueError("has no middle zone that is both heavy and weak enough. Widen its flanges.")
        diagonal = 2 * self.geometry.storeys[storey].brace_length
        return HalfBrace(reduced, middle, as_tested(self.inputs.brace_steel), diagonal, self.rules)

    def _fuse(self, size: DeviceSize, storey: int) -> Fuse:
        brace, factor = self.half_brace(size, storey), EXTRA_OVERSTRENGTH * self.rules.capacity_factor
        failure = half_brace.LAST_DUCTILITY * brace.yield_stretch
        limit = min(_TESTED_DRIFT * float(self.mechanism.kinematic_ratios[storey]), failure)
        return Fuse(
            law=brace.law(with_spike=False),
            detailed_law=brace.law(with_spike=True),
            strength=0.85 * brace.yield_force + 0.2 * brace.buckling_force,  # where its backbones end
            design_strength=brace.yield_force / self.rules.gamma_m0,
            hardened_force=factor * _HARDENING * brace.yield_force,
            hardened_compression=factor * _BUCKLED_SHARE * brace.buckling_force,
            design_limit=limit,
            failure=failure,
            fatigue=brace.fatigue,
            mass=brace.mass,
            metal=brace.steel,
            details=[
                Detail("between its pins", brace.length, "size"),
                Detail("middle zone, flange width", brace.middle.flange_width, "size"),
                Detail("middle zone, web thickness", brace.middle.web_thickness, "size"),
                Detail("relative slenderness", brace.slenderness, "proportion"),
                Detail("buckling force", brace.buckling_force, "force"),
                Detail("bow at the stroke limit", brace.bow(limit), "size"),
            ],
        )

    def _brace_checks(self, part: Part, brace: HalfBrace) -> list[Check]:
        reduced, middle, root = brace.reduced, brace.middle, (235e6 / brace.steel.yield_stress) ** 0.5
        outstand = (reduced.flange_width - reduced.web_thickness) / (2 * reduced.flange_thickness)
        rules = [
            ("least relative slenderness", "INNOSEIS Eq 9.30", _SLENDERNESS[0], brace.slenderness),
            ("relative slenderness", "INNOSEIS Eq 9.30", brace.slenderness, _SLENDERNESS[1]),
            ("middle zone's area ratio", "INNOSEIS Eq 9.12", half_brace.LEAST_AREA_RATIO, middle.area / reduced.area),
            (
                "middle zone's modulus ratio",
                "INNOSEIS Eq 9.13",
                half_brace.LEAST_MODULUS_RATIO,
                reduced.plastic_modulus / middle.plastic_modulus,
            ),
            ("flange slenderness (class 1)", self.rules.clauses.class_1, outstand, 9 * root),
            (
                "web slenderness (class 1)",
                self.rules.clauses.class_1,
                reduced.web_depth / reduced.web_thickness,
                33 * root,
            ),
        ]
        return [part.check(*rule, "proportion") for rule in rules]

    def sizes(self, storey: int) -> Sequence[DeviceSize]:
        lengths = [made.brace_length for made in self.geometry.storeys]
        return self.thinned(self._suitable(lengths.index(lengths[storey])), storey)

    def _suitable_sizes(self, storey: int) -> list[DeviceSize]:
        """The half-braces that keep their rules in this storey, and so in any whose braces are as long."""
        offered = []
        for width, flange, depth, thinner in product(range(40, 205, 5), range(4, 13), (80, 100, 120, 160, 200), (0, 2)):
            size = device_size(self.kind, width, flange, depth, min(max(flange - thinner, 4), 10))
            with suppress(ValueError):
                if all(
                    check.passes for check in self._brace_checks(Part(BRACES, storey), self._half_brace(size, storey))
                ):
                    offered.append(size)
        if not offered:
            raise self.problem.error(
                f"frame.bays and building.storey_height leave storey {storey + 1} no half-brace with a relative "
                "slenderness from 1.3 to 2.0 (INNOSEIS Eq 9.30). Use a bay about as wide as the storey is high."
            )
        return offered

    def fuse_checks(self, analysis: Statics) -> list[Check]:
        braces = (self.half_brace(self.size_in(analysis.design, storey), storey) for storey in range(self.storeys))
        return [check for n, brace in enumerate(braces) for check in self._brace_checks(Part(BRACES, n), brace)]

    def _family(self, role: str) -> str:
        return self.inputs.splitting_beam_shapes if role == SPLITTING_BEAMS else super()._family(role)

    @cached_property
    def requirements(self) -> Mapping[Part, MemberRequirements]:
        requirements, span = {}, self.inputs.bays[self.inputs.braced[0]]
        grades = Grades(self.inputs.beam_steel or self.inputs.steel)
        for part, required in super().requirements.items():
            if part.role == BEAMS:
                required = required._replace(grades=grades)
                requirements[Part(SPLITTING_BEAMS, part.storey)] = required._replace(
                    length=span, weak_length=span, twist_length=span, elastic_section=True
                )
            requirements |= {} if part.role == BRACES else {part: required}
        return requirements

    def part_checks(self, analysis: Statics, part: Part, section: Section) -> list[Check]:
        if part.role not in (SPLITTING_BEAMS, COLUMNS) or self.requirements[part].strength(section) is None:
            return []
        if part.role == SPLITTING_BEAMS:
            swaying = self.requirements[part]._replace(moment_gradient=_DOUBLE_CURVATURE)
            slenderness = self.rules.twist_slenderness(swaying, section)
            below = analysis.design.sections[SPLITTING_BEAMS][max(part.storey - 1, 0)].inertia * (part.storey > 0)
            return [
                part.check("lateral-torsional slenderness", "INNOSEIS Eq 9.19", slenderness, 0.4, "proportion"),
                part.check("half the inertia of the one below", "assumed", below / 2, section.inertia, "inertia"),
            ]
        beam = analysis.design.sections[SPLITTING_BEAMS][part.storey]
        beams = min(len(self.inputs.braced), 2) * beam.plastic_modulus
        steel = self.requirements[Part(SPLITTING_BEAMS, part.storey)].grades.of(beam)
        needed = self.rules.strong_column_ratio * beams * steel.yield_stress
        squash, moment = self.rules.section_resistance(self.requirements[part], section)
        axial = analysis.compression[analysis.members.of_part[part]]
        columns = 2 * moment * max(1 - float(axial.max()) / squash, 0.0)
        return [part.check("stronger than the splitting beam", "INNOSEIS Eq 9.20", needed, columns, "moment")]

    def _members(self, sections: Mapping[str, Section], storey: int) -> Iterator[Member]:
        yield from super()._members(sections, storey)
        ends = self.geometry.storeys[storey].splitting_beams
        yield from part_members(self, Part(SPLITTING_BEAMS, storey), sections[SPLITTING_BEAMS], ends, hinged_start=True)

    def build_model(self, design: Design) -> FrameModel:
        model, hinges = super().build_model(design), list[Spring]()
        for storey, (made, beam) in enumerate(
            zip(self.geometry.storeys, design.sections[SPLITTING_BEAMS], strict=True)
        ):
            required = self.requirements[Part(SPLITTING_BEAMS, storey)]
            law, limit = hinge_law(beam, required.grades.of(beam), required.length), self.inputs.hinge_rotation
            hinges += [
                Spring(SPLITTING_BEAMS, storey, *ends, Direction.ROTATION, law, demand_limit=limit, fuse=None)
                for ends in made.hinges
            ]
        return replace(model, springs=(*model.springs, *hinges))

    @cached_property
    def idealisation(self) -> TensionOnly:
        return TensionOnly(self._buckling_forces, self.rules.capacity_factor)

    def _buckling_forces(self, design: Design) -> list[float]:
        return [self.half_brace(self.size_in(design, storey), storey).buckling_force for storey in range(self.storeys)]

    @property
    def device_assumptions(self) -> list[str]:
        return [
            "A half-brace yields in tension and then loses 15 % of its strength, or buckles and falls to a fifth of "
            "that force. Its loops pinch. It fails at 14 times its yield stretch, or when Miner's sum reaches 1.",
            "The code's linear analyses keep only the diagonals in tension. The splitting beams are rigidly joined to "
            "the columns, with end hinges at 1.25 Mp, whose mean plastic rotation is limited.",
        ]
