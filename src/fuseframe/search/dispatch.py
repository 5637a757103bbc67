"""Share a judge's work among the workers, in tasks of a sensible size and with a sensible time limit."""

import math
import statistics
from collections import defaultdict, deque
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from functools import cached_property
from typing import Any

from fuseframe.engines.response import LostAnalysisError
from fuseframe.errors import FuseframeError
from fuseframe.runtime.tasks import Lost, Pool, Shared, Task
from fuseframe.search.judge import Judge

Work = Callable[[Judge, Sequence[Any]], tuple[list[Any], float]]

_SHORTEST_TIMEOUT = 30.0
_TIMEOUT_FACTOR = 20  # on the slowest of the latest
_START_UP_TIME = 240.0  # to import, and perhaps to compile
_UNTIMED = 30 * 86_400.0  # OpenSees analyses have limits of their own


def task_size(inputs: int, seconds_each: float, overhead: float) -> int:
    """The inputs in each task: it minimizes the time to hand out the tasks, plus the wait for the last one."""
    return max(1, round(math.sqrt(inputs * overhead / max(seconds_each, 1e-6))))


class Dispatcher:
    """Runs a judge's work on the pool, or in this process if there is only one worker."""

    def __init__(self, judge: Judge, pool: Pool, in_process: bool) -> None:
        self._judge, self._pool, self._in_process = judge, pool, in_process
        self._seconds = defaultdict[Work, deque[float]](lambda: deque(maxlen=100))  # for one input

    @cached_property
    def _shared(self) -> Shared:
        return Shared.of(self._judge)

    def here(self, work: Work, inputs: Sequence[Any]) -> list[Any]:
        """The results of some work, done in this process."""
        return work(self._judge, inputs)[0]

    def map(self, work: Work, inputs: Sequence[Any]) -> Generator[Any, None, None]:
        """The results of some work, in order, each as soon as all before it are there."""
        if self._in_process or len(inputs) <= 1:
            for each in inputs:
                self._pool.watch()
                yield from self.here(work, [each])
            return
        early, due = dict[int, list[Any]](), 0
        with closing(self._pool.results(self._tasks(work, inputs))) as results:
            for place, result in results:
                if isinstance(result, Lost):
                    failure = FuseframeError if result.cause == "raised" else LostAnalysisError
                    raise failure(f"A worker of the search failed: {result.reason}.")
                early[place], seconds = result
                self._seconds[work].append(seconds / len(early[place]))
                while due in early:
                    yield from early.pop(due)
                    due += 1

    def _tasks(self, work: Work, inputs: Sequence[Any]) -> list[Task]:
        self._pool.watch()
        seconds = self._seconds[work] or [1.0]
        size = task_size(len(inputs), statistics.median(seconds), self._pool.overhead)
        timeout = (
            max(_SHORTEST_TIMEOUT, _TIMEOUT_FACTOR * max(seconds) * size) if self._judge.engine == "fast" else _UNTIMED
        )
        return [
            Task(work, (inputs[first : first + size],), timeout, self._shared, _START_UP_TIME)
            for first in range(0, len(inputs), size)
        ]
