"""The surrogate's features, which are logarithms of each group's properties, and the prior on their effects.

All the numbers here are assumed. They only set where the fit starts, and how readily the evidence moves it.
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fuseframe.search.surrogate import families
from fuseframe.sizing.section_lists import SectionList
from fuseframe.sizing.sizer import Sizer
from fuseframe.units import Array

AREA, INERTIA, FUSE, AXIAL, MOMENT, FLEXIBILITY = "area", "inertia", "fuse", "axial", "moment", "flexibility"
# How far a unit change in each takes a design from where the surrogate is valid.
_DISTANCES = {AREA: 0.7, INERTIA: 0.3, FUSE: 1.5, AXIAL: 0.7, MOMENT: 0.5, FLEXIBILITY: 0.5}
_NO_STRENGTH = 1e-3

# In the ratio's own storey: the expected slope, and its standard deviation.
_SWAY = {FUSE: (-1.5, 1.5), AREA: (-0.03, 0.3), INERTIA: (-0.03, 0.2), FLEXIBILITY: (0.1, 0.4)}
_LOAD = {FUSE: (0.8, 0.5), AREA: (0.0, 0.1), INERTIA: (0.0, 0.3), FLEXIBILITY: (0.0, 0.1)}
_OWN_SECTION = {AXIAL: (-0.4, 0.3), MOMENT: (-0.6, 0.3), INERTIA: (0.15, 0.3)}
_BY_FAMILY = {
    families.FORCE: _LOAD,
    families.CODE: _LOAD,
    families.STIFFNESS: {FUSE: (0.0, 0.3), AREA: (-0.15, 0.4), INERTIA: (-0.1, 0.3), FLEXIBILITY: (0.3, 0.4)},
    families.STRENGTH: {FUSE: (-1.0, 0.1), AREA: (0.0, 0.1), INERTIA: (0.0, 0.1), FLEXIBILITY: (0.0, 0.1)},
    families.RULES: dict.fromkeys(_DISTANCES, (0.0, 0.5)),
    families.HINGES: {**dict.fromkeys(_DISTANCES, (0.0, 0.5)), FUSE: (0.0, 1.0), MOMENT: (-0.5, 1.0)},
}
_FADING = (1.0, 0.3, 0.15, 0.1)  # of a standard deviation, by storeys apart
_SHEDDING = (1.0, -0.2, -0.07, 0.0)  # a stronger fuse passes its sway on to the storeys around it
_RELIEF = -0.25
_PILING_UP = 0.6  # the share of a column's ratio that is due to the fuses above it
_WHOLE_FRAME = {FUSE: 0.5, AREA: 0.15, INERTIA: 0.15, FLEXIBILITY: 0.15}


class Prior(NamedTuple):
    """The prior mean and deviation of each slope, as (features, ratios). With no deviation, a feature has no effect."""

    slope: Array
    deviation: Array


def _properties(sizer: Sizer, section_list: SectionList) -> dict[str, Array]:
    found = {AREA: section_list.area, INERTIA: section_list.inertia, FLEXIBILITY: section_list.flexibility}
    if section_list.group.is_fuse:
        found[FUSE] = section_list.fuse_strength
    if required := next(filter(None, map(sizer.system.requirements.get, section_list.group.parts)), None):
        strengths = [required.strength(section) for section in section_list.sections]
        found[AXIAL] = np.array([each.compression if each else _NO_STRENGTH for each in strengths])
        found[MOMENT] = np.array([each.moment if each else _NO_STRENGTH for each in strengths])
    return {name: np.log(values) for name, values in found.items() if (np.isfinite(values) & (values > 0)).all()}


class Features:
    """The features of one system's designs. `tables` holds each group's, as (sections, features)."""

    def __init__(self, sizer: Sizer) -> None:
        self.sizer, self._groups = sizer, sizer.system.groups
        properties = [_properties(sizer, section_list) for section_list in sizer.section_lists]
        self._names = [list(each) for each in properties]
        self.tables: list[Array] = [
            np.reshape(list(each.values()), (len(each), section_list.last + 1)).T
            for each, section_list in zip(properties, sizer.section_lists, strict=True)
        ]
        self.starts = np.cumsum([0, *map(len, properties)])
        self.prior = cache(self._prior)

    def of(self, indices: NDArray[np.int64]) -> Array:
        """The (designs, features) of designs given as (designs, groups) section indices."""
        return np.hstack([table[column] for table, column in zip(self.tables, indices.T, strict=True)])

    def distances(self, group: int, index: int) -> Array:
        """How far each of a group's sections is from the one at that index, by its most changed feature."""
        scales = [_DISTANCES[name] for name in self._names[group]]
        return np.asarray((np.abs(self.tables[group] - self.tables[group][index]) * scales).max(axis=1, initial=0))

    def _prior(self, ratios: Sequence[tuple[str, int]]) -> Prior:
        """The prior for ratios named by their family, and their storey or group. An objective is its own family."""
        pairs = [
            [self._prior_slope(family, place, group, name) for family, place in ratios]
            for group, names in enumerate(self._names)
            for name in names
        ]
        return Prior(*np.reshape(pairs, (len(pairs), len(ratios), 2)).transpose(2, 0, 1))

    def _prior_slope(self, family: str, place: int, group: int, name: str) -> tuple[float, float]:
        if family not in (*_BY_FAMILY, *families.IN_UTILIZATION):
            return 0.0, _WHOLE_FRAME.get(name, 0.0)
        storeys = self._groups[place].storeys if family in families.BY_GROUP else (place,)
        apart = min(len(_FADING) - 1, *(abs(own - other) for own in storeys for other in self._groups[group].storeys))
        if apart > 1 and name != FUSE and not (name == AREA and self._groups[group].is_column):
            return 0.0, 0.0
        slope, deviation = _BY_FAMILY.get(family, _SWAY).get(name, (0.0, 0.0))
        slope *= _SHEDDING[apart] if name == FUSE and family not in _BY_FAMILY else apart == 0
        if family in families.BY_GROUP:
            return self._prior_slope_on_member(place, group, name, (slope, deviation * _FADING[apart]))
        return slope, deviation * _FADING[apart]

    def _prior_slope_on_member(
        self, member: int, group: int, name: str, usual: tuple[float, float]
    ) -> tuple[float, float]:
        if member == group and name in _OWN_SECTION:
            return _OWN_SECTION[name]
        if name == INERTIA and (group in self.sizer.relievers[member] or member in self.sizer.relievers[group]):
            return _RELIEF, usual[1]
        if name == FUSE and self._groups[member].is_column:
            above = [
                each for each in self.sizer.fuses if self._groups[each].storeys[-1] >= self._groups[member].storeys[0]
            ]
            return (_PILING_UP / len(above) if group in above else 0.0), usual[1]
        return usual
