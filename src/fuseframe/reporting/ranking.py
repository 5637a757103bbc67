"""Whether several systems' weights may be ranked, and the words for it."""

from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from fuseframe.assessment.suite import Suite
from fuseframe.assessment.verdict import VerdictState
from fuseframe.reporting.verdict_words import describe_incomplete
from fuseframe.reporting.wording import count_of, describe_bays, listed
from fuseframe.results.choose import (
    INCOMPLETE,
    STATUSES,
    VERIFIED,
    Choice,
)
from fuseframe.results.optimize import RecommendedDesign
from fuseframe.sizing.analysis import CodeAnalysis
from fuseframe.sizing.system import System
from fuseframe.units import UnitSystem, show

_CLOSE = 0.05  # a gap in weight that a search's luck may explain (assumed)


def status_of(best: RecommendedDesign) -> str:
    """The status of a choice or of a study's case, from its run's design."""
    return STATUSES[best.verdict_state or VerdictState.NEAREST_MISS]


def unlike(choices: Mapping[str, Choice], systems: Mapping[str, System], units: UnitSystem) -> list[str]:
    """Why the weights of these choices do not stand for the same part of the building."""
    scopes = {name: choice.scope for name, choice in choices.items() if choice.scope}
    reasons = []
    if len({_rounded(sorted(scope.bays_m)) for scope in scopes.values()}) > 1:
        spans = "; ".join(f"{name}, {describe_bays(scope.bays_m, units)}" for name, scope in scopes.items())
        reasons.append(
            f"The frames span different bays ({spans}). A wider frame's weight includes beams and columns that a "
            "narrower one leaves to the gravity framing."
        )
    elif len({_gravity(systems[name]) for name in scopes}) > 1:
        reasons.append(
            "The frames carry different gravity loads: they differ in tributary_width, adjacent_bay or wall_load. "
            "What one does not carry is left to framing that is not weighed."
        )
    if len(scopes) > 1:
        reasons += [
            f"{name} leans on a {listed(scope.leans_on)} that its weight leaves out."
            for name, scope in scopes.items()
            if scope.leans_on
        ]
    return reasons


def _rounded(values: Iterable[float]) -> tuple[float, ...]:
    """Values rounded so that 20 ft and 6.1 m are the same bay."""
    return tuple(round(float(value), 2) for value in values)


def _gravity(system: System) -> tuple[float, ...]:
    inputs = system.inputs
    walls = np.divide(inputs.wall_load or (0.0,) * system.storeys, 1e3)
    return _rounded([*inputs.tributary_width, *sorted(inputs.overhangs), *walls])


def uneven_targets(analyses: Mapping[str, CodeAnalysis]) -> Iterator[str]:
    """A warning for each choice whose fuses have no target and no limit of their own, where others have a target."""
    targeted = [
        name
        for name, analysis in analyses.items()
        if any(level.rotation or level.stroke for level in analysis.system.problem.targets.values())
    ]
    for name, analysis in analyses.items():
        if targeted and name not in targeted and np.isinf(analysis.model.design_limits).all():
            measure = analysis.system.fuse_type.measure
            yield f"{name} has no {measure.key} target, which may favour it over {listed(targeted)}."


def ranking(choices: Mapping[str, Choice], systems: Mapping[str, System], units: UnitSystem) -> tuple[str | None, str]:
    """The lightest verified choice, if it is fair to name one, and the verdict."""
    verified = {name: choice for name, choice in choices.items() if choice.status == VERIFIED}
    rivals = verified or {name: choice for name, choice in choices.items() if choice.accepted}
    others = ", ".join(f"{name} ({choice.status})" for name, choice in choices.items() if name not in rivals)
    aside = f" Set aside: {others}." if others else ""
    if lost := [name for name, choice in choices.items() if choice.status == INCOMPLETE]:
        return None, f"INCOMPLETE, so not ranked. {describe_incomplete(lost)}"
    if not rivals:
        return None, f"NO SYSTEM has a design that passes: {others}."
    designs = {name: each.optimized.recommended for name, each in rivals.items() if each.optimized}
    motions = " on generated motions only" * next(iter(designs.values())).on_search.generated_motions
    if unlike(rivals, systems, units):
        return None, (
            f"NOT RANKED. The weights of {listed(list(rivals))} cover different things. Their designs meet the "
            f"targets, and are {f'verified{motions}' if verified else 'not verified'}.{aside}"
        )
    weights = {name: show(design.weight_kg, "weight", units) for name, design in designs.items()}
    if not verified:
        met_by = listed([f"{name} at {weight}" for name, weight in weights.items()])
        return None, (
            f"NOT VERIFIED, so not ranked. On the fast engine alone, the targets are met by {met_by}. Verification "
            f"may call for heavier designs.{aside}"
        )
    first, *rest = sorted(designs, key=lambda name: designs[name].weight_kg)
    if not rest:
        return first, f"One design is verified{motions}: {first}, at {weights[first]} a frame.{aside}"
    gap = 1 - designs[first].weight_kg / designs[rest[0]].weight_kg
    luck = " So small a gap may change with the seed or the budget." * (gap < _CLOSE)
    return first, (
        f"Of the {len(rivals)} designs that are verified{motions}, {first} is the lightest: {weights[first]} a frame, "
        f"{gap:.1%} under {rest[0]}.{luck} Lightest need not be cheapest.{aside}"
    )


def describe_records(suite: Suite | None) -> str:
    if suite is None:
        return "No records were run."
    sets = listed([count_of(len(each.records), f"{name} record") for name, each in suite.sets.items()])
    same = f"Every system met the same {sets}{', all generated' * suite.generated}, at the same scales and time steps."
    if suite.period_range is None:
        return same
    low, high = suite.period_range
    return f"{same} They are scaled for T = {suite.period_words}, over {low:.2f} to {high:.2f} s."
