"""The elements that join a frame's nodes: members, springs and devices."""

import math
from typing import NamedTuple

from fuseframe.model.laws import Degradation, Fatigue, Law
from fuseframe.model.nodes import Direction, Gravity
from fuseframe.model.strength import Strength
from fuseframe.sections.shapes import Section
from fuseframe.sections.steel import Steel


class Member(NamedTuple):
    """An elastic Euler-Bernoulli beam-column between two nodes.

    One that carries a load is horizontal and runs from left to right.

    Attributes:
        role: The role whose section it has, such as "beams".
        storey: Its storey, from 0.
        start: The index of its first node.
        end: The index of its second node.
        section: Its cross-section, bent about the strong axis.
        steel: Its material.
        strength: The design strengths that its forces are checked against. None for the parts of a fuse.
        load: The uniform gravity load along it, in N/m.
        pinned_start: Whether its start carries no moment.
        pinned_end: Whether its end carries no moment.
        hinged_start: Whether a spring is meant to yield at its start. That moment then stays out of the interaction.
        braced_spans: The number of equal lengths between the points that stop it from leaving the frame's plane.
        in_truss: Whether it is one panel of a chord, or a pin-ended web member. The detailed engine gives it one
            element.
        hinged_end: As `hinged_start`, for its end.
        buckling_load: For a piece of a column that is marked `in_truss`: the compression, in N, at which the detailed
            engine fails it. The piece stays in the frame's plane there.
        is_composite: Whether its section includes a slab's inertia. The detailed engine then keeps it elastic.
        is_tracked: Whether engines find its peak forces. If not they are left at zero, and statics gives its forces
            from a spring's.
    """

    role: str
    storey: int
    start: int
    end: int
    section: Section
    steel: Steel
    strength: Strength | None = None
    load: Gravity = Gravity()
    pinned_start: bool = False
    pinned_end: bool = False
    hinged_start: bool = False
    braced_spans: int = 1
    in_truss: bool = False
    hinged_end: bool = False
    buckling_load: float | None = None
    is_composite: bool = False
    is_tracked: bool = True


class Spring(NamedTuple):
    """A scalar spring between two nodes: the only kind of element that yields in the fast engine.

    Its force is f = k*(d - q), where d is the end node's displacement less the start node's, and q is the inelastic
    part of d. Forces are in N and deformations in m, or for a rotational spring in N·m and rad. Its demand is
    |q|/gauge.

    Attributes:
        role: The role that it belongs to, such as "links".
        storey: Its storey, from 0.
        start: The index of its first node.
        end: The index of its second node.
        direction: The direction in which it acts. None for a bar, which acts along the line between its nodes.
        law: Its force-deformation law.
        gauge: What its deformation is divided by to give its demand. A link's length, in m, gives the plastic rotation.
        failure: The demand at which it breaks.
        hardened_force: The force that capacity design takes it to deliver. With None it stays elastic there.
        demand_limit: A limit of its own on its demand, infinite for none. With None the problem's targets apply.
        degradation: How it stops hardening and loses strength, in the detailed engine.
        detailed_law: A law of the same stiffness, which the detailed engine uses in place of `law`.
        hardened_compression: What capacity design uses in place of `hardened_force` where f is negative.
        fuse: The number, within its storey, of the fuse that it is part of. None for a hinge outside any fuse.
        shear_share: That fuse's shear for a unit of f.
        partners: At most two pairs of a spring's index and a factor. Each adds factor*q of that spring to this one's
            signed demand.
        target_share: The share of the rotation target that it may use: below 1 for a less ductile fuse.
        may_yield: For a spring with no hardened force: whether capacity design also tries it yielded, if it is loaded
            that far.
        is_stroke: Whether its demand is |d|/gauge, elastic part included. It then has no partners.
        design_limit: A limit on its mean demand, at the hazard levels up to the site spectrum.
        fatigue: Its low-cycle fatigue curve, if damage is to be counted.
    """

    role: str
    storey: int
    start: int
    end: int
    direction: Direction | None
    law: Law
    gauge: float = 1.0
    failure: float = math.inf
    hardened_force: float | None = None
    demand_limit: float | None = None
    degradation: Degradation | None = None
    detailed_law: Law | None = None
    hardened_compression: float | None = None
    fuse: int | None = 0
    shear_share: float = 1.0
    partners: tuple[tuple[int, float], ...] = ()
    target_share: float = 1.0
    may_yield: bool = False
    is_stroke: bool = False
    design_limit: float = math.inf
    fatigue: Fatigue | None = None

    @property
    def has_target(self) -> bool:
        """Whether the problem's targets limit its demand, rather than a limit of its own."""
        return self.demand_limit is None


class Device(NamedTuple):
    """A part that only springs represent in the analysis. It is weighed, listed, and drawn between its two nodes.

    Attributes:
        role: The role whose section it has.
        storey: Its storey, from 0.
        start: The index of its first node.
        end: The index of its second node.
        section: Its cross-section or size.
        steel: Its material.
        mass: Its mass, in kg.
        yields: Whether it is drawn as a fuse. If not, it is drawn as a member.
        fills: Whether it is drawn as the rectangle that has its nodes as opposite corners.
    """

    role: str
    storey: int
    start: int
    end: int
    section: Section
    steel: Steel
    mass: float
    yields: bool = True
    fills: bool = False
