"""Workers on this machine. One that dies or hangs takes only its own task with it, unlike in the standard pools."""

import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import closing, contextmanager
from typing import Any

from fuseframe.errors import HaltError
from fuseframe.runtime.process import DiedError, HungError, Worker
from fuseframe.runtime.tasks import Deliver, Lost, Pool, Task

_LEAKY_TASKS = 12  # before a worker is replaced
_TRIES = 3  # a hang uses up two


class ThreadWorkers:
    """A worker process for each thread that calls `run`. On Linux a worker ends with its thread."""

    def __init__(self, tell: Callable[[str], None] = lambda _: None) -> None:
        self._workers, self._tell = dict[int, Worker](), tell
        self.stopping = False

    def run(self, task: Task) -> Any:
        """A task's result, or Lost. If its worker dies or hangs, the task is tried again on a new one."""
        tries, lost = _TRIES, Lost("it was stopped", "killed")
        while tries > 0 and not self.stopping:
            try:
                return self._try(task)
            except DiedError as error:
                tries, lost = tries - 1, Lost(str(error), "killed" if error.was_killed else "crashed")
            except HungError as error:
                tries, lost, task = tries - 2, Lost(str(error), "hung"), task._replace(timeout=2 * task.timeout)
            if tries > 0 and not self.stopping:
                self._tell(f"Trying a task again on a new worker: {lost.reason}.")
        return lost

    def _try(self, task: Task) -> Any:
        thread, is_sound = threading.get_ident(), False
        if thread in self._workers and self._workers[thread].leaks != task.leaks:
            self._workers.pop(thread).close()
        if thread not in self._workers:
            try:
                self._workers[thread] = Worker(task.leaks)
            except OSError as error:
                raise HaltError(f"A worker process cannot be started ({error.strerror}). Try fewer --jobs.") from None
        worker = self._workers[thread]
        try:
            result = worker.run(task)
            is_sound = not isinstance(result, Lost | Exception)
            return result
        finally:
            if not is_sound or (task.leaks and worker.tasks_done >= _LEAKY_TASKS):
                self._workers.pop(thread).close()

    def kill(self) -> None:
        for worker in list(self._workers.values()):
            worker.kill()

    def close(self) -> None:
        """End all the workers. No thread may be in `run`."""
        while self._workers:
            self._workers.popitem()[1].close()


class LocalPool(Pool):
    """A pool of `jobs` worker processes on this machine."""

    def __init__(self, jobs: int) -> None:
        super().__init__()
        self._jobs, self._threads, self._workers = (
            jobs,
            ThreadPoolExecutor(jobs),
            ThreadWorkers(lambda message: self.tell(message)),
        )

    @property
    def size(self) -> int:
        return self._jobs

    @contextmanager
    def _running(self, tasks: Sequence[Task], deliver: Deliver) -> Iterator[None]:
        def run(place: int) -> None:
            try:
                deliver(place, self._workers.run(tasks[place]))
            except Exception as error:
                deliver(place, error)

        self._workers.stopping, futures = False, []
        try:
            futures += [self._threads.submit(run, place) for place in range(len(tasks))]
            yield
        except BaseException:
            self._workers.stopping = True
            while wait(futures, 0.02).not_done:
                self._workers.kill()
            self._workers.close()
            raise

    def close(self) -> None:
        self._workers.stopping = True
        self._workers.kill()
        self._threads.shutdown(cancel_futures=True)
        self._workers.close()


def run_tasks(tasks: Sequence[Task], jobs: int) -> list[Any]:
    """The results of tasks, in order, from a new pool of `jobs` local workers."""
    with closing(LocalPool(jobs)) as pool:
        return pool.run(tasks)
