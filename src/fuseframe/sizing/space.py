"""All that a search may choose: a variant of the frame, and that variant's sections."""

import json
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from fuseframe.problem.design import Design
from fuseframe.sizing.analysis import CodeAnalysis
from fuseframe.sizing.merging import with_few_sections
from fuseframe.sizing.sizer import Sizer
from fuseframe.sizing.system import System
from fuseframe.sizing.variants import choices_of, search_variants

Genes = tuple[int, ...]


class Space:
    """The design space. Genes are a section index for each group, then the index of each variable's option."""

    def __init__(self, system: System) -> None:
        variants = search_variants(system)
        self.sizers = {options: Sizer(variant) for options, variant in variants.items()}
        self.own_options = next(options for options, variant in variants.items() if variant is system)
        self.group_count = len(system.groups)
        highest = np.max(
            [[section_list.last for section_list in sizer.section_lists] for sizer in self.sizers.values()], axis=0
        )
        self.upper: NDArray[np.int64] = np.append(highest, max(self.sizers)).astype(np.int64)

    def _read(self, genes: Genes) -> tuple[Sizer, list[int]]:
        sizer = self.sizers[genes[self.group_count :]]
        return sizer, [
            min(index, section_list.last) for index, section_list in zip(genes, sizer.section_lists, strict=False)
        ]

    def as_chosen(self, genes: Genes) -> Design:
        """The design that these genes give, before any repair."""
        sizer, indices = self._read(genes)
        return sizer.design(indices)

    def decode(self, genes: Genes) -> CodeAnalysis:
        """The design that these genes give, with sections raised until it passes the code."""
        sizer, indices = self._read(genes)
        return with_few_sections(sizer, sizer.repaired(indices)).analysis

    def genes_of(self, key: str) -> Genes:
        """The genes of the design with this key. Its sections must be in the groups' lists."""
        names = json.loads(key)
        options, lookups = self._lookups[json.dumps(names.pop("frame", {}), sort_keys=True)]
        indices = [
            lookup[tuple(names[role][group.storeys[0]] for role in (group.role, *group.companions))]
            for group, lookup in zip(self.sizers[options].system.groups, lookups, strict=True)
        ]
        return (*indices, *options)

    @cached_property
    def _lookups(self) -> dict[str, tuple[Genes, list[dict[tuple[str, ...], int]]]]:
        """By a variant's choices: its options, and for each group the section indices by the sections' names."""
        return {
            json.dumps(dict(choices_of(sizer.system)), sort_keys=True): (
                options,
                [
                    {
                        tuple(s.name for s in group.sections_at(index).values()): index
                        for index in range(len(group.sections))
                    }
                    for group in sizer.system.groups
                ],
            )
            for options, sizer in self.sizers.items()
        }
