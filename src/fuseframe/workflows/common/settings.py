"""The options of a search, which `optimize`, `choose` and `study` share."""

import math
import re
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import timedelta
from pathlib import Path
from typing import Any, NamedTuple, Self, TypeAlias

from fuseframe.errors import HaltError, InputError
from fuseframe.problem.problem import Problem
from fuseframe.runtime.interruption import Interrupted, is_interruption
from fuseframe.runtime.local import LocalPool
from fuseframe.runtime.tasks import Pool
from fuseframe.workflows.common.arguments import whole_number, worker_count
from fuseframe.workflows.common.resume import command_line

Duration: TypeAlias = str | float | timedelta
_SECONDS = {"d": 86_400, "h": 3_600, "m": 60, "s": 1}
_PART = r"(\d+\.?\d*|\.\d+)\s*(days?|d|hours?|hrs?|h|minutes?|mins?|m|seconds?|secs?|s)\s*"


def seconds_of(duration: Duration) -> float:
    """A duration in seconds, from text such as "8h" or "1h 30min", or a number of seconds."""
    seconds = duration.total_seconds() if isinstance(duration, timedelta) else duration
    if isinstance(seconds, str):
        text = seconds.strip().lower()
        parts = re.findall(_PART, text) if re.fullmatch(f"({_PART})+", text) else []
        seconds = sum(float(number) * _SECONDS[unit[0]] for number, unit in parts)
    if not isinstance(seconds, int | float) or not 0 < seconds < math.inf:
        raise InputError(
            f'--time "{duration}" is not a length of time. Write it with a unit, as in 8h, 90min or 1h30m.'
        )
    return float(seconds)


class Settings(NamedTuple):
    """The options of a search, checked. Each field up to `verify` is an option as it was given."""

    evaluations: int | None
    time: float | None  # seconds
    patience: int | None
    seed: int | None
    jobs: int | None
    cluster: str | None
    engine: str
    verify: bool
    started: float
    deadline: float
    command: tuple[str, ...] = ()  # the words of the command that resumes; none if the problem has no file

    @classmethod
    def checked(
        cls,
        evaluations: int | None,
        duration: Duration | None,
        patience: int | None,
        seed: int | None,
        jobs: int | None,
        cluster: str | None,
        verify: bool,
        engine: str = "fast",
    ) -> Self:
        seconds, now = None if duration is None else seconds_of(duration), time.time()
        if cluster is not None and not cluster.strip():
            raise InputError("--cluster is empty. Give the address of a Dask scheduler, such as tcp://host:8786.")
        numbers = {"evaluations": (evaluations, 1), "patience": (patience, 1), "seed": (seed, 0), "jobs": (jobs, 1)}
        evaluations, patience, seed, jobs = (
            None if value is None else whole_number(name, value, least, 0) for name, (value, least) in numbers.items()
        )
        return cls(
            evaluations, seconds, patience, seed, jobs, cluster, engine, verify, now, now + (seconds or math.inf)
        )

    def for_command(self, name: str, problem: Problem, folder: Path) -> Self:
        """These settings, with the command that would repeat them."""
        if not problem.has_file:
            return self
        options: dict[str, Any] = {key: getattr(self, key) for key in self._fields[: self._fields.index("verify")]}
        options |= {"time": self.time and _written(self.time), "engine": None if self.engine == "fast" else self.engine}
        words = ["fuseframe", name, str(problem.path.absolute()), "--out", str(folder.absolute())]
        words += [word for key, value in options.items() if value is not None for word in (f"--{key}", str(value))]
        words += ["--no-verify"] * (not self.verify)
        return self._replace(command=tuple(words))

    @property
    def how_to_resume(self) -> str:
        return f"To resume, run: {command_line(self.command)}" if self.command else "The same call resumes."

    def for_one_of(self, runs: int) -> Self:
        """The settings for the next of several runs, which gets an equal share of the time that is left."""
        now = time.time()
        return self._replace(started=now, deadline=now + (self.deadline - now) / runs)

    def budget(self, problem: Problem) -> int | None:
        """The most evaluations, or None. A time lifts the default budget, but not one that is stated."""
        is_open = self.time is not None and "evaluations" not in problem.search.model_fields_set
        return self.evaluations or (None if is_open else problem.search.evaluations)

    def seed_for(self, problem: Problem) -> int:
        return problem.search.seed if self.seed is None else self.seed

    @property
    def limits(self) -> list[float | None]:
        """The options that end a search."""
        return [self.evaluations, self.time, self.patience]


def _written(seconds: float) -> str:
    unit = next((unit for unit in "hm" if seconds % _SECONDS[unit] == 0), "s")
    return f"{seconds / _SECONDS[unit]:f}".rstrip("0").rstrip(".") + unit


@contextmanager
def working(settings: Settings) -> Iterator[Pool]:
    """The pool of workers. If the work is broken off, the error says how to resume it."""
    try:
        with closing(_pool(settings)) as pool:
            try:
                yield pool
            except HaltError as error:
                raise HaltError(f"{error}\n{settings.how_to_resume}") from None
    except BaseException as error:
        if not is_interruption(error):
            raise
        kept = str(error) if isinstance(error, Interrupted) else "Interrupted."
        raise Interrupted(f"{kept}\n{settings.how_to_resume}") from None


def ends_every_run(error: Exception) -> bool:
    """Whether an error must stop a whole study or choice, and not just one of its runs."""
    return isinstance(error, HaltError) or is_interruption(error)


def _pool(settings: Settings) -> Pool:
    if settings.cluster is None:
        return LocalPool(worker_count(settings.jobs))
    try:
        from fuseframe.runtime.cluster import ClusterPool
    except ImportError:
        raise HaltError('--cluster needs Dask. In fuseframe\'s folder, run: pip install ".[cluster]"') from None
    return ClusterPool(settings.cluster.strip())
