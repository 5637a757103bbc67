"""`dual-shear-panel`: two thin plates a storey in a moment frame. Equations are those of INNOSEIS, chapter 8."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Annotated, NamedTuple, Self

import numpy as np
from pydantic import model_validator

from fuseframe.basis.members import MemberDemands, MemberRequirements
from fuseframe.basis.registry import behaviour_factors
from fuseframe.codes.check import Check, Part
from fuseframe.engines.linear import LinearFrame
from fuseframe.model.frame import Device, Direction, FrameModel, Spring
from fuseframe.problem.design import Design
from fuseframe.problem.measures import STROKE
from fuseframe.problem.problem import Problem
from fuseframe.sections.devices import DeviceSize, device_size
from fuseframe.sections.shapes import Section
from fuseframe.sections.steel import DENSITY, EUROPEAN_GRADES
from fuseframe.sizing.description import DesignRules, Detail, FuseType, Mechanism
from fuseframe.sizing.groups import SectionGroup
from fuseframe.sizing.idealisation import Idealisation
from fuseframe.sizing.inputs import BeamFamily, length_within
from fuseframe.sizing.modelling import part_members
from fuseframe.sizing.shape_families import shapes_of
from fuseframe.sizing.skeleton import Ends, hinge_law
from fuseframe.sizing.statics import Statics
from fuseframe.systems.moment import boundary, strips
from fuseframe.systems.moment.dual import INNER_BEAMS, DualFrame, DualInputs
from fuseframe.systems.moment.frame import BEAMS, COLUMNS, HINGE_ROTATION, INNER_COLUMNS, Pieces
from fuseframe.systems.moment.geometry import MomentGeometry, Span
from fuseframe.systems.moment.recentring import Pushed
from fuseframe.systems.moment.remainder import without_fuses
from fuseframe.systems.moment.strips import ANGLE, Panel, Strips
from fuseframe.units import Array

PANELS, STANCHIONS = "panels", "stanchions"
_THICKNESSES = (0.6, 0.7, 0.8, 0.9, 1.0, 1.1, 1.2, 1.3, 1.5, 1.8, 2, 2.2, 2.5, 3, 3.5, 4, 5, 6)  # mm
_SYSTEM_OVERSTRENGTH = 1.2  # Omega_s of Eq 8.3 (assumed)
_SAFE, _FAILURE = 13, 19  # Table 8.2: plastic stretch over Dy
_USUAL_DEPTH = 0.4  # of a boundary member that is not yet chosen
_ASPECTS = (0.6, 2.5)
_MOST_DAMPING = 0.015
_COSINE, _TWICE = math.cos(ANGLE), math.sin(2 * ANGLE)


def field_angle(thickness: float, width: float, height: float, column: Section, beam: Section) -> float:
    """The angle of the tension field from the vertical. Eq 8.4."""
    across = 1 + thickness * height * (1 / beam.area + height**3 / (360 * column.inertia * width))
    return math.atan(((1 + thickness * width / (2 * column.area)) / across) ** 0.25)


class ShearPanelInputs(DualInputs):
    panel_width: Annotated[float, length_within("1 m", "10 m")] = 3.0
    least_thickness: Annotated[float, length_within("0.5 mm", "6 mm")] = 0.0006
    beam_shapes: BeamFamily = "I"

    @model_validator(mode="after")
    def _leaves_a_coupling_beam(self) -> Self:
        if 2 * self.panel_width > self.bays[self.fuse_bay] - 1 + 1e-9:
            raise ValueError(".panel_width leaves under 1 m between the two panels of the middle bay. Narrow them.")
        return self


class _Storey(NamedTuple):
    spans: list[Span]
    heads: Ends  # of the stanchions
    feet: Ends


class _PanelsFreeOfGravity(Idealisation):
    def gravity_causes(self, frame: LinearFrame) -> Array:
        return without_fuses(frame, super().gravity_causes(frame))


class ShearPanelFrame(DualFrame):
    table = ShearPanelInputs
    variables = ("panel_width", "steel")
    roles = (PANELS, STANCHIONS, INNER_BEAMS, INNER_COLUMNS, BEAMS, COLUMNS)
    fuse_type = FuseType("panel", STROKE)
    coefficients = behaviour_factors(5.0, 3.0)
    limit_source = "INNOSEIS Table 8.2"
    recentring_rule, recentring_clause = "elastic until the design displacement", "INNOSEIS 8.5.7.2"
    idealisation = _PanelsFreeOfGravity()
    hinge_design_limit = 0.002  # N2 misses the slack, so the histories must show that it re-centres too (assumed)
    remedy = "Widen the panels (frame.panel_width), or add frames (building.frames)."
    inputs: ShearPanelInputs

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self._heights = np.array(problem.building.storey_height)
        for storey, aspect in enumerate((self.inputs.panel_width / self._heights).tolist(), 1):
            if not _ASPECTS[0] - 1e-9 <= aspect <= _ASPECTS[1]:
                raise problem.error(
                    f"frame.panel_width is {aspect:.2f} times the height of storey {storey}. It must be from "
                    f"{_ASPECTS[0]:g} to {_ASPECTS[1]:g} times that (INNOSEIS 8.4.1.1)."
                )

    @cached_property
    def design_rules(self) -> DesignRules:
        return super().design_rules._replace(tapers_fuses=True)

    def validate_section(self, role: str, section: Section) -> None:
        is_plate = isinstance(section, DeviceSize) and (section.kind, section.count, len(section.numbers)) == (
            "SW",
            1,
            1,
        )
        if role == PANELS and not (is_plate and self._thickness({PANELS: section}) <= 0.02):
            raise ValueError('is not a panel. Write its thickness, up to 20 mm, as in "SW1.2".')

    def _thickness(self, sections: Mapping[str, Section]) -> float:
        size = sections[PANELS]
        assert isinstance(size, DeviceSize)
        return size.metres[0]

    # Its mechanism

    @cached_property
    def _cosines(self) -> Array:
        """The cosine of each storey's diagonals, from the horizontal."""
        return self.inputs.panel_width / np.hypot(self.inputs.panel_width, self._heights)

    @cached_property
    def mechanism(self) -> Mechanism:
        return Mechanism(
            kinematic_ratios=self._heights * self._cosines,
            fuse_force_ratios=np.full(self.storeys, 0.5),
            yield_drift=0.005,
            loop_area_ratio=0.5,
        )

    def _yield_shear(self, sections: Mapping[str, Section]) -> float:
        """A panel's shear with all its strips at Py."""
        return 0.5 * self.fuse_steel.yield_stress * self._thickness(sections) * self.inputs.panel_width * _TWICE

    def nominal_strength(self, sections: Mapping[str, Section], storey: int) -> float:
        """A panel's shear strength between boundary members of the usual depth. Eq 8.5."""
        return 0.84 * self._yield_shear(sections) * (1 - _USUAL_DEPTH / self.inputs.panel_width)

    def code_strength(self, sections: Mapping[str, Section], storey: int) -> float:
        depth = (
            sum(sections[role].depth if role in sections else _USUAL_DEPTH for role in (INNER_COLUMNS, STANCHIONS)) / 2
        )
        return 0.84 * self._yield_shear(sections) * (1 - depth / self.inputs.panel_width)

    def overstrength_force(self, sections: Mapping[str, Section], storey: int) -> float:
        """The yield shear of the equivalent brace."""
        return self._yield_shear(sections) / _SYSTEM_OVERSTRENGTH

    @property
    def _hardening(self) -> float:
        return max(self.rules.gamma_ov, strips.PEAK * self.inputs.fuse_overstrength)

    def overturning_force(self, design: Design, line: int) -> float:
        shears = np.array([self._yield_shear(design.at(storey)) for storey in range(self.storeys)])
        return float(shears @ self._heights) / self.inputs.panel_width * (self.column_roles[line] == INNER_COLUMNS)

    def _yield_stroke(self, storey: int) -> float:
        """A diagonal's stroke when the strips reach Dy."""
        strain = self.fuse_steel.expected_yield_stress / self.fuse_steel.elastic_modulus
        return float(2 * strain / _TWICE * self.mechanism.kinematic_ratios[storey])

    def _stroke_at(self, storey: int, plastic_stretch: float) -> float:
        """A diagonal's stroke when its worst strip has stretched plastically by that many times Dy."""
        return (1 + plastic_stretch) * self._yield_stroke(storey) / strips.CONCENTRATION

    def fuse_limits(self, design: Design) -> Array:
        return np.array([self._stroke_at(storey, _SAFE) for storey in range(self.storeys)])

    def push(self, analysis: Statics, sense: int) -> tuple[Pushed, float | None]:
        pushed = Pushed(analysis, sense * 0.025)
        has_curve = len(pushed.roofs) > 2
        return pushed, pushed.place_where(pushed.roofs, pushed.design_displacement()) if has_curve else None

    # Its boundary members

    def family(self, role: str) -> Sequence[Section]:
        return shapes_of(self.inputs.column_shapes) if role == STANCHIONS else super().family(role)

    def own_requirements(self, storey: int) -> dict[str, MemberRequirements]:
        longest = max(self.inputs.panel_width, self.span - 2 * self.inputs.panel_width)
        stanchion = self.column_requirements(storey)._replace(ductility=self.column_requirements(-1).ductility)
        return {STANCHIONS: stanchion, INNER_BEAMS: self.beam_requirements(storey, longest)}

    def _pulled(self, part: Part, demands: MemberDemands, tensions: Sequence[float]) -> MemberDemands:
        """A boundary member's forces with the pull of each storey's tension field, a force per unit of strip width."""
        own, above = [*tensions, 0.0][part.storey : part.storey + 2]
        sizes = self.inputs.panel_width, float(self._heights[part.storey])
        if part.role == INNER_BEAMS:
            return boundary.pulled_beam(demands, own, above, *sizes)
        return (boundary.pulled_stanchion if part.role == STANCHIONS else boundary.pulled_column)(demands, own, *sizes)

    def with_fuses_pull(self, analysis: Statics, demands: MemberDemands, spring_forces: Array) -> MemberDemands:
        shears = np.abs(analysis.model.by_storey(spring_forces[None])[0]) * self._cosines
        tensions, pulled = (2 * shears / (self.inputs.panel_width * _TWICE)).tolist(), [each.copy() for each in demands]
        for part in self.requirements:
            if part.role in (STANCHIONS, INNER_BEAMS, INNER_COLUMNS):
                members = analysis.members.of_part[part]
                for whole, own in zip(pulled, self._pulled(part, demands.of(members), tensions), strict=True):
                    whole[members] = own
        return MemberDemands._make(pulled)

    @cached_property
    def _under_yielded_plates(self) -> Callable[[Statics, Part], MemberDemands]:
        """`_pulled_by_yielded_plates`, cached for one part: sizing tries many sections against the same forces."""
        return lru_cache(maxsize=1)(self._pulled_by_yielded_plates)

    def _pulled_by_yielded_plates(self, analysis: Statics, part: Part) -> MemberDemands:
        is_capacity, stress = analysis.cases.is_capacity, self._hardening * self.fuse_steel.yield_stress
        cases = MemberDemands._make(
            each[:, is_capacity] for each in analysis.demands.of(analysis.members.of_part[part])
        )
        tensions = [stress * self._thickness(analysis.design.at(storey)) for storey in range(self.storeys)]
        return self._pulled(part, cases, tensions)

    def part_checks(self, analysis: Statics, part: Part, section: Section) -> list[Check]:
        checks, design, width = super().part_checks(analysis, part, section), analysis.design, self.inputs.panel_width
        if part.role not in (STANCHIONS, INNER_BEAMS, INNER_COLUMNS):
            return checks
        thicknesses = [self._thickness(design.at(storey)) for storey in range(self.storeys)]
        (own, above), height = [*thicknesses, 0.0][part.storey : part.storey + 2], float(self._heights[part.storey])
        ratio = self._ratio(part, section, self._under_yielded_plates(analysis, part))
        checks.append(part.check("the yielded plate's pull", "INNOSEIS 8.4.1.2", ratio, 1.0))
        if part.role == INNER_BEAMS:
            least = 0.0031 * abs(own - above) * width**4 / height
            checks.append(part.check("least inertia", "INNOSEIS Eq 8.1", least, section.inertia, "inertia"))
        elif part.role == STANCHIONS:
            mean = (section.inertia + design.sections[INNER_COLUMNS][part.storey].inertia) / 2
            checks.append(
                part.check("least inertia", "INNOSEIS Eq 8.2", 0.00307 * own * height**4 / width, mean, "inertia")
            )
        return checks

    def fuse_checks(self, analysis: Statics) -> list[Check]:
        thicknesses = [self._thickness(analysis.design.at(storey)) for storey in range(self.storeys)]
        checks, least = [], self.inputs.least_thickness - 1e-9
        for storey, (own, above) in enumerate(pairwise([*thicknesses, 0.0])):
            checks += [
                Part(PANELS, storey).check("least thickness", "frame.least_thickness", least / own, 1.0, "proportion"),
                Part(PANELS, storey).check("no thinner than the one above", "assumed", above / own, 1.0, "proportion"),
            ]
        return checks

    def enlarged(self, analysis: Statics, indices: Sequence[int]) -> list[int]:
        """Section indices, with thicker panels to cut the design displacement where no member can stay elastic."""
        found, raised = self.recentring(analysis), super().enlarged(analysis, indices)
        storeys = (
            np.flatnonzero(analysis.strengths.design < analysis.fuse_demands).tolist()
            * self.problem.design.minimum_strength
        )
        if raised == list(indices) and found and max(found.ratios.values()) > 1:
            storeys.append(int(np.abs(found.pushed.at(found.pushed.push.drift, found.place)).argmax()))
        for storey in set(storeys):
            raised[storey] = min(raised[storey] + 1, len(self.groups[storey].sections) - 1)
        return raised

    @property
    def own_groups(self) -> list[SectionGroup]:
        sizes = tuple(
            device_size("SW", each) for each in _THICKNESSES if each >= 1e3 * self.inputs.least_thickness - 1e-6
        )
        flexibilities = tuple(1 / size.numbers[0] for size in sizes)
        return [
            SectionGroup(
                PANELS, (storey,), sizes, is_fuse=True, flexibilities=flexibilities,
                masses=tuple(2 * self._mass({PANELS: size}, storey) for size in sizes),
            )
            for storey in range(self.storeys)
        ]  # fmt: skip

    def _mass(self, sections: Mapping[str, Section], storey: int) -> float:
        return DENSITY * self._thickness(sections) * self.inputs.panel_width * float(self._heights[storey])

    def fuse_details(self, analysis: Statics, storey: int) -> list[Detail]:
        sections, width, height = analysis.design.at(storey), self.inputs.panel_width, float(self._heights[storey])
        thickness = self._thickness(sections)
        angle = field_angle(thickness, width, height, sections[STANCHIONS], sections[INNER_BEAMS])
        return [
            Detail("name", sections[PANELS].name),
            Detail("width", width, "length"),
            Detail("angle by Eq 8.4, degrees", math.degrees(angle), "count"),
            Detail("design strength of each", self.fuse_strength(sections, storey).design, "force"),
            Detail("overstrength", float(analysis.overstrengths[storey]), "proportion"),
            Detail(
                "force on a metre of its edge",
                self._hardening * self.fuse_steel.yield_stress * thickness * _COSINE,
                "force",
            ),
            Detail("stroke limit", self._stroke_at(storey, _SAFE), "stroke"),
            Detail("stroke at failure", self._stroke_at(storey, _FAILURE), "stroke"),
            self.frame_share(analysis, storey),
            *self.recentring_details(analysis, storey),
        ]

    def warnings(self, analysis: Statics) -> list[str]:
        words = (
            "Damping follows the modes with the panels taut, so it counts for over twice as much while they are "
            'slack. Set analysis.damping = { ratio = "1 %" }.'
        )
        strong = self.fuse_steel.yield_stress >= EUROPEAN_GRADES[self.inputs.steel].yield_stress
        weaker = ["The panels' steel should be weaker than the frame's (INNOSEIS 8.4.1.1)."] * strong
        return super().warnings(analysis) + weaker + [words] * (self.problem.analysis.damping.ratio > _MOST_DAMPING)

    # Its model

    def add_nodes(self, geometry: MomentGeometry, storey: int) -> _Storey:
        start, width = geometry.lines[self.inputs.fuse_bay], self.inputs.panel_width
        places = (start + width, start + self.span - width)
        if storey:
            level = geometry.floors[storey - 1].height
            feet = [next(n for n, node in enumerate(geometry.nodes) if node[:2] == (x, level)) for x in places]
        else:
            feet = [geometry.node(x, 0.0, tuple(Direction)) for x in places]
        left, right = (geometry.node(x, geometry.floors[storey].height) for x in places)
        spans = [geometry.span(geometry.ends_of(storey, bay)) for bay in range(len(self.spans))]
        return _Storey(spans, (left, right), (feet[0], feet[1]))

    def pieces(self, sections: Mapping[str, Section], storey: int) -> Pieces:
        nodes, made = self.layout[storey], Pieces([], [], [])
        self._add_panels(made, sections, storey)
        for span, role, length in zip(nodes.spans, self.beam_roles, self.spans, strict=True):
            assert role is not None
            (first, last), part = span.middle, Part(role, storey)
            stops = [first, *(nodes.heads if role == INNER_BEAMS else ()), last]
            for beam in self.sheared(part, sections[role], pairwise(stops), load=self.geometry.line_loads[storey]):
                made.members.append(beam._replace(hinged_start=beam.start == first, hinged_end=beam.end == last))
            law = hinge_law(sections[role], self.grades.of(sections[role]), length)
            made.springs.extend(self.beam_hinges(storey, span.hinges, law, HINGE_ROTATION))
        uprights = zip(nodes.feet, nodes.heads, strict=True)
        part = Part(STANCHIONS, storey)
        made.members.extend(
            part_members(self, part, sections[STANCHIONS], uprights, pinned_start=True, pinned_end=True)
        )
        return made

    def _add_panels(self, made: Pieces, sections: Mapping[str, Section], storey: int) -> None:
        nodes, bay, steel = self.layout[storey], self.inputs.fuse_bay, self.fuse_steel
        feet, heads = self.geometry.ends_of(storey - 1, bay), self.geometry.ends_of(storey, bay)
        cosine, unit = float(self._cosines[storey]), self._yield_stroke(storey)
        force = self._yield_shear(sections) / cosine
        area = force / (_SYSTEM_OVERSTRENGTH * steel.yield_stress)  # Eq 8.3
        law = strips.bar_law(
            steel.elastic_modulus * area * cosine / self.inputs.panel_width, steel.expected_yield_ratio * force, unit
        )
        corners = (
            (feet[0], nodes.feet[0], heads[0], nodes.heads[0]),
            (nodes.feet[1], feet[1], nodes.heads[1], heads[1]),
        )
        for number, (low_left, low_right, high_left, high_right) in enumerate(corners):
            made.devices.append(
                Device(
                    PANELS,
                    storey,
                    low_left,
                    high_right,
                    sections[PANELS],
                    steel,
                    self._mass(sections, storey),
                    fills=True,
                )
            )
            for ends, sense in (((low_left, high_right), 1), ((low_right, high_left), -1)):
                made.springs.append(
                    Spring(
                        PANELS, storey, *ends, None, law, failure=self._stroke_at(storey, _FAILURE), is_stroke=True,
                        hardened_force=self._hardening * force, hardened_compression=law.core.yield_force,
                        fuse=number, shear_share=sense * cosine, design_limit=self._stroke_at(storey, _SAFE),
                    )
                )  # fmt: skip

    def build_model(self, design: Design) -> FrameModel:
        model = super().build_model(design)
        panels = tuple(
            Panel(
                *model.nodes[model.springs[first].start][:2], self.inputs.panel_width, float(self._heights[storey]),
                self._thickness(design.at(storey)), (first, second),
            )
            for (storey, _), (first, second) in model.fuses.items()
        )  # fmt: skip
        return replace(model, refine=Strips(panels, self.fuse_steel))

    def fuse_assumptions(self) -> list[str]:
        return [
            "Each plate is two crossed diagonals, and in the detailed engine ten strips or more each way. They act in "
            "tension at 40 degrees, and stay slack until their stretch is taken up (assumed). Their bolts and "
            "fishplates are neither designed nor weighed. Fatigue is not checked.",
            "The diagonals miss the plate's pull across its boundary members. That is checked by formula in capacity "
            "design and for re-centring, but is not in their peak forces.",
            "Beams are bare steel, and may hinge at the columns. Stanchions are pinned at each floor (assumed).",
        ]
