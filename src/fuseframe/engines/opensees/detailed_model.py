"""A FrameModel with what the fast engine leaves out. docs/reference/engines.md lists the assumptions.

The frame stands in the X-Y plane of a three-dimensional model, because its members buckle about their weak axes.
Trusses do not leave the plane, so their nodes and elements are two-dimensional, which is much cheaper.
"""

import math
from itertools import count, pairwise
from typing import Any

import numpy as np

from fuseframe.codes import aisc360
from fuseframe.engines.opensees.build import GRAVITY_PATTERN, Built, define_spring, node_tag, set_mass, tag_at
from fuseframe.engines.opensees.fibres import fibres_of
from fuseframe.engines.opensees.materials import Materials
from fuseframe.model.frame import Direction, FrameModel, Member, Spring
from fuseframe.sections.shapes import Section
from fuseframe.sections.steel import Steel
from fuseframe.units import Array

BOW = 1 / 1000  # of a member's unbraced length, both in and out of the plane
_SEGMENTS = 4  # to each unbraced length
_STRAIN_HARDENING = 0.005
_INTEGRATION_POINTS = 3
_INNER_ITERATION = ("-iter", 30, 1e-6)  # in N*m, where the default is below round-off
_COROTATIONAL, _P_DELTA, _PLANE_COROTATIONAL, _PLANE_LINEAR = 1, 2, 3, 4
_X, _Y, _Z, _ABOUT_X, _ABOUT_Y, _ABOUT_Z = range(1, 7)
_DOF = {Direction.X: _X, Direction.Y: _Y, Direction.ROTATION: _ABOUT_Z}
_IN_PLANE = (_X, _Y, _ABOUT_Z)


def define_detailed_frame(ops: Any, model: FrameModel) -> Built:
    """Define the detailed model, with its gravity loads."""
    return _Builder(ops, model).build()


def expected_buckling_load(member: Member) -> float:
    """A member's nominal compressive strength in N, moved along the column curve from Fy to Ry*Fy.

    Elastic buckling gains nothing from that.
    """
    assert member.strength is not None
    steel, nominal = member.steel, member.strength.compression / aisc360.PHI
    share = nominal / (steel.yield_stress * member.section.area)
    if share >= 1:
        return nominal * steel.expected_yield_ratio
    slenderness = math.log(share) / math.log(0.658)  # Fy/Fe, from AISC 360-16 E3-2
    if slenderness > 2.25:
        return nominal
    return member.section.area * aisc360.critical_stress(steel.at_expected_strength(), steel.yield_stress / slenderness)


def _is_web(member: Member) -> bool:
    return member.in_truss and member.pinned_start and member.pinned_end and not member.load.expected


def _layers(fibres: Array) -> Array:
    """The fibres with those at one depth merged, since in the plane they strain alike."""
    depths, layer = np.unique(fibres[:, 0].round(12), return_inverse=True)
    return np.column_stack([depths, np.zeros(len(depths)), np.bincount(layer, fibres[:, 2])])


def _spatial_nodes(model: FrameModel) -> set[int]:
    """The three-dimensional nodes: those of members outside trusses, and those tied or sprung to them at one point."""
    spatial = {node for member in model.members if not member.in_truss for node in (member.start, member.end)}
    # The top of a roof column, and any other joint above a column's short piece.
    spatial |= {
        node
        for member in model.members
        if not (_is_web(member) or member.buckling_load) and model.nodes[member.start].x == model.nodes[member.end].x
        if {member.start, member.end} & spatial
        for node in (member.start, member.end)
    }
    pairs = [{tie.leader, tie.follower} for tie in model.ties]
    pairs += [{spring.start, spring.end} for spring in model.springs if spring.direction is not None]
    while grown := [pair for pair in pairs if len(pair & spatial) == 1]:
        spatial = spatial.union(*grown)
    return spatial


class _Builder:
    """Defines one detailed model. The model's own nodes and springs keep the tags that `opensees.build` gives them."""

    def __init__(self, ops: Any, model: FrameModel) -> None:
        self.ops, self.model = ops, model
        self.tags = count(len(model.nodes) + len(model.members) + len(model.springs) + 1)
        self.spatial = _spatial_nodes(model)
        self.plane_twins: dict[int, int] = {}
        self.integrations: dict[tuple[Section, Steel, int, bool], int] = {}
        self.bows: list[tuple[int, float]] = []
        self.buckling_loads: dict[int, float] = {}

    def build(self) -> Built:
        ops, model = self.ops, self.model
        ops.wipe()
        self._work_in(plane=True)
        ops.geomTransf("Corotational", _PLANE_COROTATIONAL)
        ops.geomTransf("Linear", _PLANE_LINEAR)
        self._work_in(plane=False)
        ops.geomTransf("Corotational", _COROTATIONAL, 0.0, 0.0, 1.0)
        ops.geomTransf("PDelta", _P_DELTA, 0.0, 0.0, 1.0)
        ops.timeSeries("Constant", GRAVITY_PATTERN)
        ops.pattern("Plain", GRAVITY_PATTERN, GRAVITY_PATTERN)
        self._joints()
        self._masses()
        ends = [self._any_member(index, member) for index, member in enumerate(model.members)]
        for tag, spring in enumerate(model.springs, len(model.members) + 1):
            self._spring(tag, spring)
        self._leaning_columns()
        return Built(member_ends=ends, bows=self.bows, buckling_loads=self.buckling_loads)

    def _work_in(self, plane: bool) -> None:
        """Make the nodes, sections and elements that follow two-dimensional, or three-dimensional."""
        self.plane = plane
        self.freedoms = _IN_PLANE if plane else tuple(range(1, 7))
        self.ops.model("basic", "-ndm", 2 if plane else 3, "-ndf", len(self.freedoms))

    def _node(self, x: float, y: float, z: float = 0.0, fixed: tuple[int, ...] = (), number: int = 0) -> int:
        tag = tag_at(y, number or next(self.tags))
        self.ops.node(tag, float(x), float(y), *(() if self.plane else (float(z),)))
        if set(fixed) & set(self.freedoms):
            self.ops.fix(tag, *(int(dof in fixed) for dof in self.freedoms))
        return tag

    def _load(self, node: int, downward: float) -> None:
        if downward:
            self.ops.load(node, *(-float(downward) if dof == _Y else 0.0 for dof in self.freedoms))

    def _joints(self) -> None:
        """Define the nodes and ties.

        Every joint is held in the plane. A support also stops its member from twisting, and a truss its column.
        """
        model = self.model
        framed: dict[int, int] = {}  # by joint: the axis nearest to that of a member that is rigidly joined to it
        braced = {node for member in model.members if member.in_truss for node in (member.start, member.end)}
        for member in filter(self._is_spatial, model.members):
            run, rise = np.abs(np.subtract(model.nodes[member.end][:2], model.nodes[member.start][:2]))
            ends = [member.start] * (not member.pinned_start) + [member.end] * (not member.pinned_end)
            framed |= dict.fromkeys(ends, _ABOUT_Y if rise > run else _ABOUT_X)
        followers = {tie.follower for tie in model.ties}
        for index, node in enumerate(model.nodes):
            self._work_in(plane=index not in self.spatial)
            held: tuple[int, ...] = (_Z,)
            if index not in framed:
                held = (_Z, _ABOUT_X, _ABOUT_Y)
            elif Direction.Y in node.fixed or index in braced:
                held = (_Z, framed[index])
            fixed = (*(_DOF[direction] for direction in node.fixed), *(() if index in followers else held))
            tag = self._node(node.x, node.y, fixed=fixed, number=index + 1)
            self._load(tag, node.load.expected)
        for tie in model.ties:
            tied = [int(direction) + 1 for direction in tie.directions]
            if tie.leader in self.spatial:
                tied = sorted([*(_DOF[direction] for direction in tie.directions), _Z, _ABOUT_X, _ABOUT_Y])
            self.ops.equalDOF(node_tag(model, tie.leader), node_tag(model, tie.follower), *tied)

    def _masses(self) -> None:
        """Define the masses, and tie each one's sway to a node that is numbered after all the rest.

        Modal damping couples all the masses. Only so does it fit in the matrix's profile, which saves iterations.
        """
        ops, model = self.ops, self.model
        tied = {node for tie in model.ties if Direction.X in tie.directions for node in (tie.leader, tie.follower)}
        for floor in model.floors:
            for index in floor.nodes:
                tag = node_tag(model, index)
                set_mass(ops, tag, floor.mass / len(floor.nodes))
                if index not in tied:
                    self._work_in(plane=True)
                    last = self._node(0.0, 2 * model.floors[-1].height, fixed=(_Y, _ABOUT_Z))
                    ops.equalDOF(last, tag, _X)

    def _is_spatial(self, member: Member) -> bool:
        return not _is_web(member) and {member.start, member.end} <= self.spatial

    def _end(self, index: int, pinned: bool, *also_tied: int) -> int:
        if not pinned:
            return node_tag(self.model, index)
        pin = self._node(*self.model.nodes[index][:2])
        self.ops.equalDOF(node_tag(self.model, index), pin, _X, _Y, *(() if self.plane else (_Z,)), *also_tied)
        return pin

    def _plane_end(self, index: int, pinned: bool = False) -> int:
        """A two-dimensional node that moves with a joint."""
        if pinned or index not in self.spatial:
            return self._end(index, pinned)
        if index not in self.plane_twins:
            twin = self.plane_twins[index] = self._node(*self.model.nodes[index][:2])
            self.ops.equalDOF_Mixed(node_tag(self.model, index), twin, 3, _X, 1, _Y, 2, _ABOUT_Z, 3)
        return self.plane_twins[index]

    def _any_member(self, index: int, member: Member) -> tuple[int, int]:
        """Define a member, and return the tags of its first and last elements."""
        self._work_in(plane=not self._is_spatial(member))
        if member.in_truss and member.strength is not None:
            self.buckling_loads[index] = member.buckling_load or expected_buckling_load(member)
        if _is_web(member):
            return (self._web(member),) * 2
        length = float(self.model.lengths[index])
        if self.plane:
            nodes = [self._plane_end(member.start, member.pinned_start), self._plane_end(member.end, member.pinned_end)]
        else:
            nodes = self._bowed_nodes(member, length)
        elements = [self._element(member, *pair) for pair in pairwise(nodes)]
        if load := float(member.load.expected):
            self.ops.eleLoad("-ele", *elements, "-type", "-beamUniform", -load, 0.0)
        return elements[0], elements[-1]

    def _web(self, member: Member) -> int:
        tag, steel = next(self.tags), member.steel
        ends = self._plane_end(member.start), self._plane_end(member.end)
        if member.strength is None:
            material = Materials(self.ops, self.tags).define("Elastic", steel.elastic_modulus)
        else:
            material = self._steel(steel)
        self.ops.element("corotTruss", tag, *ends, member.section.area, material)
        return tag

    def _steel(self, steel: Steel) -> int:
        properties = (steel.expected_yield_stress, steel.elastic_modulus, _STRAIN_HARDENING)
        return Materials(self.ops, self.tags).define("Steel01", *properties)

    def _bowed_nodes(self, member: Member, length: float) -> list[int]:
        start, end = (np.array(self.model.nodes[index][:2]) for index in (member.start, member.end))
        # The floor holds a member that carries it in the plane, so one element serves.
        is_whole = member.strength is None or member.load.expected or member.in_truss
        segments = 1 if is_whole else _SEGMENTS * member.braced_spans
        nodes = [self._end(member.start, member.pinned_start)]
        for point in range(1, segments):
            # Bows alternate from storey to storey, as the buckled shape of a continuous column does.
            span = length / member.braced_spans
            bow = (-1) ** member.storey * BOW * span * math.sin(math.pi * point / _SEGMENTS)
            fixed = () if point % _SEGMENTS else (_Z,)
            across = BOW * math.sin(math.pi * point / segments) * (end - start)[::-1] * [-1, 1]
            x, y = start + (end - start) * point / segments + (-1) ** member.storey * across
            nodes.append(self._node(x, y, bow, fixed))
            if point % _SEGMENTS == _SEGMENTS // 2:
                self.bows.append((nodes[-1], span))
        # With both ends pinned, one of them must stop the member from spinning.
        nodes.append(self._end(member.end, member.pinned_end, *((_ABOUT_X, _ABOUT_Y) if member.pinned_start else ())))
        return nodes

    def _element(self, member: Member, start: int, end: int) -> int:
        tag, section, steel = next(self.tags), member.section, member.steel
        is_elastic = member.strength is None or member.is_composite  # a spring does the yielding
        if is_elastic and self.plane:
            properties = (section.area, steel.elastic_modulus, section.inertia)
            # A short link that turns far would pull tight, and with no axial yield gain a strength that it lacks.
            geometry = _PLANE_COROTATIONAL if member.is_tracked else _PLANE_LINEAR
            self.ops.element("elasticBeamColumn", tag, start, end, *properties, geometry)
        elif is_elastic:
            moduli = (steel.elastic_modulus, steel.shear_modulus)
            inertias = (section.torsion_constant, section.weak_inertia, section.inertia)
            self.ops.element("elasticBeamColumn", tag, start, end, section.area, *moduli, *inertias, _P_DELTA)
        else:
            # In three dimensions the corotational transformation costs thrice the element, so floor beams go without.
            geometry = _PLANE_COROTATIONAL if self.plane else _P_DELTA if member.load.expected else _COROTATIONAL
            self.ops.element("forceBeamColumn", tag, start, end, geometry, self._integration(member), *_INNER_ITERATION)
        return tag

    def _integration(self, member: Member) -> int:
        ops, section, steel = self.ops, member.section, member.steel
        points = 5 if member.load.expected else _INTEGRATION_POINTS
        key = (section, steel, points, self.plane)
        if key not in self.integrations:
            tag = self.integrations[key] = self._steel(steel)
            fibres = fibres_of(section)
            if self.plane:
                ops.section("Fiber", tag)
                fibres = _layers(fibres)
            else:
                ops.section("Fiber", tag, "-GJ", steel.shear_modulus * section.torsion_constant)
            for y, z, area in fibres.tolist():
                ops.fiber(y, z, area, tag)
            ops.beamIntegration("Lobatto", tag, tag, points)
        return self.integrations[key]

    def _spring(self, tag: int, spring: Spring) -> None:
        self._work_in(plane=spring.direction is None or spring.start not in self.spatial)
        if spring.direction is None:
            length = math.dist(self.model.nodes[spring.start][:2], self.model.nodes[spring.end][:2])
            material = Materials(self.ops, self.tags, length).of_spring(spring)
            ends = self._plane_end(spring.start), self._plane_end(spring.end)
            self.ops.element("corotTruss", tag, *ends, 1.0, material)
        else:
            define_spring(self.ops, self.model, tag, spring, Materials(self.ops, self.tags).of_spring(spring))

    def _leaning_columns(self) -> None:
        """Define a leaning column beside each column line, for the gravity load that the frame does not carry."""
        ops, model, material = self.ops, self.model, next(self.tags)
        stiff = max(member.steel.elastic_modulus * member.section.area for member in model.members)
        ops.uniaxialMaterial("Elastic", material, 10 * stiff)
        self._work_in(plane=True)
        heights = np.array([floor.height for floor in model.floors])
        leaning = np.array([floor.gravity for floor in model.floors])
        own = [(node.y, node.load.expected) for node in model.nodes]
        own += [
            (model.nodes[m.start].y, m.load.expected * n) for m, n in zip(model.members, model.lengths, strict=True)
        ]
        for height, load in own:
            leaning[np.abs(heights - height).argmin()] -= load
        for line, first in enumerate(model.floors[0].nodes):
            x = model.nodes[first].x
            below = self._node(x, 0.0, fixed=_IN_PLANE)
            for floor, load in zip(model.floors, leaning, strict=True):
                above = self._node(x, floor.height, fixed=(_ABOUT_Z,))
                ops.equalDOF(node_tag(model, floor.nodes[line]), above, _X)
                ops.element("corotTruss", next(self.tags), below, above, 1.0, material)
                self._load(above, load / len(floor.nodes))
                below = above
