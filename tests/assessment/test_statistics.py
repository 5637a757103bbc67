import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from fuseframe.assessment.statistics import allowed_failures, lognormal_percentile, mean_demand, standard_error


@pytest.mark.parametrize(
    ("values", "failed", "expected"),
    [
        ([1, 2, 6], [0, 0, 0], 3),
        ([1, 2, 3, 4, 0], [0, 0, 0, 0, 1], 1.2 * 3),  # the failed one ranks highest, however small its peak
        ([1, 1, 1, 17, 0], [0, 0, 0, 0, 1], 5),  # the mean of the sound ones
        ([1, 1, 1, 1, 16], [0, 0, 0, 0, 1], 4),  # the mean of all
    ],
)
def test_the_mean_where_some_failed(values, failed, expected):
    assert mean_demand(np.array(values, float), np.array(failed, bool)) == pytest.approx(expected)


@given(st.lists(st.tuples(st.floats(0, 10), st.booleans()), min_size=1, max_size=25))
def test_failures_never_flatter_a_mean(rows):
    values, failed = (np.array(column) for column in zip(*rows, strict=True))
    assert mean_demand(values, failed) >= values.mean()


def test_the_fit_and_the_error_match_scipy():
    distribution = stats.lognorm(0.4, scale=0.08)
    sample = distribution.ppf((np.arange(5000) + 0.5) / 5000)
    assert lognormal_percentile(sample, 0.1) == pytest.approx(distribution.ppf(0.9), rel=0.002)
    assert standard_error(sample) == pytest.approx(stats.sem(sample))


def test_allowed_failures_round_down():
    assert [
        allowed_failures(share, count) for share, count in ((0.1, 22), (0.1, 9), (0.1, 30), (0.29, 100), (0, 50))
    ] == [2, 0, 3, 29, 0]
