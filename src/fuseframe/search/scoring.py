"""From an assessment to what the store keeps of it."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from fuseframe.assessment.assessment import Assessment
from fuseframe.codes.check import Check
from fuseframe.problem import objectives
from fuseframe.search.surrogate import families
from fuseframe.sizing.analysis import member_index
from fuseframe.sizing.stiffening import drift_excess
from fuseframe.sizing.system import System
from fuseframe.store.run_store import Evaluation
from fuseframe.units import Array

_HIGHEST_RATIO = 1e3  # so that JSON can hold it


def evaluation_of(design: str, assessment: Assessment) -> Evaluation:
    """The objectives, violation and ratios of the design with this key."""
    governing, search = assessment.governing, assessment.analysis.system.problem.search
    return Evaluation(
        design=design,
        weight_kg=assessment.analysis.model.mass,
        utilization=assessment.utilization,
        violation=assessment.violation,
        governing=governing.label,
        governing_ratio=governing.ratio,
        governing_check={"role": governing.role, "storey": governing.storey, "rule": governing.rule},
        storey_utilization=_rounded(np.max([level.storey_utilization() for level in assessment.levels], axis=0)),
        group_force_ratios=_rounded(group_force_ratios(assessment)),
        other_ratios={family: _rounded(ratios) for family, ratios in _other_ratios(assessment).items()},
        objectives={name: _measure(name, assessment) for name in search.objectives if name not in objectives.USUAL},
    )


def cautious_fields(usual: Evaluation, cautious: Evaluation) -> dict[str, Any]:
    """The worse of two evaluations in each respect, so that a design passes cautiously only if it passes both."""

    def worse(first: list[float], second: list[float]) -> list[float]:
        return list(map(max, first, second))

    return {
        "utilization": float(np.fmin(np.maximum(usual.utilization, cautious.utilization), _HIGHEST_RATIO)),
        "violation": float(np.fmin(np.maximum(usual.violation, cautious.violation), _HIGHEST_RATIO)),
        "storey_utilization": worse(usual.storey_utilization, cautious.storey_utilization),
        "group_force_ratios": worse(usual.group_force_ratios, cautious.group_force_ratios),
        "other_ratios": {name: worse(own, cautious.other_ratios[name]) for name, own in usual.other_ratios.items()},
    }


def group_force_ratios(assessment: Assessment) -> Array:
    """Each group's worst ratio of peak force to strength."""
    members = np.max([level.member_ratios for level in assessment.levels], axis=(0, 1))
    return _by_group(assessment.analysis.system, members)


def _by_group(system: System, members: Array) -> Array:
    index = member_index(system)
    return np.array([members[index.of_group(group)].max(initial=0) for group in system.groups])


def _rounded(ratios: Array) -> list[float]:
    return list(np.fmin(ratios, _HIGHEST_RATIO).round(3).tolist())


def _other_ratios(assessment: Assessment) -> dict[str, Array]:
    analysis, system = assessment.analysis, assessment.analysis.system
    ratios = {
        families.NEARNESS: np.max([level.deciding_nearness for level in assessment.levels], axis=0),
        families.CODE: _by_group(system, np.maximum(analysis.interaction.max(axis=1), analysis.shear_ratio)),
        families.STIFFNESS: drift_excess(analysis),
    }
    if system.problem.design.minimum_strength:
        ratios[families.STRENGTH] = analysis.fuse_demands / analysis.strengths.design
    if hinges := [check for level in assessment.levels for check in level.hinge_checks]:
        ratios[families.HINGES] = _by_storey(hinges, system.storeys)
    if rules := system.frame_checks(analysis):
        ratios[families.RULES] = _by_storey(rules, system.storeys)
    return ratios


def _by_storey(checks: Iterable[Check], storeys: int) -> Array:
    """The worst ratio in each storey. A check of the whole frame counts at the ground storey."""
    ratios = np.zeros(storeys)
    for check in checks:
        storey = check.storey - 1 if check.storey and check.storey <= storeys else 0
        ratios[storey] = max(ratios[storey], check.ratio)
    return ratios


def _measure(name: str, assessment: Assessment) -> float:
    analysis = assessment.analysis
    if name == objectives.SECTIONS:
        return analysis.design.distinct_sections
    if name in objectives.COST_OBJECTIVES:
        return float(getattr(analysis.system.problem.search, name).total(analysis.model.mass_by_role))
    level = next(each for each in assessment.levels if each.name == analysis.system.problem.design_level)
    values = level.peaks.acceleration if name == objectives.ACCELERATION else level.by_record[name]
    return float(np.fmin(level.typical(values).max(), _HIGHEST_RATIO))
