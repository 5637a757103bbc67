"""A task, and what any pool of workers does with a list of them."""

import hashlib
import pickle
import queue
from abc import ABC, abstractmethod
from collections.abc import Callable, Generator, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, Self

_HEARTBEAT = 0.2  # seconds

Deliver = Callable[[int, Any], None]  # takes a task's place and its result, from any thread


class Shared(NamedTuple):
    """A large value that many tasks need. A worker is sent it once."""

    key: str
    pickled: bytes

    @classmethod
    def of(cls, value: Any) -> Self:
        pickled = pickle.dumps(value)
        return cls(hashlib.sha256(pickled).hexdigest(), pickled)


class Task(NamedTuple):
    """A function call for a worker process, with a timeout in seconds. All of it must be picklable."""

    function: Callable[..., Any]  # called with any shared value first
    arguments: tuple[Any, ...]
    timeout: float
    shared: Shared | None = None
    start_up: float = 0.0  # more time, in a worker that has yet to load and compile the function
    leaks: bool = False  # then its worker runs no other kind of task, and is soon replaced


@dataclass(frozen=True)
class Lost:
    """What stands for the result of a task that raised, or whose workers kept dying or running out of time."""

    reason: str
    cause: Literal["raised", "crashed", "killed", "hung"]  # "killed" is from outside, as for want of memory


class Pool(ABC):
    """Workers that run tasks, on this machine or on a cluster."""

    overhead = 0.0005  # seconds to hand out one task, roughly

    def __init__(self) -> None:
        self.watch: Callable[[], None] = lambda: None  # called often during any wait, which it ends by raising
        self.tell: Callable[[str], None] = lambda _: None  # gets a message for each fault, from any thread

    @property
    @abstractmethod
    def size(self) -> int:
        """How many tasks run at once."""

    @abstractmethod
    def _running(self, tasks: Sequence[Task], deliver: Deliver) -> AbstractContextManager[None]:
        """A context that starts the tasks. Leaving it stops those that remain."""

    @abstractmethod
    def close(self) -> None: ...

    def _wait(self) -> None:
        self.watch()

    def results(self, tasks: Sequence[Task]) -> Generator[tuple[int, Any], None, None]:
        """Each task's index and its result, or Lost, as they finish. Close the generator to stop early."""
        finished = queue.SimpleQueue[tuple[int, Any]]()
        with self._running(tasks, lambda *entry: finished.put(entry)):
            for _ in tasks:
                place, result = self._next(finished)
                if isinstance(result, Exception):
                    raise result
                yield place, result

    def _next(self, finished: queue.SimpleQueue[tuple[int, Any]]) -> tuple[int, Any]:
        while True:
            if finished.empty():
                self._wait()
            try:
                return finished.get(timeout=_HEARTBEAT)
            except queue.Empty:
                pass

    def run(self, tasks: Sequence[Task]) -> list[Any]:
        """The results in the order of the tasks."""
        results = dict(self.results(tasks))
        return [results[place] for place in range(len(tasks))]
