import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from fuseframe.hazard import split
from fuseframe.hazard.record import Record


def records(stations):
    return [Record(str(index), str(station), 0.01, np.ones(2)) for index, station in enumerate(stations)]


@given(st.lists(st.integers(0, 6), min_size=2, max_size=14), st.integers(1, 5), st.integers(0, 5))
def test_every_split_fills_both_sets_from_separate_stations(stations, search, check):
    pool = split.select(records(stations), search, check)
    sizes = np.bincount(stations)
    subsets = (np.arange(2 ** len(sizes))[:, None] >> np.arange(len(sizes)) & 1) @ sizes
    assert bool(pool) == ((subsets >= search) & (len(stations) - subsets >= check)).any()
    if pool:
        splits, where = split.trial_splits(pool, search, check), np.array([record.station for record in pool])
        assert len(splits.search)
        assert (splits.search.sum(axis=1) == search).all() and (splits.check.sum(axis=1) == check).all()
        assert not any(
            set(where[a]) & set(where[b]) for a, b in zip(splits.search[:50], splits.check[:50], strict=True)
        )


def test_the_best_split_separates_records_with_equal_demands():
    demands = np.repeat([1.0, 2.0, 4.0, 8.0], 2)[:, None]
    splits = split.trial_splits(records(range(8)), 4, 4)
    assert demands[splits.search[split.dissimilarity(splits, demands).argmin()], 0].tolist() == [1, 2, 4, 8]
