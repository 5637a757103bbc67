"""Threads by joblib."""

import threading
import time

import pytest

from fuseframe.runtime.threads import map_in_threads


def test_the_inputs_run_at_once_and_their_results_keep_their_order():
    all_started = threading.Barrier(3)

    def slowest_first(delay):
        all_started.wait(timeout=20)
        time.sleep(delay)
        return 100 * delay

    assert map_in_threads(slowest_first, [0.04, 0.02, 0.0]) == [4, 2, 0]


def test_an_error_in_a_thread_is_raised_in_the_caller():
    with pytest.raises(ZeroDivisionError):
        map_in_threads(lambda number: 1 / number, [1, 0])


def test_it_blocks_on_results_and_does_not_poll(monkeypatch):
    """A poll sleeps for as long as a whole batch takes. A new joblib could bring that back."""
    sleeps = []
    monkeypatch.setattr(time, "sleep", sleeps.append)
    assert map_in_threads(threading.Event().wait, [0.05, 0.05]) == [False, False]
    assert sleeps == []
