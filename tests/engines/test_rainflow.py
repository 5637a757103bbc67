"""Rainflow counting, of a whole history and step by step in the kernel."""

from collections import Counter
from types import SimpleNamespace

import numpy as np
import pytest
from frames import link_frame
from hypothesis import given
from hypothesis import strategies as st
from numba import njit

from fuseframe.engines.fast.fatigue import count_step, finish_count, start_count
from fuseframe.engines.fast.lanes import LANES, load
from fuseframe.engines.fast.state import REVERSALS, new_rainflow
from fuseframe.engines.rainflow import cycles, miners_sum
from fuseframe.engines.response import Peaks
from fuseframe.model.laws import Fatigue
from fuseframe.verification.responses import Responses

ASTM_HISTORY = np.array([-2.0, 1, -3, 5, -1, 3, -4, 4, -2])  # ASTM E1049 Fig. 6
ASTM_COUNTS = {3: 0.5, 4: 1.5, 6: 0.5, 8: 1.0, 9: 0.5}
LINE = Fatigue(11.0, 5.2, 0.0)

histories = st.lists(st.integers(-20, 20), min_size=1, max_size=40).map(lambda values: np.array(values, dtype=float))
lines = st.builds(Fatigue, st.just(11.0), st.floats(1, 20), st.integers(0, 8))


@njit
def _count(lines, count, rows):
    start_count(count, 0, 0, rows[0, 0])
    for step in range(1, len(rows)):
        count_step(lines, count, 0, load(rows, step), 1)
    return finish_count(lines, count, 0, 0)


def in_the_kernel(history, line, reversals=REVERSALS):
    return _count(
        np.array([[0.0, *line]], dtype=float), new_rainflow(1, reversals), np.repeat(history[:, None], LANES, axis=1)
    )


def test_the_counts_are_those_of_astm_e1049():
    counts = Counter()
    for size, count in cycles(ASTM_HISTORY):
        counts[size] += count
    assert counts == ASTM_COUNTS


@pytest.mark.parametrize("count", [miners_sum, in_the_kernel])
@pytest.mark.parametrize("threshold", [0.0, 2.0, 2.1])
def test_miners_sum_of_the_astm_example(count, threshold):
    lives = {size: 10 ** ((11 - size / 2) / 5.2) for size in ASTM_COUNTS if size / 2 >= threshold}
    sampled = np.interp(np.arange(33) / 4, np.arange(9), ASTM_HISTORY).repeat(2)
    expected = sum(ASTM_COUNTS[size] / life for size, life in lives.items())
    assert count(sampled, LINE._replace(threshold=threshold)) == pytest.approx(expected)


@given(histories, lines)
def test_the_kernel_counts_any_history_alike(history, line):
    assert in_the_kernel(history, line) == pytest.approx(miners_sum(history, line))


@given(histories, histories, lines, st.integers(3, 6))
def test_a_full_stack_never_counts_too_little(sizes, after, line, reversals):
    dying = np.sort(np.abs(sizes))[::-1] * (-1) ** np.arange(len(sizes))
    history = np.append(dying, after)
    assert in_the_kernel(history, line, reversals) >= miners_sum(history, line) * (1 - 1e-12)


def test_a_response_stored_without_travel_or_damage_opens_with_zeros():
    columns = Peaks.blank(link_frame(), 2)._asdict()
    peaks = {name: values.tolist() for name, values in columns.items() if name not in ("travel", "damage")}
    store = SimpleNamespace(responses=lambda *_: [(None, {"peaks": peaks, "periods": [1.0], "cpu_time": 1.0})])
    on_check = SimpleNamespace(analysis=SimpleNamespace(design=SimpleNamespace(key="design")))
    opened = Responses(on_check, store, None, None).some("opensees", [0, 1]).peaks
    assert opened.travel.tolist() == opened.damage.tolist() == [[0.0] * 3] * 2
