"""For resizing by rule: integers that decode into a frame that already passes the code.

In order: each fuse group's index in its catalogue; a reserve for the members beside each fuse group; and for every
other group, how many adequate sections it stands above the lightest.
"""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from fuseframe.sizing.merging import with_few_sections
from fuseframe.sizing.sizer import Frame, Sizer
from fuseframe.sizing.space import Genes
from fuseframe.sizing.statics import CodeAnalysis

RESERVE_STEP = 1.04
_MOST_RESERVE = 10
_MOST_STEPS = 24


class Genome:
    def __init__(self, sizer: Sizer) -> None:
        self.sizer = sizer
        count = len(sizer.fuses)
        self.fuses, self.reserves, self.steps = slice(0, count), slice(count, 2 * count), slice(2 * count, None)
        self.upper: NDArray[np.int64] = np.array(
            [sizer.ladders[index].top for index in sizer.fuses]
            + [_MOST_RESERVE * bool(sizer.relievers[index]) for index in sizer.fuses]
            + [_MOST_STEPS] * len(sizer.others)
        )
        self._strong_frame = lru_cache(maxsize=128)(self._size_for_strength)

    def decode(self, genes: Genes) -> CodeAnalysis:
        base = self._strong_frame(genes[self.fuses], genes[self.reserves])
        rungs = list(base.rungs)
        for index, steps in zip(self.sizer.others, genes[self.steps], strict=True):
            if steps:
                rungs[index] = [rungs[index], *self._steps_up(base, index, steps)][-1]
        return with_few_sections(self.sizer, self.sizer.finished(base, rungs)).analysis

    def encode(self, rungs: Sequence[int]) -> Genes:
        """Genes that decode into these rungs, or as near them as the repair allows."""
        fuses, reserves = tuple(rungs[index] for index in self.sizer.fuses), (0,) * len(self.sizer.fuses)
        base = self._strong_frame(fuses, reserves)
        steps = [
            sum(rung <= rungs[index] for rung in self._steps_up(base, index, _MOST_STEPS))
            for index in self.sizer.others
        ]
        return (*fuses, *reserves, *steps)

    def _size_for_strength(self, fuses: Genes, reserves: Genes) -> Frame:
        return self.sizer.strong_frame(fuses, [RESERVE_STEP**reserve for reserve in reserves])

    def _steps_up(self, base: Frame, index: int, count: int) -> list[int]:
        return self.sizer.ladders[index].adequate(
            base.analysis, base.rungs[index] + 1, count, base.least_inertia[index]
        )
