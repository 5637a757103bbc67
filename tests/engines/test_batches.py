"""Batches of fast analyses, split among threads."""

import subprocess
import sys
import threading
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import burst, published

from fuseframe.engines.fast import batches, engine
from fuseframe.engines.fast.batches import LEAST_WORK_PER_THREAD, split_batch, thread_count
from fuseframe.engines.fast.lanes import LANES
from fuseframe.engines.registry import get_engine
from fuseframe.engines.response import Outcome
from fuseframe.model.laws import Fatigue

_PLAIN = published(3).model
# With fatigue and accelerations, so that every field of Peaks has something to compare.
MODEL = replace(
    _PLAIN,
    springs=tuple(spring._replace(fatigue=Fatigue(0.2, 0.05, 0.0)) for spring in _PLAIN.springs),
    tracks_acceleration=True,
)
MOTIONS = [burst(seed, 0.2 + 0.03 * seed, 2 + seed % 5, (0.01, 0.005, 0.004)[seed % 3]) for seed in range(40)]


@pytest.fixture
def calls(monkeypatch):
    """The thread of each call that gives the kernel analyses, and how many. Any amount of work is worth a thread."""
    seen, run_queue = [], engine.run_queue

    def recording(matrices, queue, *arguments):
        if len(queue.order):
            seen.append((threading.get_ident(), len(queue.order)))
        return run_queue(matrices, queue, *arguments)

    monkeypatch.setattr(engine, "run_queue", recording)
    monkeypatch.setattr(batches, "LEAST_WORK_PER_THREAD", 1)
    return seen


def test_the_peaks_are_the_same_to_the_bit_for_any_jobs(calls):
    one = get_engine("fast").analyse(MODEL, MOTIONS, 1.5)
    assert set(one.peaks.outcome) == {Outcome.SOUND, Outcome.FUSE_FAILED}
    assert all(column.any() for column in one.peaks)

    @settings(max_examples=25, deadline=None)
    @given(st.lists(st.integers(0, len(MOTIONS) - 1), min_size=LANES + 1, max_size=6 * LANES), st.integers(2, 6))
    def compare(chosen, jobs):
        calls.clear()
        several = get_engine("fast", jobs).analyse(MODEL, [MOTIONS[index] for index in chosen], 1.5)
        assert 2 <= len(calls) <= jobs
        assert threading.get_ident() not in dict(calls)
        for threaded, single in zip(several.peaks, one.peaks.rows(np.array(chosen)), strict=True):
            assert threaded.tobytes() == single.tobytes()
        assert np.array_equal(several.periods, one.periods)

    compare()


def test_the_cpu_time_is_that_of_all_the_threads(calls, monkeypatch):
    """On a clock where each analysis costs its thread one second, and loading the kernel costs a hundred."""
    clock, run_queue = threading.local(), engine.run_queue

    def charging(matrices, queue, *arguments):
        clock.seconds = getattr(clock, "seconds", 0) + (len(queue.order) or 100)
        return run_queue(matrices, queue, *arguments)

    monkeypatch.setattr(engine, "run_queue", charging)
    monkeypatch.setattr(engine.time, "thread_time", lambda: getattr(clock, "seconds", 0))
    assert [get_engine("fast", jobs).analyse(MODEL, MOTIONS).cpu_time for jobs in (1, 2)] == [40, 40]
    assert [count for _, count in calls] == [40, 20, 20]


def test_a_small_batch_stays_on_the_calling_thread(calls, monkeypatch):
    get_engine("fast", 8).analyse(MODEL, MOTIONS[:LANES])
    monkeypatch.setattr(batches, "LEAST_WORK_PER_THREAD", LEAST_WORK_PER_THREAD)
    get_engine("fast", 8).analyse(MODEL, MOTIONS)
    assert calls == [(threading.get_ident(), LANES), (threading.get_ident(), len(MOTIONS))]


@pytest.mark.parametrize(
    ("jobs", "analyses", "work", "threads"),
    [(1, 200, 50, 1), (4, 200, 50, 4), (8, LANES, 50, 1), (8, 2 * LANES + 1, 50, 3), (8, 200, 1.9, 1), (8, 200, 2, 2)],
)
def test_jobs_lanes_and_work_each_limit_the_threads(jobs, analyses, work, threads):
    assert thread_count(jobs, analyses, int(work * LEAST_WORK_PER_THREAD)) == threads


def test_each_thread_gets_both_of_two_hazard_levels():
    """Even numbers stand for one level of each record, and odd numbers for the other."""
    assert [part.tolist() for part in split_batch(np.arange(9), 2)] == [[0, 3, 4, 7, 8], [1, 2, 5, 6]]


def test_the_other_analyses_do_not_depend_on_jobs():
    one, two = get_engine("fast"), get_engine("fast", 2)
    pushing = MODEL, np.array([0.2, 0.3, 0.5]), np.array([0.05, 0.1])
    assert np.array_equal(two.modes(MODEL).periods, one.modes(MODEL).periods)
    assert np.array_equal(two.push(*pushing).base_shear, one.push(*pushing).base_shear)
    assert np.array_equal(*(each.history(MODEL, MOTIONS[0]).history.displacement for each in (one, two)))


def test_one_job_does_not_import_joblib():
    program = """
import sys
import numpy as np
from fuseframe.engines.oscillator import oscillator
from fuseframe.engines.registry import get_engine
from fuseframe.hazard.record import Motion
from fuseframe.model.laws import Bilinear
for jobs in (1, 2):
    get_engine("fast", jobs).analyse(oscillator(Bilinear(1e5, 1e3, 0.0)), [Motion(0.01, np.zeros(80_000))] * 40)
    print("joblib" in sys.modules)
"""
    ran = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True)
    assert ran.stdout.split() == ["False", "True"]
