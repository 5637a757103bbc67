"""Uniform-damage resizing: strengthen the storeys that work hardest, weaken the rest, and repeat."""

import math

import numpy as np

from fuseframe.problem.design import Design
from fuseframe.search.evaluator import Evaluator
from fuseframe.store.run_store import Evaluation
from fuseframe.systems.genome import RESERVE_STEP, Genes, Genome
from fuseframe.units import Array

_GOALS = (1.0, 0.93, 0.85, 0.72)  # of utilization
_ROUNDS = 30
_EXPONENT = 0.12
_STEPS_PER_OVERLOAD = 15
_IDLE_RATIO = 0.85  # of peak force, below which a group gives a step back


def resize(genome: Genome, evaluator: Evaluator, start: Genes, strengths: Array) -> list[Genes]:
    """The genes of every frame on the way, from the genes and the fuse strengths of a first frame."""
    trails = [(start, strengths)] * len(_GOALS)
    visited: list[Genes] = []
    for _ in range(_ROUNDS):
        genes = [trail[0] for trail in trails]
        visited += genes
        evaluations = evaluator.of_genes("resizing", genes)
        trails = [
            _next(genome, *trail, each, goal) for trail, each, goal in zip(trails, evaluations, _GOALS, strict=True)
        ]
    return visited


def _next(genome: Genome, genes: Genes, strengths: Array, evaluation: Evaluation, goal: float) -> tuple[Genes, Array]:
    sizer, forces = genome.sizer, evaluation.group_force_ratios
    built = sizer.system.fuse_strengths(Design.from_key(evaluation.design))
    # The wanted strength is kept between rounds, so that small changes add up to a change of section.
    factors = np.clip(np.array(evaluation.storey_utilization) / goal, 0.3, 4.0) ** _EXPONENT
    strengths = np.clip(strengths * factors, 0.7 * built, 1.3 * built)
    reserves = [
        _stepped(genes[genome.reserves][i], forces[group], 1 / math.log(RESERVE_STEP))
        for i, group in enumerate(sizer.fuses)
    ]
    steps = [
        _stepped(genes[genome.steps][i], forces[group], _STEPS_PER_OVERLOAD) for i, group in enumerate(sizer.others)
    ]
    return tuple(np.clip([*sizer.fuses_for(strengths), *reserves, *steps], 0, genome.upper).tolist()), strengths


def _stepped(gene: int, force_ratio: float, steps_per_overload: float) -> int:
    if force_ratio >= 1:
        return gene + 1 + int(steps_per_overload * math.log(min(force_ratio, 1.5)))
    return gene - (force_ratio < _IDLE_RATIO)
