"""All that a search may choose: a variant of the frame, and that variant's sections."""

import json
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from fuseframe.problem.design import Design
from fuseframe.sizing.merging import with_few_sections
from fuseframe.sizing.sizer import Sizer
from fuseframe.sizing.statics import CodeAnalysis
from fuseframe.sizing.system import System

Genes = tuple[int, ...]


class Space:
    """Genes are a rung of each group's ladder, then the place of each variable among its options."""

    def __init__(self, system: System) -> None:
        self.sizers = {places: Sizer(variant) for places, variant in system.variants.items()}
        self.own_places = next(places for places, variant in system.variants.items() if variant is system)
        self.group_count = len(system.groups)
        highest = np.max([[ladder.top for ladder in sizer.ladders] for sizer in self.sizers.values()], axis=0)
        self.upper: NDArray[np.int64] = np.append(highest, max(self.sizers)).astype(np.int64)

    def _read(self, genes: Genes) -> tuple[Sizer, list[int]]:
        sizer = self.sizers[genes[self.group_count :]]
        return sizer, [min(rung, ladder.top) for rung, ladder in zip(genes, sizer.ladders, strict=False)]

    def as_chosen(self, genes: Genes) -> Design:
        sizer, rungs = self._read(genes)
        return sizer.design(rungs)

    def decode(self, genes: Genes) -> CodeAnalysis:
        """With sections raised until the frame passes the code."""
        sizer, rungs = self._read(genes)
        return with_few_sections(sizer, sizer.repaired(rungs)).analysis

    def genes_of(self, key: str) -> Genes:
        """Of a design whose sections are on the ladders."""
        names = json.loads(key)
        places, lookups = self._lookups[json.dumps(names.pop("frame", {}), sort_keys=True)]
        rungs = [
            lookup[tuple(names[role][group.storeys[0]] for role in (group.role, *group.companions))]
            for group, lookup in zip(self.sizers[places].system.groups, lookups, strict=True)
        ]
        return (*rungs, *places)

    @cached_property
    def _lookups(self) -> dict[str, tuple[Genes, list[dict[tuple[str, ...], int]]]]:
        """By a variant's choices: its places, and for each group the rungs by their sections' names."""
        return {
            json.dumps(dict(sizer.system.choices), sort_keys=True): (
                places,
                [
                    {tuple(s.name for s in group.sections_at(rung).values()): rung for rung in range(len(group.ladder))}
                    for group in sizer.system.groups
                ],
            )
            for places, sizer in self.sizers.items()
        }
