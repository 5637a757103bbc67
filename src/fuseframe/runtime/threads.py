"""Threads within this process, by joblib, for compiled code that releases the GIL."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from joblib import Parallel, delayed
from joblib.parallel import ThreadingBackend

_Input = TypeVar("_Input")
_Result = TypeVar("_Result")


class _BlockingThreads(ThreadingBackend):
    """joblib's threading backend, but it blocks on each result.

    By default joblib polls for results every 10 ms, which is as long as a whole batch of fast analyses.
    """

    supports_retrieve_callback = False

    def retrieve_result(self, out: Any, timeout: float | None = None) -> Any:
        return self.retrieve_result_callback(out.get(timeout))  # which raises a task's exception


def map_in_threads(function: Callable[[_Input], _Result], inputs: Sequence[_Input]) -> list[_Result]:
    """The function's result for each input, in order. Each input has a thread of its own."""
    parallel = Parallel(len(inputs), backend=_BlockingThreads(nesting_level=0), batch_size=1)
    return parallel(delayed(function)(each) for each in inputs)
