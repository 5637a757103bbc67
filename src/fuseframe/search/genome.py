"""For resizing by rule: integers that decode into a frame that already passes the code.

In order: each fuse group's section index; a reserve for the members beside each fuse group; and for every
other group, how many adequate sections it stands above the lightest.
"""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from fuseframe.sizing.analysis import CodeAnalysis
from fuseframe.sizing.merging import with_few_sections
from fuseframe.sizing.sizer import Frame, Sizer
from fuseframe.sizing.space import Genes

RESERVE_STEP = 1.04
_MOST_RESERVE = 10
_MOST_STEPS = 24


class Genome:
    """The encoding for one system. `fuses`, `reserves` and `steps` are the slices of its genes."""

    def __init__(self, sizer: Sizer) -> None:
        self.sizer = sizer
        count = len(sizer.fuses)
        self.fuses, self.reserves, self.steps = slice(0, count), slice(count, 2 * count), slice(2 * count, None)
        self.upper: NDArray[np.int64] = np.array(
            [sizer.section_lists[number].last for number in sizer.fuses]
            + [_MOST_RESERVE * bool(sizer.relievers[number]) for number in sizer.fuses]
            + [_MOST_STEPS] * len(sizer.others)
        )
        self._strong_frame = lru_cache(maxsize=128)(self._size_for_strength)

    def decode(self, genes: Genes) -> CodeAnalysis:
        """The frame that these genes give."""
        base = self._strong_frame(genes[self.fuses], genes[self.reserves])
        indices = list(base.indices)
        for number, steps in zip(self.sizer.others, genes[self.steps], strict=True):
            if steps:
                indices[number] = [indices[number], *self._steps_up(base, number, steps)][-1]
        return with_few_sections(self.sizer, self.sizer.finished(base, indices)).analysis

    def encode(self, indices: Sequence[int]) -> Genes:
        """The genes that decode into these section indices, or as near them as the repair allows."""
        fuses, reserves = tuple(indices[number] for number in self.sizer.fuses), (0,) * len(self.sizer.fuses)
        base = self._strong_frame(fuses, reserves)
        steps = [
            sum(index <= indices[number] for index in self._steps_up(base, number, _MOST_STEPS))
            for number in self.sizer.others
        ]
        return (*fuses, *reserves, *steps)

    def _size_for_strength(self, fuses: Genes, reserves: Genes) -> Frame:
        return self.sizer.strong_frame(fuses, [RESERVE_STEP**reserve for reserve in reserves])

    def _steps_up(self, base: Frame, number: int, count: int) -> list[int]:
        return self.sizer.section_lists[number].adequate(
            base.analysis, base.indices[number] + 1, count, base.least_inertia[number]
        )
