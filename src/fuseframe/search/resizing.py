"""Resize by rule: choose fuses for given strengths, and step members up or down by their peak forces."""

import math
from collections.abc import Sequence

import numpy as np

from fuseframe.search.genome import RESERVE_STEP, Genome
from fuseframe.sizing.sizer import Sizer
from fuseframe.sizing.space import Genes
from fuseframe.units import Array

_STEPS_PER_OVERLOAD = 15
_TYPICAL_RESERVE = 1.3  # what the peak forces ask of the members beside a fuse


class FuseChooser:
    """Weighs a fuse together with the members that must relieve it: a light, deep link can need a huge brace."""

    def __init__(self, sizer: Sizer) -> None:
        self._ladders = [sizer.ladders[index] for index in sizer.fuses]
        self._costs: list[list[float]] = [[] for _ in sizer.fuses]
        for rung in range(max(ladder.top for ladder in self._ladders) + 1):
            fuses = [min(rung, ladder.top) for ladder in self._ladders]
            rungs = dict(zip(sizer.fuses, fuses, strict=True))
            if any(sizer.relievers):
                rungs = dict(enumerate(sizer.strong_frame(fuses, [_TYPICAL_RESERVE] * len(fuses)).rungs))
            for costs, index in zip(self._costs, sizer.fuses, strict=True):
                costs.append(sum(sizer.ladders[group].mass[rungs[group]] for group in (index, *sizer.relievers[index])))

    def fuses_for(self, strengths: Array) -> list[int]:
        return [
            ladder.fuse_for(strengths[list(ladder.group.storeys)].max(), np.array(costs[: ladder.top + 1]))
            for ladder, costs in zip(self._ladders, self._costs, strict=True)
        ]


def member_genes(genome: Genome, genes: Genes, force_ratios: Sequence[float], idle_ratio: float) -> Genes:
    """The genes after the fuses': raised for each group that is overloaded, and lowered for each that is idle."""
    sizer, after = genome.sizer, slice(genome.fuses.stop, None)
    ratios = np.array(force_ratios)[sizer.fuses + sizer.others]
    rates = [1 / math.log(RESERVE_STEP)] * len(sizer.fuses) + [_STEPS_PER_OVERLOAD] * len(sizer.others)
    rises = 1 + (rates * np.log(np.clip(ratios, 1, 1.5))).astype(int)
    changes = np.select([ratios >= 1, ratios < idle_ratio], [rises, -1], 0)
    return tuple(np.clip(genes[after] + changes, 0, genome.upper[after]).tolist())
