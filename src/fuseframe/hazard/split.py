"""Select records, and split them into a search set and a check set that share no station."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fuseframe.hazard.record import Record
from fuseframe.units import Array

_TRIAL_SPLITS = 20_000


class Splits(NamedTuple):
    """Trial splits, as (splits, records) masks."""

    search: NDArray[np.bool_]
    check: NDArray[np.bool_]


def station_groups(records: Sequence[Record]) -> list[list[int]]:
    """The records' indices by station, in the order in which the stations first appear."""
    groups: dict[str, list[int]] = {}
    for index, record in enumerate(records):
        groups.setdefault(record.station, []).append(index)
    return list(groups.values())


def can_split(groups: Sequence[Sequence[int]], search: int, check: int) -> bool:
    """Whether some of the stations can fill the search set while the others fill the check set."""
    totals = {0}
    for group in groups:
        totals |= {total + len(group) for total in totals}
    return any(search <= total <= max(totals) - check for total in totals)


def select(ranked: Sequence[Record], search: int, check: int) -> list[Record]:
    """The fewest of the best-ranked records from which both sets can be filled. Empty if they cannot."""
    for count in range(search + check, len(ranked) + 1):
        if can_split(station_groups(ranked[:count]), search, check):
            return list(ranked[:count])
    return []


def trial_splits(ranked: Sequence[Record], search: int, check: int) -> Splits:
    """Random splits of the stations, in which each set takes the best-ranked records of its own stations.

    The seed is fixed, because the split belongs to the problem and not to a search.
    """
    groups = station_groups(ranked)
    station = np.empty(len(ranked), dtype=int)
    for number, group in enumerate(groups):
        station[group] = number
    sizes = np.bincount(station)
    order = np.random.default_rng(0).random((_TRIAL_SPLITS, len(groups))).argsort(axis=1)
    in_search = np.empty(order.shape, dtype=bool)
    np.put_along_axis(in_search, order, sizes[order].cumsum(axis=1) - sizes[order] < search, axis=1)
    offered = in_search[:, station]
    offered = offered[(~offered).sum(axis=1) >= check]
    return Splits(offered & (offered.cumsum(axis=1) <= search), ~offered & ((~offered).cumsum(axis=1) <= check))


def set_means(masks: NDArray[np.bool_], values: Array) -> Array:
    """The mean over each split's set, as (splits, columns), of values given as (records, columns)."""
    return masks.astype(float) @ values / masks.sum(axis=1, keepdims=True)


def dissimilarity(splits: Splits, demands: Array) -> Array:
    """How far apart each split's two sets are in the mean and spread of (records, demands), relative to the mean."""
    relative = demands / np.maximum(demands.mean(axis=0), 0.1 * demands.mean() + 1e-12)
    moments = []
    for masks in splits:
        mean = set_means(masks, relative)
        moments.append(np.hstack([mean, np.sqrt(np.maximum(set_means(masks, relative**2) - mean**2, 0))]))
    return np.sqrt(((moments[0] - moments[1]) ** 2).mean(axis=1))
