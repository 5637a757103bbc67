"""A progress bar on standard error."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeRemainingColumn

from fuseframe.parsing.text import one_line

_LINE_INTERVAL = 15.0  # seconds between plain lines, where there is no terminal


class Bar:
    """One progress bar; or, without a terminal, a plain line now and then."""

    def __init__(self, progress: Progress, label: str, total: int | None, shown: bool) -> None:
        self._progress, self._label, self._total = progress, label, total
        self._task = progress.add_task(label, total=total, note="")
        self._plain, self._last_line, self._done = shown and progress.disable, -_LINE_INTERVAL, 0

    def update(self, done: int, remark: str = "") -> None:
        is_last, self._done = done == self._total != self._done, done
        self._progress.update(self._task, completed=done, note=remark)
        if self._plain and (time.monotonic() - self._last_line >= _LINE_INTERVAL or is_last):
            self._last_line = time.monotonic()
            note(f"{self._label}: {done}{f'/{self._total}' if self._total else ''} {remark}".strip())

    def advance(self) -> None:
        self.update(self._done + 1)


def note(words: str) -> None:
    with suppress(OSError):  # a closed terminal or pipe is no reason to end a run
        print(one_line(words), file=sys.stderr, flush=True)


@contextmanager
def progress_bar(label: str, total: int | None, shown: bool, timed: bool = True) -> Iterator[Bar]:
    console = Console(stderr=True, highlight=False)
    columns = (
        TextColumn(label),
        BarColumn(24),
        MofNCompleteColumn(),
        *[TimeRemainingColumn()] * timed,
        TextColumn("{task.fields[note]}"),
    )
    with Progress(*columns, console=console, transient=True, disable=not (shown and console.is_terminal)) as progress:
        yield Bar(progress, label, total, shown)
