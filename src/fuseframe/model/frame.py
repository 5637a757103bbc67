"""A plane frame: elastic members, with all nonlinearity in scalar springs."""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np

from fuseframe.model.damping import Damping
from fuseframe.model.laws import Degradation, Fatigue, Law
from fuseframe.model.layout import Layout, layout_of
from fuseframe.model.strength import UNLIMITED, Strength
from fuseframe.sections.shapes import Section
from fuseframe.sections.steel import Steel
from fuseframe.units import Array

EXPECTED_LIVE_SHARE = 0.5  # an earthquake finds 1.0D + 0.5L on the frame, unless the problem gives another share
COLLAPSE_DRIFT = 0.10


class Direction(IntEnum):
    X = 0
    Y = 1
    ROTATION = 2


class Gravity(NamedTuple):
    """Unfactored downward loads: forces on a node, or forces per length on a member."""

    dead: float = 0.0
    live: float = 0.0
    live_share: float = EXPECTED_LIVE_SHARE  # the same as its frame's

    @property
    def expected(self) -> float:
        return self.dead + self.live_share * self.live


class Node(NamedTuple):
    x: float
    y: float
    fixed: tuple[Direction, ...] = ()
    load: Gravity = Gravity()


class Tie(NamedTuple):
    """Two nodes at one point that move together in some directions."""

    leader: int
    follower: int
    directions: tuple[Direction, ...]


class Member(NamedTuple):
    """An Euler-Bernoulli beam-column. One that carries a load is horizontal and runs from left to right."""

    role: str
    storey: int  # from 0
    start: int
    end: int
    section: Section
    steel: Steel
    strength: Strength | None = None  # None for the parts of a fuse
    load: Gravity = Gravity()
    pinned_start: bool = False
    pinned_end: bool = False
    hinged_start: bool = False  # a spring yields there by intent, so that moment stays out of the interaction
    braced_spans: int = 1  # equal lengths between the points that hold it in the plane
    in_truss: bool = False  # one panel of a chord, or a pin-ended web member: the detailed engine gives it one element
    hinged_end: bool = False
    buckling_load: float | None = None  # given for such a piece of a column, which then stays in the plane there
    is_composite: bool = False  # its section holds a slab's inertia, so the detailed engine keeps it elastic
    is_tracked: bool = True  # if not, statics gives its forces from a spring's, and its peaks are left at zero


class Spring(NamedTuple):
    """f = k*(d - q), where d is the end node's displacement less the start node's, and q is inelastic."""

    role: str
    storey: int
    start: int
    end: int
    direction: Direction | None  # None for a bar, which acts along the line between its nodes
    law: Law
    gauge: float = 1.0  # its demand is |q|/gauge: over a link's length, that is the plastic rotation
    failure: float = math.inf  # the demand at which it breaks
    hardened_force: float | None = None  # what capacity design takes it to deliver; with None it stays elastic there
    demand_limit: float | None = None  # a limit of its own (infinite for none); with None it answers to the targets
    degradation: Degradation | None = None
    detailed_law: Law | None = None  # of the same stiffness, for the detailed engine in place of `law`
    hardened_compression: float | None = None  # in place of `hardened_force` where f is negative
    fuse: int | None = 0  # which of its storey's fuses it is part of; None for a hinge elsewhere
    shear_share: float = 1.0  # that fuse's shear, per unit of f
    partners: tuple[tuple[int, float], ...] = ()  # at most two (spring, factor): factor*q adds to its signed demand
    target_share: float = 1.0  # of the rotation target, which a less ductile fuse may use
    may_yield: bool = False  # with no hardened force: capacity design also tries it yielded, if it is loaded that far
    is_stroke: bool = False  # its demand is then |d|/gauge, elastic part included, and it has no partners
    design_limit: float = math.inf  # on its mean demand, at the hazard levels up to the site spectrum
    fatigue: Fatigue | None = None

    @property
    def has_target(self) -> bool:
        return self.demand_limit is None


class Device(NamedTuple):
    """A part that springs alone stand for. It is weighed, listed, and drawn between its two nodes."""

    role: str
    storey: int
    start: int
    end: int
    section: Section
    steel: Steel
    mass: float
    yields: bool = True  # if not, it is drawn as a member
    fills: bool = False  # the rectangle that has its nodes as opposite corners


class Floor(NamedTuple):
    """Its nodes, one on each column line, share the mass and the P-delta load equally."""

    height: float
    nodes: tuple[int, ...]
    mass: float
    gravity: float  # all the load that this frame steadies at this floor, its own included


@dataclass(frozen=True, eq=False)
class FrameModel:
    nodes: tuple[Node, ...]
    ties: tuple[Tie, ...]
    members: tuple[Member, ...]
    springs: tuple[Spring, ...]
    floors: tuple[Floor, ...]
    damping: Damping
    devices: tuple[Device, ...] = ()
    live_share: float = EXPECTED_LIVE_SHARE
    refine: "Callable[[FrameModel], Refinement] | None" = None  # for the detailed engine. It must pickle
    tracks_acceleration: bool = False  # of its floors, which costs time

    @cached_property
    def layout(self) -> Layout:
        return layout_of(self)

    @property
    def lengths(self) -> Array:
        return self.layout.lengths

    @property
    def storey_heights(self) -> Array:
        return self.layout.storey_heights

    @property
    def storey_gravity(self) -> Array:
        """P: the load above each storey."""
        return self.layout.storey_gravity

    @property
    def span_moments(self) -> Array:
        """wL^2/8 of each member, as (dead and live, members)."""
        return self.layout.span_moments

    @property
    def expected_span_moments(self) -> Array:
        return np.array([1.0, self.live_share]) @ self.span_moments

    @property
    def mass(self) -> float:
        """On centre lines, with its devices and without connections."""
        members = float(self.lengths @ [member.section.mass_per_length for member in self.members])
        return members + sum(device.mass for device in self.devices)

    @property
    def mass_by_role(self) -> dict[str, float]:
        return self._masses_by(lambda piece: piece.role)

    @property
    def mass_by_metal(self) -> dict[str, float]:
        return self._masses_by(lambda piece: piece.steel.metal)

    def _masses_by(self, kind: Callable[[Member | Device], str]) -> dict[str, float]:
        masses: dict[str, float] = defaultdict(float)
        for member, length in zip(self.members, self.lengths.tolist(), strict=True):
            masses[kind(member)] += length * member.section.mass_per_length
        for device in self.devices:
            masses[kind(device)] += device.mass
        return dict(masses)

    @cached_property
    def spring_stiffnesses(self) -> Array:
        return np.array([spring.law.stiffness for spring in self.springs])

    @cached_property
    def spring_gauges(self) -> Array:
        return np.array([spring.gauge for spring in self.springs], dtype=float)

    def inelastic(self, deformation: Array, force: Array) -> Array:
        """q, from (..., springs) states."""
        return deformation - force / self.spring_stiffnesses

    def spring_demands(self, deformation: Array, force: Array) -> Array:
        """q/gauge or d/gauge, signed and with its partners' parts, from (..., springs) states."""
        inelastic = self.inelastic(deformation, force)
        demands = np.where([spring.is_stroke for spring in self.springs], deformation, inelastic)
        demands /= self.spring_gauges
        for index, spring in enumerate(self.springs):
            for partner, factor in spring.partners:
                demands[..., index] += factor * inelastic[..., partner]
        return demands

    def by_storey(self, values: Array) -> Array:
        """(rows, storeys) from (rows, springs): the value largest in size among the springs that have a target."""
        largest = np.zeros((len(values), len(self.floors)))
        for storeys, springs in self._targets_in_turn:
            so_far, columns = largest[:, storeys], values[:, springs]
            largest[:, storeys] = np.where(np.abs(so_far) > np.abs(columns), so_far, columns)
        return largest

    @cached_property
    def _targets_in_turn(self) -> list[tuple[list[int], list[int]]]:
        """Storeys and their springs with a target: the first of each storey, then the second, and so on."""
        turns: dict[int, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
        taken = [0] * len(self.floors)
        for index, spring in enumerate(self.springs):
            if spring.has_target:
                storeys, springs = turns[taken[spring.storey]]
                storeys.append(spring.storey)
                springs.append(index)
                taken[spring.storey] += 1
        return list(turns.values())

    @cached_property
    def fuses(self) -> dict[tuple[int, int], list[int]]:
        """The springs of each fuse, by its storey and its number there."""
        fuses = defaultdict(list)
        for index, spring in enumerate(self.springs):
            if spring.fuse is not None:
                fuses[spring.storey, spring.fuse].append(index)
        return dict(fuses)

    @cached_property
    def fuse_shear(self) -> Array:
        """(fuses, springs): each fuse's shear, from the springs' forces."""
        shares = np.zeros((len(self.fuses), len(self.springs)))
        for row, springs in enumerate(self.fuses.values()):
            for index in springs:
                shares[row, index] = self.springs[index].shear_share
        return shares

    def fuse_loops(self, deformation: Array, force: Array) -> tuple[Array, Array]:
        """From (rows, springs) states: the (rows, storeys) rotation and shear of each storey's hardest-worked fuse."""
        demands, rotations, shears = self.spring_demands(deformation, force), [], []
        for storey in range(len(self.floors)):
            own = [index for index, s in enumerate(self.springs) if s.storey == storey and s.has_target]
            furthest = own[int(np.abs(demands[:, own]).max(axis=0).argmax())]
            fuse = next(row for row, springs in enumerate(self.fuses.values()) if furthest in springs)
            rotations.append(demands[:, furthest] * np.sign(self.springs[furthest].shear_share))
            shears.append(force @ self.fuse_shear[fuse])
        return np.column_stack(rotations), np.column_stack(shears)

    @cached_property
    def target_shares(self) -> Array:
        """By storey."""
        shares = np.ones(len(self.floors))
        for spring in self.springs:
            shares[spring.storey] = min(shares[spring.storey], spring.target_share)
        return shares

    @cached_property
    def design_limits(self) -> Array:
        """By storey."""
        limits = np.full(len(self.floors), math.inf)
        fuses = [spring for spring in self.springs if spring.has_target]
        np.minimum.at(limits, [spring.storey for spring in fuses], [spring.design_limit for spring in fuses])
        return limits

    @property
    def counted_ends(self) -> Array:
        """(start and end, members): 1 where the moment counts in the interaction, and 0 at an intended hinge."""
        return self.layout.counted_ends

    def strength_table(self) -> Array:
        """(members, Strength fields), infinite where a member has no strength to check."""
        strengths = chain.from_iterable([member.strength or UNLIMITED for member in self.members])
        return np.fromiter(strengths, float).reshape(-1, len(UNLIMITED))


class Refinement(NamedTuple):
    """A finer model with the same floors, and which member or spring of the coarse one each of its own stands for."""

    model: FrameModel
    members: tuple[int, ...]
    springs: tuple[int, ...]
