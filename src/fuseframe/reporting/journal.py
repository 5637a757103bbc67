"""What a run says as it goes: on the terminal, in run.log, and in the store for `status`."""

import math
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from fuseframe.parsing.text import one_line
from fuseframe.reporting.durations import describe_pace
from fuseframe.reporting.progress import note, progress_bar
from fuseframe.store.run_store import RunStore

LOG_FILE = "run.log"
_STORE_INTERVAL, _LOG_INTERVAL = 1.0, 60.0  # seconds
_RATE_WINDOW = 300.0


class Journal:
    """A run's progress and news. `log` writes to run.log, and `tell` to the terminal too."""

    def __init__(self, folder: Path, store: RunStore, shown: bool) -> None:
        self._log, self._store, self._shown = folder / LOG_FILE, store, shown

    def log(self, words: str) -> None:
        with suppress(OSError), self._log.open("a", encoding="utf-8") as file:  # the store reports a full disk
            file.write(f"{time.strftime('%Y-%m-%d %H:%M:%S')}  {one_line(words)}\n")

    def tell(self, words: str) -> None:
        self.log(words)
        if self._shown:
            note(words)

    @contextmanager
    def stage(
        self, label: str, total: int | None, done: int = 0, deadline: float = math.inf
    ) -> Iterator[Callable[[int, str], None]]:
        """A stage of the run, as a context. It gives a function to call with the number done, and a remark."""
        marks, stored_at, logged_at = deque([(time.time(), done)]), -math.inf, -math.inf

        def update(done: int, remark: str) -> None:
            nonlocal stored_at, logged_at
            now = time.time()
            marks.append((now, done))
            while len(marks) > 2 and now - marks[1][0] > _RATE_WINDOW:
                marks.popleft()
            rate = (done - marks[0][1]) / max(now - marks[0][0], 1e-9)
            end = min(deadline, now + (total - done) / rate if total and rate else math.inf)
            ends_at = end if end < math.inf and done != total else None
            remarks = ", ".join(filter(None, (describe_pace(rate, ends_at and ends_at - now), remark)))
            bar.update(done, remarks)
            if now - logged_at >= _LOG_INTERVAL or done == total:
                logged_at = now
                self.log(f"{label}: {done}{f'/{total}' if total else ''}{remarks and f', {remarks}'}")
            if now - stored_at >= _STORE_INTERVAL or not marks[-2][1]:
                stored_at = now
                progress = {"stage": label, "done": done, "total": total, "rate": rate or None, "ends_at": ends_at}
                self._store.set_facts(progress=progress)

        with progress_bar(label, total, self._shown, timed=False) as bar:
            update(done, "")
            yield update

    @contextmanager
    def track(self, label: str, total: int) -> Iterator[Callable[[], None]]:
        """A stage of `total` analyses, as a context. It gives a function to call as each one ends."""
        numbers = iter(range(1, total + 1))
        with self.stage(label, total) as update:
            yield lambda: update(next(numbers), "")
