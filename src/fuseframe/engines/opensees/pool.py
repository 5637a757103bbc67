"""Worker processes for OpenSees: recycled because it leaks, timed because it can hang, captured because it prints.

A worker that dies takes only its own task with it, which the standard process pools do not offer.
"""

import contextlib
import os
import pickle
import queue
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from typing import Any, NamedTuple

_TASKS_PER_WORKER = 12


class Task(NamedTuple):
    function: Callable[..., Any]  # called with the OpenSees module first
    arguments: tuple[Any, ...]
    timeout: float


@dataclass(frozen=True)
class Lost:
    """In place of the result of a task whose worker raised, died or ran out of time."""

    reason: str


class _Worker:
    def __init__(self) -> None:
        self._output = tempfile.TemporaryFile()  # noqa: SIM115 (closed in `close`)
        environment = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "PYTHONPATH": os.pathsep.join(sys.path)}
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", "fuseframe.engines.opensees.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._output,
            env=os.environ | environment,
        )
        self.tasks_done = 0

    def run(self, task: Task) -> Any:
        assert self.process.stdin is not None and self.process.stdout is not None
        timer = threading.Timer(task.timeout, self.process.kill)
        timer.start()
        self.tasks_done += 1
        try:
            pickle.dump((task.function, task.arguments), self.process.stdin)
            self.process.stdin.flush()
            succeeded, result = pickle.load(self.process.stdout)
            return result if succeeded else Lost(result)
        except (EOFError, OSError, pickle.UnpicklingError):
            self.process.kill()
            status = self.process.wait()
            timed_out = not timer.is_alive() or timer.finished.wait(0.05)
            return Lost(
                f"no result in {task.timeout:.0f} s" if timed_out else f"the worker died ({status}){self._last_words()}"
            )
        finally:
            timer.cancel()

    def _last_words(self) -> str:
        self._output.seek(max(0, self._output.seek(0, os.SEEK_END) - 300))
        lines = self._output.read().decode(errors="replace").strip().splitlines()
        return f": {lines[-1]}" if lines else ""

    def close(self) -> None:
        self.process.kill()
        with contextlib.suppress(OSError, ValueError), self._output, self.process:
            pass


def run_tasks(tasks: Sequence[Task], jobs: int, on_done: Callable[[], None] = lambda: None) -> list[Any]:
    """Each task's result, or Lost, in the order of the tasks."""
    idle: queue.SimpleQueue[_Worker] = queue.SimpleQueue()
    workers: list[_Worker] = []

    def run(task: Task) -> Any:
        try:
            worker = idle.get_nowait()
        except queue.Empty:
            workers.append(worker := _Worker())
        result = worker.run(task)
        if isinstance(result, Lost) or worker.tasks_done >= _TASKS_PER_WORKER:
            worker.close()
        else:
            idle.put(worker)
        return result

    threads = ThreadPoolExecutor(jobs)
    try:
        futures = [threads.submit(run, task) for task in tasks]
        for _ in as_completed(futures):
            on_done()
        return [future.result() for future in futures]
    finally:
        threads.shutdown(wait=False, cancel_futures=True)
        for worker in workers:
            worker.process.kill()
        threads.shutdown()
        for worker in workers:
            worker.close()
