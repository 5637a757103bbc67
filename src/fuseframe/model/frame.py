"""A plane frame: elastic members, with all nonlinearity in scalar springs."""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np

from fuseframe.model.damping import Damping
from fuseframe.model.elements import Device, Member, Spring
from fuseframe.model.layout import Layout, layout_of
from fuseframe.model.nodes import EXPECTED_LIVE_SHARE, Direction, Floor, Gravity, Node, Tie
from fuseframe.model.strength import UNLIMITED
from fuseframe.units import Array

__all__ = [
    "COLLAPSE_DRIFT",
    "EXPECTED_LIVE_SHARE",
    "Device",
    "Direction",
    "Floor",
    "FrameModel",
    "Gravity",
    "Member",
    "Node",
    "Refinement",
    "Spring",
    "Tie",
]

COLLAPSE_DRIFT = 0.10  # the storey drift ratio at which a frame counts as collapsed


@dataclass(frozen=True, eq=False)
class FrameModel:
    """A plane frame as every engine analyses it: elastic members, yielding springs, masses and gravity loads.

    All values are in N, m, kg and s. Elements and floors refer to nodes by their index in `nodes`.

    Attributes:
        nodes: The joints, with their supports and loads.
        ties: The pairs of nodes that move together.
        members: The elastic beam-columns.
        springs: The springs, which hold all the nonlinearity.
        floors: The levels that have mass, from the lowest.
        damping: The viscous damping.
        devices: The parts that add weight, but that only springs represent in the analysis.
        live_share: The share of the live load that is present in an earthquake.
        refine: A function that gives a finer model for the detailed engine. It must be picklable.
        tracks_acceleration: Whether engines find the floors' peak accelerations, which costs time.
    """

    nodes: tuple[Node, ...]
    ties: tuple[Tie, ...]
    members: tuple[Member, ...]
    springs: tuple[Spring, ...]
    floors: tuple[Floor, ...]
    damping: Damping
    devices: tuple[Device, ...] = ()
    live_share: float = EXPECTED_LIVE_SHARE
    refine: "Callable[[FrameModel], Refinement] | None" = None
    tracks_acceleration: bool = False

    @cached_property
    def layout(self) -> Layout:
        """The geometry and loads, shared by all the designs that differ only in their sections."""
        return layout_of(self.nodes, self.ties, self.floors, self.members, self.springs)

    @property
    def lengths(self) -> Array:
        """The length of each member, in m."""
        return self.layout.lengths

    @property
    def storey_heights(self) -> Array:
        """The height of each storey, in m."""
        return self.layout.storey_heights

    @property
    def storey_gravity(self) -> Array:
        """P of each storey: the gravity load above it, in N."""
        return self.layout.storey_gravity

    @property
    def span_moments(self) -> Array:
        """wL^2/8 of each member under the dead load and under the live, in N·m: (2, members)."""
        return self.layout.span_moments

    @property
    def expected_span_moments(self) -> Array:
        """wL^2/8 of each member under the gravity load in an earthquake, in N·m."""
        return np.array([1.0, self.live_share]) @ self.span_moments

    @property
    def mass(self) -> float:
        """The frame's mass in kg: members on their centre lines, and devices, but no connections."""
        members = float(self.lengths @ [member.section.mass_per_length for member in self.members])
        return members + sum(device.mass for device in self.devices)

    @property
    def mass_by_role(self) -> dict[str, float]:
        """The mass of each role, in kg."""
        return self._masses_by(lambda piece: piece.role)

    @property
    def mass_by_metal(self) -> dict[str, float]:
        """The mass of each metal, in kg."""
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
        """The elastic stiffness k of each spring."""
        return np.array([spring.law.stiffness for spring in self.springs])

    @cached_property
    def spring_gauges(self) -> Array:
        """The gauge of each spring."""
        return np.array([spring.gauge for spring in self.springs], dtype=float)

    def inelastic(self, deformation: Array, force: Array) -> Array:
        """The springs' inelastic deformations q, from their deformations and forces. All are (..., springs)."""
        return deformation - force / self.spring_stiffnesses

    def spring_demands(self, deformation: Array, force: Array) -> Array:
        """The springs' signed demands, from their deformations and forces. All are (..., springs).

        A demand is q/gauge with its partners' parts, or d/gauge for a stroke.
        """
        inelastic = self.inelastic(deformation, force)
        demands = np.where([spring.is_stroke for spring in self.springs], deformation, inelastic)
        demands /= self.spring_gauges
        for index, spring in enumerate(self.springs):
            for partner, factor in spring.partners:
                demands[..., index] += factor * inelastic[..., partner]
        return demands

    def by_storey(self, values: Array) -> Array:
        """Each storey's value of largest size among its springs that have a target.

        `values` is (rows, springs), and the result is (rows, storeys).
        """
        largest = np.zeros((len(values), len(self.floors)))
        for storeys, springs in self._targets_in_turn:
            so_far, columns = largest[:, storeys], values[:, springs]
            largest[:, storeys] = np.where(np.abs(so_far) > np.abs(columns), so_far, columns)
        return largest

    @cached_property
    def _targets_in_turn(self) -> list[tuple[list[int], list[int]]]:
        """The springs that have a target, as (storeys, springs): each storey's first, then its second, and so on."""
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
        """The (fuses, springs) matrix that gives each fuse's shear from the springs' forces."""
        shares = np.zeros((len(self.fuses), len(self.springs)))
        for row, springs in enumerate(self.fuses.values()):
            for index in springs:
                shares[row, index] = self.springs[index].shear_share
        return shares

    def fuse_loops(self, deformation: Array, force: Array) -> tuple[Array, Array]:
        """The hysteresis loop of each storey's most deformed fuse, as its rotation and its shear.

        The arguments are (rows, springs), and each result is (rows, storeys).
        """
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
        """The share of the rotation target that each storey may use: the least among its springs."""
        shares = np.ones(len(self.floors))
        for spring in self.springs:
            shares[spring.storey] = min(shares[spring.storey], spring.target_share)
        return shares

    @cached_property
    def design_limits(self) -> Array:
        """Each storey's least `design_limit` among its springs that have a target."""
        limits = np.full(len(self.floors), math.inf)
        fuses = [spring for spring in self.springs if spring.has_target]
        np.minimum.at(limits, [spring.storey for spring in fuses], [spring.design_limit for spring in fuses])
        return limits

    @property
    def counted_ends(self) -> Array:
        """A (2, members) array: 1 where a member's start or end moment counts in the interaction, 0 at a hinge."""
        return self.layout.counted_ends

    def strength_table(self) -> Array:
        """Each member's `Strength` as a row, which is infinite where a member has no strength to check."""
        strengths = chain.from_iterable([member.strength or UNLIMITED for member in self.members])
        return np.fromiter(strengths, float).reshape(-1, len(UNLIMITED))


class Refinement(NamedTuple):
    """A finer model with the same floors, and which member or spring of the coarse one each of its own stands for."""

    model: FrameModel
    members: tuple[int, ...]
    springs: tuple[int, ...]
