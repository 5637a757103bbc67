"""Strengthen a design as a whole until it passes, as an engineer would by hand: the fair baseline for a saving."""

import numpy as np

from fuseframe.assessment.assessment import assess_design
from fuseframe.assessment.suite import RecordSet
from fuseframe.assessment.verdict import Verdict
from fuseframe.codes.check import worst
from fuseframe.search.genome import Genome
from fuseframe.search.judge import Judge
from fuseframe.search.resizing import FuseChooser, member_genes
from fuseframe.search.scoring import group_force_ratios
from fuseframe.sizing.analysis import CodeAnalysis
from fuseframe.sizing.space import Genes
from fuseframe.units import Array

STEP, HIGHEST_FACTOR = 1.04, 4.0
_MEMBER_ROUNDS = 10
_HOPELESS = 1.25  # a miss of the targets that heavier members will not make good
_STEPS_BEYOND = 3  # past the first that passes: sections are discrete, so a stronger frame can be lighter


def strengthened(judge: Judge, check_set: RecordSet | None, strengths: Array) -> tuple[float, CodeAnalysis] | None:
    """The lightest frame found that passes as the optimum must, with the factor on its fuses' nominal `strengths`."""
    genome, found, tried = Genome(judge.sizer), list[tuple[float, CodeAnalysis]](), set[Genes]()
    choosers = (genome.sizer.fuses_for, FuseChooser(genome.sizer).fuses_for)
    for factor in (STEP ** np.arange(int(np.log(HIGHEST_FACTOR) / np.log(STEP)) + 1)).tolist():
        if found and factor > 1.001 * found[0][0] * STEP**_STEPS_BEYOND:
            break
        for fuses in (tuple(choose(factor * strengths)) for choose in choosers):
            genes = fuses + (0,) * (len(genome.upper) - len(fuses))
            if genes not in tried and (analysis := _with_members_upsized(judge, genome, check_set, genes)):
                found.append((factor, analysis))
            tried.add(genes)
    return min(found, key=lambda each: each[1].model.mass, default=None)


def _with_members_upsized(
    judge: Judge, genome: Genome, check_set: RecordSet | None, genes: Genes
) -> CodeAnalysis | None:
    """A frame with these fuses that passes once its overloaded members are made heavier, or None."""
    for _ in range(_MEMBER_ROUNDS):
        on_search = judge.assess(genome.decode(genes).design.key)
        on_check = assess_design(on_search.analysis, check_set) if check_set and on_search.meets_targets else None
        if Verdict(on_search.meets_targets, on_check.meets_targets if on_check else None).meets_targets:
            return on_search.analysis
        assessment = on_check or on_search
        raised = (
            *genes[genome.fuses],
            *member_genes(genome, genes, group_force_ratios(assessment).tolist(), idle_ratio=0),
        )
        if raised == genes or worst(assessment.target_checks).ratio > _HOPELESS:
            return None
        genes = raised
    return None
