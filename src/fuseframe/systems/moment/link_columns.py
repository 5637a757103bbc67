"""Twin columns joined by yielding links, at the end of a frame. A subclass gives the link.

A link is stiff, and its two hinges' springs hold all its flexibility, with the columns' in shear. That is exact in
double curvature.
"""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import Annotated, NamedTuple, Self

import numpy as np
from pydantic import Field, model_validator

from fuseframe.basis.members import MemberRequirements
from fuseframe.codes.check import Check, Part
from fuseframe.model.frame import Device, Direction, Member, Spring
from fuseframe.model.laws import Bilinear, Fatigue
from fuseframe.problem.design import Design
from fuseframe.problem.fields import Count, Flag, one_of
from fuseframe.sections.shapes import Section, welded_box
from fuseframe.sizing.description import Detail, Mechanism
from fuseframe.sizing.groups import SectionGroup
from fuseframe.sizing.inputs import BeamFamily, length_within
from fuseframe.sizing.modelling import part_members
from fuseframe.sizing.shape_families import shapes_of
from fuseframe.sizing.skeleton import Ends, hinge_law
from fuseframe.sizing.statics import Statics
from fuseframe.systems.moment.frame import BEAMS, COLUMNS, HINGE_ROTATION, MomentFrame, Pieces
from fuseframe.systems.moment.geometry import MomentGeometry, Span
from fuseframe.systems.moment.inputs import MomentInputs

TWIN_COLUMNS, AXES = "twin_columns", "link axes"
PINNED, SEMI_RIGID, RIGID = "pinned", "semi-rigid", "rigid"
_AXIS = replace(welded_box(0.3, 0.3, 0.01), name="link axis", mass_per_length=0.0, inertia=0.05)
# A semi-rigid joint: its stiffness over EI/L and its share of Mp (assumed), and the rotation that it must allow.
_JOINT_STIFFNESS, _JOINT_STRENGTH, _JOINT_ROTATION = 8.0, 0.6, 0.04
_BOX_DEPTHS, _BOX_WIDTHS, _BOX_WALLS = range(250, 601, 50), range(200, 601, 50), (10, 12, 15, 20, 25, 30, 35, 40, 50)


class LinkColumnInputs(MomentInputs):
    systems: Annotated[Count, Field(le=2)] = 1
    links: Annotated[Count, Field(ge=2, le=6)] = 4
    twin_spacing: Annotated[float, length_within("1 m", "3 m")] = 2.0
    hinge_spacing: float
    twin_shapes: Annotated[str, one_of(["box", "HE"])] = "box"
    joints: Annotated[str, one_of([PINNED, SEMI_RIGID, RIGID])] = SEMI_RIGID
    beam_shapes: BeamFamily = "I"
    published_hinge: Flag = False

    @model_validator(mode="after")
    def _fits(self) -> Self:
        if self.systems > len(self.bays):
            raise ValueError(".systems = 2 needs two bays or more, with a column between them. Add a span to bays.")
        if self.hinge_spacing > self.twin_spacing - 0.45:
            raise ValueError(
                ".hinge_spacing leaves no room for the twin columns. It must be 0.45 m or more under twin_spacing."
            )
        return self


class Link(NamedTuple):
    """The strength, law and limits of each of a link's two hinges. Rotations are plastic."""

    moment: float  # nominal
    law: Bilinear
    hardened_moment: float
    design_limit: float
    failure: float
    fatigue: Fatigue | None = None


class _Storey(NamedTuple):
    beams: dict[int, Span]  # by bay
    links: list[Span]
    columns: dict[int, list[Ends]]  # the pieces of each twin line


class LinkColumnFrame(MomentFrame):
    needs_strong_columns = False  # the twin columns spread the drift
    remedy = "Use more links (frame.links), two systems (frame.systems), or more frames (building.frames)."
    inputs: LinkColumnInputs

    @abstractmethod
    def moment(self, section: Section) -> float:
        """The nominal plastic moment of a link's hinge."""

    @abstractmethod
    def link(self, sections: Mapping[str, Section], storey: int) -> Link:
        """The link that a storey has with these sections."""

    @abstractmethod
    def link_devices(self, sections: Mapping[str, Section], storey: int, span: Span) -> list[Device]:
        """The pieces of one link that are weighed and drawn."""

    @abstractmethod
    def link_details(self, sections: Mapping[str, Section], storey: int) -> list[Detail]:
        """Its own cells of a storey's row in the fuse schedule."""

    # Its geometry

    @property
    def spans(self) -> tuple[float, ...]:
        twin = (self.inputs.twin_spacing,)
        return twin * (self.inputs.systems - 1) + self.inputs.bays + twin

    @cached_property
    def beam_roles(self) -> Sequence[str | None]:
        return [None] * (self.inputs.systems - 1) + [BEAMS] * len(self.inputs.bays) + [None]

    @cached_property
    def column_roles(self) -> Sequence[str]:
        beside = [BEAMS, *self.beam_roles, BEAMS]
        return [COLUMNS if left and right else TWIN_COLUMNS for left, right in pairwise(beside)]

    def add_nodes(self, geometry: MomentGeometry, storey: int) -> _Storey:
        inputs, made = self.inputs, _Storey({}, [], {})
        for bay, role in enumerate(self.beam_roles):
            if role:
                left, right = (each == COLUMNS and inputs.joints != PINNED for each in self.column_roles[bay : bay + 2])
                made.beams[bay] = geometry.span(geometry.ends_of(storey, bay), (left, right))
                continue
            levels = []
            for line in (bay, bay + 1):
                foot, head = geometry.joints[storey][line], geometry.joints[storey + 1][line]
                geometry.carry(head, storey, inputs.twin_spacing / 2)
                between = np.linspace(geometry.nodes[foot].y, geometry.nodes[head].y, inputs.links + 1)[1:-1]
                levels.append([foot, *(geometry.node(geometry.lines[line], y) for y in between.tolist()), head])
                made.columns[line] = list(pairwise(levels[-1]))
            offset = (inputs.twin_spacing - inputs.hinge_spacing) / 2
            made.links.extend(
                geometry.span(ends, offset=offset) for ends in list(zip(*levels, strict=True))[storey > 0 :]
            )
        return made

    def link_count(self, storey: int) -> int:
        """The number of links in a storey. The first has one more, at the base."""
        return self.inputs.systems * (self.inputs.links + (storey == 0))

    def clear_length(self, twin: Section) -> float:
        return self.inputs.twin_spacing - twin.depth

    # Its mechanism

    @cached_property
    def mechanism(self) -> Mechanism:
        counts = np.array([self.link_count(storey) for storey in range(self.storeys)])
        return Mechanism(
            kinematic_ratios=np.full(self.storeys, self.inputs.twin_spacing / self.inputs.hinge_spacing),
            fuse_force_ratios=np.array(self.problem.building.storey_height) / (counts * self.inputs.twin_spacing),
            yield_drift=0.005,
        )

    def nominal_strength(self, sections: Mapping[str, Section], storey: int) -> float:
        return 2 * self.moment(sections[self.roles[0]]) / self.inputs.hinge_spacing

    def overturning_force(self, design: Design, line: int) -> float:
        counts = [self.link_count(storey) / self.inputs.systems for storey in range(self.storeys)]
        return float(self.nominal_strengths(design) @ counts) * (self.column_roles[line] == TWIN_COLUMNS)

    # Its members

    def family(self, role: str) -> Sequence[Section]:
        if role != TWIN_COLUMNS:
            return super().family(role)
        if self.inputs.twin_shapes == "HE":
            return shapes_of("HE")
        sizes = ((d, b, t) for d in _BOX_DEPTHS for b in _BOX_WIDTHS for t in _BOX_WALLS if d / 2 <= b <= 1.5 * d)
        return [welded_box(*(size / 1e3 for size in each)) for each in sizes]

    def with_sizing_hints(self, group: SectionGroup) -> SectionGroup:
        if group.role in (BEAMS, COLUMNS):
            # A stiff frame alongside unloads the upper links, whose overstrength then drives all the others up.
            return replace(group, stiffening_cost=20.0)
        return replace(group, stiffening_cost=3.0 if group.is_fuse else 1.0, starts_stiff=True)

    def own_requirements(self, storey: int) -> dict[str, MemberRequirements]:
        """The requirements of the twin columns, which the links hold in the plane and the floors hold out of it."""
        column = self.column_requirements(storey)
        return {TWIN_COLUMNS: column._replace(length=column.length / self.inputs.links)}

    def part_checks(self, analysis: Statics, part: Part, section: Section) -> list[Check]:
        strength = self.requirements[part].strength(section) if part.role == BEAMS else None
        if strength is None or self.inputs.joints != SEMI_RIGID:
            return []
        spans, joint = self.layout[part.storey].beams.values(), _JOINT_STRENGTH * self.plastic_moment(section)
        free = analysis.demands.span_moment[analysis.members.of_part[part]].max(axis=1)
        moment = float((free - [len(span.hinges) * 0.4 * joint for span in spans]).max())
        return [part.check("bending once its joints yield", "by statics", moment, strength.moment, "moment")]

    def fuse_details(self, analysis: Statics, storey: int) -> list[Detail]:
        sections = analysis.design.at(storey)
        link = self.link(sections, storey)
        return [
            Detail("name", sections[self.roles[0]].name),
            Detail("number in the storey", self.link_count(storey), "count"),
            Detail("between its hinges", self.inputs.hinge_spacing, "size"),
            Detail("plastic moment", link.moment, "moment"),
            Detail("overstrength", float(analysis.overstrengths[storey]), "proportion"),
            *self.link_details(sections, storey),
            Detail("rotation limit", link.design_limit, "rotation"),
            Detail("rotation at failure", link.failure, "rotation"),
        ]

    # Its model

    def hinge_stiffness(self, flexibility: float, twin: Section, storey: int) -> float:
        """The stiffness of a hinge's spring, from the link's deflection per unit of shear between the columns."""
        inputs = self.inputs
        spacing = self.problem.building.storey_height[storey] / inputs.links
        in_columns = inputs.twin_spacing**2 / (
            2 * spacing * self.grades.of(twin).shear_modulus * self.rules.shear_area(twin)
        )
        return inputs.hinge_spacing**2 / (2 * (flexibility + in_columns))

    def fuse_assumptions(self) -> list[str]:
        joints = {
            PINNED: "pinned to their columns, so nothing but the links' hardening pulls the frame upright",
            SEMI_RIGID: f"joined by springs of {_JOINT_STIFFNESS:g}EI/L and {_JOINT_STRENGTH:g}Mp (assumed)",
            RIGID: "rigidly joined to their columns, and may hinge there",
        }
        return [
            f"Floor beams are bare steel, {joints[self.inputs.joints]}. They are pinned to the twin columns, whose "
            "links carry no floor and are rigid within the columns' depth."
        ]

    def base_spring(self, line: int, hinge: Spring) -> Spring:
        """The base hinge. A twin column's is left out of capacity design, since it would grow with the column."""
        return hinge._replace(hardened_force=None) if self.column_roles[line] == TWIN_COLUMNS else hinge

    def columns_on(self, line: int, section: Section, storey: int) -> list[Member]:
        if self.column_roles[line] == COLUMNS:
            return super().columns_on(line, section, storey)
        part = Part(TWIN_COLUMNS, storey)
        strength = self.requirements[part].strength(section)
        pieces = self.layout[storey].columns[line]
        first, *rest = part_members(
            self, part, section, pieces, in_truss=True, buckling_load=strength and strength.compression
        )
        return [first._replace(hinged_start=storey == 0 and bool(self.geometry.anchors)), *rest]

    def pieces(self, sections: Mapping[str, Section], storey: int) -> Pieces:
        made = Pieces([], [], [])
        link, share = self.link(sections, storey), 2 / self.inputs.hinge_spacing
        nodes: _Storey = self.layout[storey]
        for span in nodes.links:
            made.members.extend(
                Member(AXES, storey, *ends, _AXIS, self.fuse_steel, in_truss=True, is_tracked=False)
                for ends in (span.middle, *span.stubs)
            )
            made.devices.extend(self.link_devices(sections, storey, span))
            for ends, sign in zip(span.hinges, (1, -1), strict=True):
                made.springs.append(
                    Spring(
                        self.roles[0], storey, *ends, Direction.ROTATION, link.law, failure=link.failure,
                        hardened_force=link.hardened_moment, fuse=len(made.springs), shear_share=sign * share,
                        design_limit=link.design_limit, fatigue=link.fatigue,
                    )
                )  # fmt: skip
        for bay, span in nodes.beams.items():
            self._add_beam(made, sections[BEAMS], storey, bay, span)
        return made

    def _add_beam(self, made: Pieces, section: Section, storey: int, bay: int, span: Span) -> None:
        left, right = (end in self.geometry.ends_of(storey, bay) for end in span.middle)
        made.members.extend(
            self.sheared(
                Part(BEAMS, storey), section, [span.middle], load=self.geometry.line_loads[storey],
                pinned_start=left, pinned_end=right, hinged_start=not left, hinged_end=not right,
            )
        )  # fmt: skip
        steel, length = self.grades.of(section), self.spans[bay]
        law, limit = hinge_law(section, steel, length), HINGE_ROTATION
        if self.inputs.joints == SEMI_RIGID:
            law, limit = (
                hinge_law(section, steel, length, _JOINT_STRENGTH / steel.expected_yield_ratio),
                _JOINT_ROTATION,
            )
            law = law._replace(stiffness=_JOINT_STIFFNESS * steel.elastic_modulus * section.inertia / length)
        made.springs.extend(self.beam_hinges(storey, span.hinges, law, limit))
