"""The linear analyses that the code asks for: gravity, equivalent lateral forces and capacity design."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fuseframe.codes import asce7
from fuseframe.codes.check import Check
from fuseframe.engines.linear import condense
from fuseframe.engines.modes import natural_modes
from fuseframe.model.strength import BeamColumnForces, Strength, largest_shear
from fuseframe.problem.design import Design
from fuseframe.problem.measures import STROKE
from fuseframe.sizing.capacity import hardened_forces, mechanism_causes, overloaded_springs, tree_forces
from fuseframe.sizing.load_cases import CAPACITY_CASE, ELF_CASE, GRAVITY_CASE, LoadCases, gravity_factors, load_cases
from fuseframe.sizing.parts import Part
from fuseframe.sizing.system import System
from fuseframe.units import Array

_SHEAR = Strength._fields.index("shear")


class MemberDemands(NamedTuple):
    """Factored forces, as (members, load cases)."""

    axial: Array
    start: Array
    end: Array
    span_moment: Array
    shear: Array
    strength_factor: Array  # Ry, where a strength at Ry*Fy meets a case that must be met at Fy

    def of(self, members: NDArray[np.int64]) -> "MemberDemands":
        return MemberDemands(*[forces.take(members, axis=0) for forces in self])


class _Action(NamedTuple):
    kind: str
    causes: Array  # (causes, 2): swaying one way, then the other
    gravity: Array  # (causes, dead and live)
    shares: Array | None  # by member, if they do not take the whole of it
    combinations: tuple[asce7.Combination, ...]
    is_elastic: bool = False  # so hinges have not formed


class CodeAnalysis:
    """With a `tree_pattern`, the columns also resist the lateral forces, in that pattern, that balance the fuses."""

    def __init__(self, system: System, design: Design, tree_pattern: Array | None = None) -> None:
        system = system.variant(design.frame)
        self.system, self.design = system, design
        self.model = system.build_model(design)
        self.frame = condense(system.linear_model(self.model))
        self.modes = natural_modes(self.frame if self.frame.model is self.model else condense(self.model))
        self._tree_pattern = tree_pattern
        period = float(self.modes.periods[0]) if self.modes else system.elf.period_cap
        self.strength_forces, self.drift_forces = system.elf.analysed_forces(self.frame, period, not system.racks)

        self.drift_causes = self.frame.lateral_causes(self.drift_forces.storey_forces)
        self.elastic_drift = np.maximum(np.abs(self.frame.drift @ (self.frame.displacement @ self.drift_causes)), 1e-12)
        shears = self.drift_forces.storey_shears
        self.stability = system.elf.stability(self.model.storey_gravity, self.elastic_drift, shears)
        self.amplifier = system.elf.amplifier(self.stability, self.frame, self.drift_forces)

    @cached_property
    def storey_stiffness(self) -> Array:
        return self.drift_forces.storey_shears / (self.elastic_drift * self.model.storey_heights)

    @cached_property
    def storey_strengths(self) -> Array:
        return self.system.storey_strengths(self.design)

    @property
    def stability_limit(self) -> Array:
        return self.system.elf.stability_limit(self.strength_forces.storey_shears / self.storey_strengths)

    @property
    def design_drift(self) -> Array:
        """Amplified for P-delta."""
        return self.system.elf.drift_amplification * self._amplified_drift

    @property
    def design_rotation(self) -> Array:
        """The fuses' rotation under the inelastic part of the design drift; or their stroke under all of it."""
        if not self.system.racks:
            return self.system.elf.drift_amplification * self._elastic_strokes
        if self.system.measure == STROKE:
            return self.system.kinematic_ratios * self.design_drift
        return self.system.kinematic_ratios * (self.design_drift - self._amplified_drift)

    @property
    def _amplified_drift(self) -> Array:
        return self.elastic_drift * self.amplifier

    @cached_property
    def _design_shears(self) -> Array:
        return self.strength_forces.storey_shears * self.amplifier * self.system.elf.redundancy

    @cached_property
    def _lateral_causes(self) -> Array:
        forces = self._design_shears.copy()
        forces[:-1] -= self._design_shears[1:]
        return self.frame.lateral_causes(forces)

    def gravity_shears(self, combinations: Sequence[asce7.Combination]) -> Array:
        """(fuses, combinations), as sizes."""
        shears = self.model.fuse_shear @ self.frame.spring_force @ self._elastic_gravity
        return np.abs(shears @ gravity_factors(combinations))

    def _greatest_by_storey(self, by_fuse: Array, least: float = 0.0) -> Array:
        """From (fuses, combinations)."""
        forces = np.full(self.system.storeys, least)
        np.maximum.at(forces, [storey for storey, _ in self.model.fuses], by_fuse.max(axis=1))
        return forces

    @cached_property
    def gravity_fuse_forces(self) -> Array:
        """Each storey's greatest, under factored gravity alone."""
        return self._greatest_by_storey(self.gravity_shears(self.system.elf.gravity_combinations))

    @cached_property
    def analysed_fuse_forces(self) -> Array:
        """Each storey's greatest, under the code's forces with gravity."""
        combinations = self.system.elf.seismic_combinations
        lateral = np.abs(self.model.fuse_shear @ self.frame.spring_force @ self._lateral_causes)
        by_fuse = np.outer(lateral, [each.quake for each in combinations]) + self.gravity_shears(combinations)
        return self._greatest_by_storey(by_fuse, least=1e-9)

    @cached_property
    def fuse_demands(self) -> Array:
        """The analysed force; and, if no other frame helps, no less than the whole storey shear gives."""
        factor = max(combination.quake for combination in self.system.elf.seismic_combinations)
        whole = factor * self._design_shears * self.system.fuse_force_ratios
        return np.maximum(whole * self.system.fuses_take_all_shear, self.analysed_fuse_forces)

    @cached_property
    def design_strengths(self) -> Array:
        return self.system.design_strengths(self.design)

    @cached_property
    def overstrengths(self) -> Array:
        """The code's Omega, by storey."""
        forces = [self.system.overstrength_force(self.design.at(n), n) for n in range(self.system.storeys)]
        return np.array(forces) / self.analysed_fuse_forces

    @cached_property
    def fuse_checks(self) -> list[Check]:
        return self.system.fuse_checks(self)

    @cached_property
    def _elastic_gravity(self) -> Array:
        return self.system.gravity_causes(self.frame)

    def _elastic_action(self, kind: str, causes: Array, combinations: tuple[asce7.Combination, ...]) -> _Action:
        both_ways = self.system.both_ways(self, causes)
        return _Action(kind, both_ways, self._elastic_gravity, None, combinations, is_elastic=True)

    @cached_property
    def _actions(self) -> list[_Action]:
        system, code, actions = self.system, self.system.elf, list[_Action]()
        has_code_forces = system.problem.design.minimum_strength
        if code.capacity_factor and has_code_forces and not system.always_designs_for_mechanism:
            factor = system.capacity_multiple(float(self.overstrengths.min()))
            for causes in system.capacity_causes(self, self._lateral_causes):
                actions.append(self._elastic_action(CAPACITY_CASE, factor * causes, code.capacity_combinations))
        if not actions or self._tree_pattern is not None:
            actions += self._mechanism_actions()
        if has_code_forces:
            actions.append(self._elastic_action(ELF_CASE, self._lateral_causes, code.seismic_combinations))
        return actions

    def _mechanism_actions(self) -> list[_Action]:
        system, frame, beside = self.system, self.frame, self.system.elf.capacity_combinations
        hardened = hardened_forces(self.model, np.sign(frame.spring_force @ self._lateral_causes))
        elastic = self._elastic_gravity

        def mechanism(forces: Array, also_yielding: Sequence[int] = ()) -> _Action:
            # A spring that has yielded carries that force and no more, so its gravity force goes elsewhere.
            wanted = np.concatenate([forces, -frame.spring_force @ elastic], axis=1)
            causes = mechanism_causes(frame, wanted, None, also_yielding)
            return _Action(CAPACITY_CASE, causes[:, :2], elastic + causes[:, 2:], system.capacity_shares, beside)

        actions = [mechanism(forces) for forces in system.mechanism_forces(self, hardened)]
        if overloaded := overloaded_springs(frame, actions[0].causes):
            yield_forces = np.array([[self.model.springs[index].law.yield_force] for index in overloaded])
            capped = hardened.copy()
            capped[overloaded] = yield_forces * np.sign(frame.spring_force[overloaded] @ actions[0].causes)
            actions.append(mechanism(capped, overloaded))
        if (pattern := self._tree_pattern) is not None and system.racks:
            needed = np.cumsum(pattern[::-1])[::-1] * system.fuse_force_ratios
            causes = mechanism_causes(frame, tree_forces(self.model, hardened, needed), pattern)
            actions.append(_Action(CAPACITY_CASE, causes, elastic, system.capacity_shares * system.is_column, beside))
        return actions

    @cached_property
    def cases(self) -> LoadCases:
        actions = tuple([(action.kind, action.combinations) for action in self._actions])
        return load_cases(self.system.elf.gravity_combinations, actions)

    @property
    def case_kinds(self) -> NDArray[np.str_]:
        """What each column of `demands` is for."""
        return self.cases.kinds

    def _factored(self, unit_forces: Array, *, by_member: bool) -> Array:
        """From (pieces, forces, causes) to (pieces, forces, load cases)."""
        pieces, forces, count = unit_forces.shape
        causes = [self._elastic_gravity, *(each for a in self._actions for each in (a.causes, a.gravity))]
        basic = unit_forces.reshape(-1, count) @ np.concatenate(causes, axis=1)
        for index, action in enumerate(self._actions):
            if by_member and action.shares is not None:
                basic[:, 2 + 4 * index : 4 + 4 * index] *= action.shares.repeat(forces)[:, None]
        return (basic @ self.cases.factors).reshape(pieces, forces, -1)

    @cached_property
    def factored_forces(self) -> tuple[Array, Array]:
        """(members, 3, load cases) tension and end moments, and (members, load cases) wL^2/8."""
        return self._factored(self.frame.member_force, by_member=True), self.model.span_moments.T @ self.cases.gravity

    @property
    def factored_spring_forces(self) -> Array:
        """(springs, load cases)."""
        return self._factored(self.frame.spring_force[:, None], by_member=False)[:, 0]

    @cached_property
    def demands(self) -> MemberDemands:
        forces, span_moment = self.factored_forces
        axial, start, end = forces.transpose(1, 0, 2).copy()
        shear = largest_shear(start, end, span_moment, self.model.lengths[:, None])
        if self.frame.model.layout.has_hinges:
            start, end = map(self._counted, (start, end), self.frame.model.counted_ends == 0)
        factor = np.where(self.cases.is_capacity, 1.0, self.system.expected_yield_ratios[:, None])
        return MemberDemands(axial, start, end, span_moment, shear, factor)

    def _counted(self, moments: Array, is_hinged: NDArray[np.bool_]) -> Array:
        """An intended hinge is not protected by capacity design. It keeps the code's own moment, or has formed."""
        moments, first = moments.copy(), len(self.system.elf.gravity_combinations)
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
        system, in_fuses = self.system, self._elastic_strokes
        in_members = np.maximum(self.elastic_drift - in_fuses / system.kinematic_ratios, 0.0) * system.racks
        return strokes / system.kinematic_ratios + in_members * self.storey_strengths / self.drift_forces.storey_shears

    @cached_property
    def _strengths(self) -> Array:
        """(Strength fields, members)."""
        return self.model.strength_table().T

    @cached_property
    def _beam_column_forces(self) -> BeamColumnForces:
        return BeamColumnForces.of(*self.demands[:4])

    @cached_property
    def _shear(self) -> Array:
        """By member: the greatest, with its `strength_factor`."""
        return (self.demands.strength_factor * self.demands.shear).max(axis=1)

    @cached_property
    def interaction(self) -> Array:
        """(members, load cases)."""
        factor = self.demands.strength_factor
        return factor * self._beam_column_forces.ratio(self._strengths[:, :, None].repeat(factor.shape[1], axis=2))

    @cached_property
    def shear_ratio(self) -> Array:
        """By member."""
        return self._shear / self._strengths[_SHEAR]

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
        """By member."""
        return np.maximum(-self.demands.axial.min(axis=1), 0.0)

    @cached_property
    def seismic_axial(self) -> Array:
        """By member: the greatest tension or compression, in any case with an earthquake."""
        return np.abs(self.demands.axial[:, self.case_kinds != GRAVITY_CASE]).max(axis=1)

    def code_axial(self, part: Part) -> float:
        """The greatest tension or compression in a part, outside capacity design."""
        return float(np.abs(self.demands.axial[self.system.members_of[part]][:, ~self.cases.is_capacity]).max())
