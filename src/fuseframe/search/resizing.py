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
    """Chooses fuses by their weight with the members that relieve them: a light, deep link can need a huge brace."""

    def __init__(self, sizer: Sizer) -> None:
        self._section_lists = [sizer.section_lists[number] for number in sizer.fuses]
        self._costs: list[list[float]] = [[] for _ in sizer.fuses]
        for index in range(max(section_list.last for section_list in self._section_lists) + 1):
            fuses = [min(index, section_list.last) for section_list in self._section_lists]
            indices = dict(zip(sizer.fuses, fuses, strict=True))
            if any(sizer.relievers):
                indices = dict(enumerate(sizer.strong_frame(fuses, [_TYPICAL_RESERVE] * len(fuses)).indices))
            for costs, number in zip(self._costs, sizer.fuses, strict=True):
                costs.append(
                    sum(sizer.section_lists[group].mass[indices[group]] for group in (number, *sizer.relievers[number]))
                )

    def fuses_for(self, strengths: Array) -> list[int]:
        """A section index for each fuse group, from the nominal strength that each storey needs."""
        return [
            section_list.fuse_for(
                strengths[list(section_list.group.storeys)].max(), np.array(costs[: section_list.last + 1])
            )
            for section_list, costs in zip(self._section_lists, self._costs, strict=True)
        ]


def member_genes(genome: Genome, genes: Genes, force_ratios: Sequence[float], idle_ratio: float) -> Genes:
    """The genes after the fuses': raised for each group that is overloaded, and lowered for each that is idle."""
    sizer, after = genome.sizer, slice(genome.fuses.stop, None)
    ratios = np.array(force_ratios)[sizer.fuses + sizer.others]
    rates = [1 / math.log(RESERVE_STEP)] * len(sizer.fuses) + [_STEPS_PER_OVERLOAD] * len(sizer.others)
    rises = 1 + (rates * np.log(np.clip(ratios, 1, 1.5))).astype(int)
    changes = np.select([ratios >= 1, ratios < idle_ratio], [rises, -1], 0)
    return tuple(np.clip(genes[after] + changes, 0, genome.upper[after]).tolist())
