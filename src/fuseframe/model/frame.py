"""A plane frame: elastic members, with all nonlinearity in scalar springs."""

import math
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fuseframe.model.damping import Damping
from fuseframe.model.laws import Degradation, Law
from fuseframe.model.strength import Strength
from fuseframe.sections.shapes import Section
from fuseframe.sections.steel import Steel
from fuseframe.units import Array

EXPECTED_LIVE_SHARE = 0.5  # an earthquake finds 1.0D + 0.5L on the frame
COLLAPSE_DRIFT = 0.10


class Direction(IntEnum):
    X = 0
    Y = 1
    ROTATION = 2


class Gravity(NamedTuple):
    """Unfactored downward loads: forces on a node, or forces per length on a member."""

    dead: float = 0.0
    live: float = 0.0

    @property
    def expected(self) -> float:
        return self.dead + EXPECTED_LIVE_SHARE * self.live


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


class Spring(NamedTuple):
    """f = k*(d - q), where d is the end node's displacement less the start node's, and q is inelastic."""

    role: str
    storey: int
    start: int
    end: int
    direction: Direction
    law: Law
    gauge: float = 1.0  # its demand is |q|/gauge: over a link's length, that is the plastic rotation
    failure: float = math.inf  # the demand at which it breaks
    hardened_force: float = 0.0  # what capacity design takes it to deliver
    demand_limit: float | None = None  # a hinge has a limit of its own; a fuse has None, and answers to the targets
    degradation: Degradation | None = None

    @property
    def is_fuse(self) -> bool:
        return self.demand_limit is None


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

    @cached_property
    def lengths(self) -> Array:
        return np.array([math.dist(self.nodes[m.start][:2], self.nodes[m.end][:2]) for m in self.members])

    @cached_property
    def storey_heights(self) -> Array:
        return np.diff([0.0, *(floor.height for floor in self.floors)])

    @cached_property
    def storey_gravity(self) -> Array:
        """P: the load above each storey."""
        return np.cumsum([floor.gravity for floor in reversed(self.floors)])[::-1]

    @cached_property
    def span_moments(self) -> Array:
        """wL^2/8 of each member, as (dead and live, members)."""
        return np.array([member.load for member in self.members]).T * self.lengths**2 / 8

    @property
    def expected_span_moments(self) -> Array:
        return np.array([1.0, EXPECTED_LIVE_SHARE]) @ self.span_moments

    @property
    def steel_mass(self) -> float:
        """On centre lines, without connections."""
        return float(self.lengths @ [member.section.mass_per_length for member in self.members])

    @cached_property
    def spring_stiffnesses(self) -> Array:
        return np.array([spring.law.stiffness for spring in self.springs])

    def spring_demands(self, deformation: Array, force: Array) -> Array:
        """q/gauge, signed, from (..., springs) states."""
        return (deformation - force / self.spring_stiffnesses) / [spring.gauge for spring in self.springs]

    def by_storey(self, values: Array) -> Array:
        """(rows, storeys) from (rows, springs): the value largest in size among each storey's fuses."""
        largest = np.zeros((len(values), len(self.floors)))
        for spring, column in zip(self.springs, values.T, strict=True):
            if spring.is_fuse:
                so_far = largest[:, spring.storey]
                largest[:, spring.storey] = np.where(np.abs(so_far) > np.abs(column), so_far, column)
        return largest

    def strength_table(self) -> Array:
        """(members, Strength fields), infinite where a member has no strength to check."""
        unlimited = (math.inf,) * len(Strength._fields)
        return np.array([member.strength or unlimited for member in self.members])
