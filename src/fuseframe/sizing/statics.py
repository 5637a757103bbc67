"""The linear analyses that the code asks for: gravity, equivalent lateral forces and capacity design."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from fuseframe.basis.base import DesignBasis
from fuseframe.basis.members import MemberDemands
from fuseframe.codes.check import Part
from fuseframe.codes.terms import Combination
from fuseframe.engines.linear import condense
from fuseframe.engines.modes import natural_modes
from fuseframe.model.frame import FrameModel
from fuseframe.model.strength import BeamColumnForces, Strength, largest_shear
from fuseframe.problem.design import Design
from fuseframe.problem.measures import STROKE
from fuseframe.problem.problem import Problem
from fuseframe.sizing.capacity import hardened_forces, mechanism_causes, overloaded_springs, tree_forces
from fuseframe.sizing.description import DesignRules, FuseType, Mechanism
from fuseframe.sizing.idealisation import Idealisation
from fuseframe.sizing.load_cases import CAPACITY_CASE, ELF_CASE, GRAVITY_CASE, LoadCases, gravity_factors, load_cases
from fuseframe.sizing.member_index import MemberIndex
from fuseframe.units import Array

_SHEAR = Strength._fields.index("shear")


class Described(Protocol):
    """The part of a `System` that statics needs."""

    problem: Problem
    basis: DesignBasis

    @property
    def fuse_type(self) -> FuseType: ...
    @property
    def mechanism(self) -> Mechanism: ...
    @property
    def design_rules(self) -> DesignRules: ...
    @property
    def idealisation(self) -> Idealisation: ...


class FuseStrengths(NamedTuple):
    """The fields of `FuseStrength` by storey, and the storey shears that the nominal strengths resist."""

    nominal: Array
    design: Array
    overstrength: Array
    storey: Array


def code_capacity_multiple(basis: DesignBasis, least_overstrength: float) -> float:
    """The factor on the code's forces in capacity design, where the code designs by the least Omega."""
    return (basis.capacity_factor or 1.0) * max(1.0, least_overstrength)


class _Action(NamedTuple):
    """One seismic action, with the load combinations that it enters."""

    kind: str
    causes: Array  # (causes, 2): swaying one way, then the other
    gravity: Array  # (causes, dead and live)
    shares: Array | None  # by member, if they do not take the whole of it
    combinations: tuple[Combination, ...]
    is_elastic: bool = False  # so hinges have not formed


class Statics(ABC):
    """One design's forces, drifts and member ratios under the code's load cases. Arrays are by storey unless stated.

    With a `tree_pattern`, the columns also resist the lateral forces, in that pattern, that balance the fuses: the
    column tree of PBPD.
    """

    def __init__(self, system: Described, design: Design, model: FrameModel, tree_pattern: Array | None) -> None:
        self.design, self.model, self.basis = design, model, system.basis
        self._mechanism, self._rules, self._idealisation = system.mechanism, system.design_rules, system.idealisation
        self._measure, self._has_code_forces = system.fuse_type.measure, system.problem.design.minimum_strength
        self.frame = condense(self._idealisation.linear_model(self.model))
        self.modes = natural_modes(self.frame if self.frame.model is self.model else condense(self.model))
        self._tree_pattern = tree_pattern
        period = float(self.modes.periods[0]) if self.modes else self.basis.period_cap
        self.strength_forces, self.drift_forces = self.basis.analysed_forces(
            self.frame, period, not self._mechanism.racks
        )

        self.drift_causes = self.frame.lateral_causes(self.drift_forces.storey_forces)
        self.elastic_drift = np.maximum(np.abs(self.frame.drift @ (self.frame.displacement @ self.drift_causes)), 1e-12)
        shears = self.drift_forces.storey_shears
        self.stability = self.basis.stability(self.model.storey_gravity, self.elastic_drift, shears)
        self.amplifier = self.basis.amplifier(self.stability, self.frame, self.drift_forces)

    @cached_property
    def storey_stiffness(self) -> Array:
        """Storey shear over sway, under the code's forces."""
        return self.drift_forces.storey_shears / (self.elastic_drift * self.model.storey_heights)

    @cached_property
    @abstractmethod
    def members(self) -> MemberIndex:
        """Which of the model's members belong to each part."""

    @cached_property
    @abstractmethod
    def strengths(self) -> FuseStrengths:
        """The strengths of the fuses."""

    @property
    def stability_limit(self) -> Array:
        """The greatest stability coefficient that the code allows."""
        return self.basis.stability_limit(self.strength_forces.storey_shears / self.strengths.storey)

    @property
    def design_drift(self) -> Array:
        """The code's design drift ratio, amplified for P-delta."""
        return self.basis.drift_amplification * self._amplified_drift

    @property
    def design_rotation(self) -> Array:
        """The fuses' rotation under the inelastic part of the design drift; or their stroke under all of it."""
        if not self._mechanism.racks:
            return self.basis.drift_amplification * self._elastic_strokes
        if self._measure == STROKE:
            return self._mechanism.kinematic_ratios * self.design_drift
        return self._mechanism.kinematic_ratios * (self.design_drift - self._amplified_drift)

    @property
    def _amplified_drift(self) -> Array:
        return self.elastic_drift * self.amplifier

    @cached_property
    def _design_shears(self) -> Array:
        return self.strength_forces.storey_shears * self.amplifier * self.basis.redundancy

    @cached_property
    def _lateral_causes(self) -> Array:
        forces = self._design_shears.copy()
        forces[:-1] -= self._design_shears[1:]
        return self.frame.lateral_causes(forces)

    def _gravity_shears(self, combinations: Sequence[Combination]) -> Array:
        """The size of each fuse's force under gravity, as (fuses, combinations)."""
        shears = self.model.fuse_shear @ self.frame.spring_force @ self.gravity_causes
        return np.abs(shears @ gravity_factors(combinations))

    def _greatest_by_storey(self, by_fuse: Array, least: float = 0.0) -> Array:
        """Each storey's greatest value, from (fuses, combinations)."""
        forces = np.full(len(self.model.floors), least)
        np.maximum.at(forces, [storey for storey, _ in self.model.fuses], by_fuse.max(axis=1))
        return forces

    @cached_property
    def gravity_fuse_forces(self) -> Array:
        """The greatest fuse force under factored gravity alone."""
        return self._greatest_by_storey(self._gravity_shears(self.basis.gravity_combinations))

    @cached_property
    def analysed_fuse_forces(self) -> Array:
        """The greatest fuse force under the code's forces with gravity."""
        combinations = self.basis.seismic_combinations
        lateral = np.abs(self.model.fuse_shear @ self.frame.spring_force @ self._lateral_causes)
        by_fuse = np.outer(lateral, [each.quake for each in combinations]) + self._gravity_shears(combinations)
        return self._greatest_by_storey(by_fuse, least=1e-9)

    @cached_property
    def fuse_demands(self) -> Array:
        """The force that a fuse is designed for: as analysed, or from the whole storey shear if no frame shares it."""
        factor = max(combination.quake for combination in self.basis.seismic_combinations)
        whole = factor * self._design_shears * self._mechanism.fuse_force_ratios
        return np.maximum(whole * self._rules.fuses_take_all_shear, self.analysed_fuse_forces)

    @cached_property
    def overstrengths(self) -> Array:
        """The code's overstrength, Omega."""
        return self.strengths.overstrength / self.analysed_fuse_forces

    @cached_property
    def gravity_causes(self) -> Array:
        """The causes of dead load and of live load in the elastic cases, as (causes, 2)."""
        return self._idealisation.gravity_causes(self.frame)

    def _elastic_action(self, kind: str, causes: Array, combinations: tuple[Combination, ...]) -> _Action:
        both_ways = self._idealisation.both_ways(self, causes)
        return _Action(kind, both_ways, self.gravity_causes, None, combinations, is_elastic=True)

    @cached_property
    def _actions(self) -> list[_Action]:
        rules, code, actions = self._rules, self.basis, list[_Action]()
        if code.capacity_factor and self._has_code_forces and not rules.always_designs_for_mechanism:
            least = float(self.overstrengths.min())
            factor = rules.capacity_multiple(least) if rules.capacity_multiple else code_capacity_multiple(code, least)
            for causes in self._idealisation.capacity_causes(self, self._lateral_causes):
                actions.append(self._elastic_action(CAPACITY_CASE, factor * causes, code.capacity_combinations))
        if not actions or self._tree_pattern is not None:
            actions += self._mechanism_actions()
        if self._has_code_forces:
            actions.append(self._elastic_action(ELF_CASE, self._lateral_causes, code.seismic_combinations))
        return actions

    def _mechanism_actions(self) -> list[_Action]:
        shares, frame, beside = self.members.capacity_shares, self.frame, self.basis.capacity_combinations
        hardened = hardened_forces(self.model, np.sign(frame.spring_force @ self._lateral_causes))
        elastic = self.gravity_causes

        def mechanism(forces: Array, also_yielding: Sequence[int] = ()) -> _Action:
            # A spring that has yielded carries that force and no more, so its gravity force goes elsewhere.
            wanted = np.concatenate([forces, -frame.spring_force @ elastic], axis=1)
            causes = mechanism_causes(frame, wanted, None, also_yielding)
            return _Action(CAPACITY_CASE, causes[:, :2], elastic + causes[:, 2:], shares, beside)

        actions = [mechanism(forces) for forces in self._idealisation.mechanism_forces(self, hardened)]
        if overloaded := overloaded_springs(frame, actions[0].causes):
            yield_forces = np.array([[self.model.springs[index].law.yield_force] for index in overloaded])
            capped = hardened.copy()
            capped[overloaded] = yield_forces * np.sign(frame.spring_force[overloaded] @ actions[0].causes)
            actions.append(mechanism(capped, overloaded))
        if (pattern := self._tree_pattern) is not None and self._mechanism.racks:
            needed = np.cumsum(pattern[::-1])[::-1] * self._mechanism.fuse_force_ratios
            causes = mechanism_causes(frame, tree_forces(self.model, hardened, needed), pattern)
            actions.append(_Action(CAPACITY_CASE, causes, elastic, shares * self.members.is_column, beside))
        return actions

    @cached_property
    def cases(self) -> LoadCases:
        """The load cases, which are the columns of `demands`."""
        actions = tuple([(action.kind, action.combinations) for action in self._actions])
        return load_cases(self.basis.gravity_combinations, actions)

    @property
    def case_kinds(self) -> NDArray[np.str_]:
        """The kind of each load case: gravity, the code's seismic forces, or capacity design."""
        return self.cases.kinds

    def _factored(self, unit_forces: Array, *, by_member: bool) -> Array:
        """The forces in each load case, as (pieces, forces, load cases), from those of unit causes."""
        pieces, forces, count = unit_forces.shape
        causes = [self.gravity_causes, *(each for a in self._actions for each in (a.causes, a.gravity))]
        basic = unit_forces.reshape(-1, count) @ np.concatenate(causes, axis=1)
        for index, action in enumerate(self._actions):
            if by_member and action.shares is not None:
                basic[:, 2 + 4 * index : 4 + 4 * index] *= action.shares.repeat(forces)[:, None]
        return (basic @ self.cases.factors).reshape(pieces, forces, -1)

    @cached_property
    def factored_forces(self) -> tuple[Array, Array]:
        """The members' tension and end moments as (members, 3, load cases), and their wL^2/8 as (members, cases)."""
        return self._factored(self.frame.member_force, by_member=True), self.model.span_moments.T @ self.cases.gravity

    @property
    def factored_spring_forces(self) -> Array:
        """The springs' forces, as (springs, load cases)."""
        return self._factored(self.frame.spring_force[:, None], by_member=False)[:, 0]

    @cached_property
    def demands(self) -> MemberDemands:
        """The factored forces that the members are checked for."""
        forces, span_moment = self.factored_forces
        axial, start, end = forces.transpose(1, 0, 2).copy()
        shear = largest_shear(start, end, span_moment, self.model.lengths[:, None])
        if self.frame.model.layout.has_hinges:
            start, end = map(self._counted, (start, end), self.frame.model.counted_ends == 0)
        factor = np.where(self.cases.is_capacity, 1.0, self.members.expected_yield_ratios[:, None])
        return MemberDemands(axial, start, end, span_moment, shear, factor)

    def _counted(self, moments: Array, is_hinged: NDArray[np.bool_]) -> Array:
        """The end moments to check. At an intended hinge, capacity design gives the code's own moment, or none."""
        moments, first = moments.copy(), len(self.basis.gravity_combinations)
        for action in self._actions:
            count = 2 * len(action.combinations)
            if action.kind == CAPACITY_CASE:
                moments[is_hinged, first : first + count] = moments[is_hinged, -count:] if action.is_elastic else 0.0
            first += count
        return moments

    @cached_property
    def _elastic_strokes(self) -> Array:
        model, forces = self.frame.model, (self.frame.spring_force @ self.drift_causes)[None]
        return np.abs(model.by_storey(model.spring_demands(forces / model.spring_stiffnesses, forces)))[0]

    def drifts_at(self, strokes: Array | float) -> Array:
        """The drift at which each storey's fuses reach a stroke, with its members loaded by their strength."""
        ratios, in_fuses = self._mechanism.kinematic_ratios, self._elastic_strokes
        in_members = np.maximum(self.elastic_drift - in_fuses / ratios, 0.0) * self._mechanism.racks
        return strokes / ratios + in_members * self.strengths.storey / self.drift_forces.storey_shears

    @cached_property
    def _member_strengths(self) -> Array:
        """The members' design strengths, as (Strength fields, members)."""
        return self.model.strength_table().T

    @cached_property
    def _beam_column_forces(self) -> BeamColumnForces:
        return BeamColumnForces.of(*self.demands[:4])

    @cached_property
    def _shear(self) -> Array:
        """Each member's greatest shear, with its `strength_factor`."""
        return (self.demands.strength_factor * self.demands.shear).max(axis=1)

    @cached_property
    def interaction(self) -> Array:
        """The ratio for axial force and bending, as (members, load cases)."""
        factor = self.demands.strength_factor
        return factor * self._beam_column_forces.ratio(
            self._member_strengths[:, :, None].repeat(factor.shape[1], axis=2)
        )

    @cached_property
    def shear_ratio(self) -> Array:
        """Each member's greatest shear over its strength."""
        return self._shear / self._member_strengths[_SHEAR]

    @cached_property
    def _stacked_forces(self) -> Array:
        return np.array([*self._beam_column_forces, self.demands.strength_factor])[..., None]

    def would_carry(self, members: NDArray[np.int64], strengths: Array) -> NDArray[np.bool_]:
        """Which of the (Strength fields, members, options) carry the forces that these members have now."""
        *forces, factor = self._stacked_forces.take(members, axis=1)
        interaction = factor * BeamColumnForces(*forces).ratio(strengths[:, :, None])
        shear_ratio = self._shear[members, None] / strengths[_SHEAR]
        return np.maximum(interaction.max(axis=1), shear_ratio).max(axis=0, initial=0) <= 1

    @cached_property
    def compression(self) -> Array:
        """Each member's greatest compression."""
        return np.maximum(-self.demands.axial.min(axis=1), 0.0)

    @cached_property
    def seismic_axial(self) -> Array:
        """Each member's greatest tension or compression, in any case with an earthquake."""
        return np.abs(self.demands.axial[:, self.case_kinds != GRAVITY_CASE]).max(axis=1)

    def code_axial(self, part: Part) -> float:
        """The greatest tension or compression in a part, outside capacity design."""
        return float(np.abs(self.demands.axial[self.members.of_part[part]][:, ~self.cases.is_capacity]).max())
