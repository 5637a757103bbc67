"""Which of a model's members belong to each part and group. It is the same for every design of a system."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from fuseframe.basis.members import MemberRequirements
from fuseframe.codes.check import Part
from fuseframe.model.frame import FrameModel
from fuseframe.sizing.groups import SectionGroup
from fuseframe.units import Array


class MemberIndex:
    """Members are given by their positions in the model.

    Attributes:
        of_part: The members of each part.
        capacity_shares: By member, its share of the fuses' hardened forces.
        expected_yield_ratios: By member, the Ry in its strengths, or 1.
        is_column: By member, whether its role is a column's.
    """

    def __init__(
        self, model: FrameModel, groups: Sequence[SectionGroup], requirements: Mapping[Part, MemberRequirements]
    ) -> None:
        found: dict[Part, list[int]] = {}
        for index, member in enumerate(model.members):
            found.setdefault(Part(member.role, member.storey), []).append(index)
        self.of_part: Mapping[Part, NDArray[np.int64]] = {part: np.array(own) for part, own in found.items()}

        def by_member(value_of: Callable[[MemberRequirements], float]) -> Array:
            values = np.ones(len(model.members))
            for part, required in requirements.items():
                values[found[part]] = value_of(required)
            return values

        self.capacity_shares = by_member(lambda required: required.capacity_share)
        self.expected_yield_ratios = by_member(lambda required: required.expected_yield_ratio)
        columns = {group.role for group in groups if group.is_column}
        self.is_column: NDArray[np.bool_] = np.array([member.role in columns for member in model.members])
        self._checked = np.array([index for part in requirements for index in found[part]], dtype=np.int64)
        self._starts = np.cumsum([0, *(len(found[part]) for part in requirements)])[:-1]

    def of_group(self, group: SectionGroup) -> NDArray[np.int64]:
        """The members of a group's own role. A group of devices has none."""
        return np.array([index for part in group.parts for index in self.of_part.get(part, ())], dtype=np.int64)

    def greatest_by_part(self, by_member: Array) -> list[float]:
        """The greatest value in each part that has requirements, in their order. NaN if any of its members has that."""
        return np.maximum.reduceat(by_member[self._checked], self._starts).tolist()
