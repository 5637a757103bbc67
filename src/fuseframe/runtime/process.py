"""One worker process, as its parent sees it: timed because it can hang, captured because it prints."""

import contextlib
import os
import pickle
import subprocess
import sys
import threading
from collections import deque
from typing import Any

from fuseframe.runtime.tasks import Lost, Task

_SHARED_VALUES = 4  # that a worker keeps
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_KILLED = (-1, -2, -9, -15)  # the exit statuses of SIGHUP, SIGINT, SIGKILL and SIGTERM


class DiedError(Exception):
    """A worker ended in the middle of a task."""

    def __init__(self, words: str, status: int | None) -> None:
        super().__init__(words)
        self.was_killed = status in _KILLED


class HungError(Exception):
    """A worker gave no result in time, and was killed."""


class Worker:
    """A child process that runs one task at a time. `leaks` says whether it is for tasks that leak memory."""

    def __init__(self, leaks: bool) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "fuseframe.runtime.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env=os.environ | _ONE_THREAD | {"PYTHONPATH": os.pathsep.join(sys.path)},
            start_new_session=True,  # Ctrl-C is for the parent alone
        )
        self.leaks, self.tasks_done = leaks, 0
        self._kept, self._loaded = deque[str](maxlen=_SHARED_VALUES), set[Any]()
        self._last_line = deque[bytes](maxlen=1)
        self._reader = threading.Thread(target=self._read_output, daemon=True)
        self._reader.start()

    def _read_output(self) -> None:
        assert self._process.stderr is not None
        with self._process.stderr as output:
            self._last_line.extend(line for line in output if line.strip())

    def run(self, task: Task) -> Any:
        """A task's result. If the task raised, its FuseframeError is returned, or Lost for any other error.

        Raises DiedError or HungError if no reply comes.
        """
        assert self._process.stdin is not None and self._process.stdout is not None
        key, pickled = task.shared or ("", b"")
        if key in self._kept:
            pickled = b""
        elif key:
            self._kept.append(key)
        request = (pickle.dumps((task.function, task.arguments)), key, pickled, list(self._kept))
        timeout = task.timeout + task.start_up * ((task.function, key) not in self._loaded)
        timer = threading.Timer(timeout, self.kill)
        timer.start()
        self.tasks_done += 1
        self._loaded.add((task.function, key))
        try:
            pickle.dump(request, self._process.stdin)
            self._process.stdin.flush()
            succeeded, result = pickle.load(self._process.stdout)
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            if timer.finished.wait(0.05):
                raise HungError(f"no result in {timeout:.0f} s") from None
            raise DiedError(self._describe_death(), self._process.returncode) from None
        finally:
            timer.cancel()
        return Lost(result, "raised") if not succeeded and isinstance(result, str) else result

    def _describe_death(self) -> str:
        self.kill()
        self._reader.join(1.0)
        words = "".join(f": {line.decode(errors='replace').strip()[-300:]}" for line in list(self._last_line))
        return f"the worker died ({self._process.wait()}){words}"

    def kill(self) -> None:
        self._process.kill()

    def close(self) -> None:
        self.kill()
        self._process.wait()
        for pipe in (self._process.stdin, self._process.stdout):
            with contextlib.suppress(OSError):
                if pipe:
                    pipe.close()
