"""The command that resumes a run, wherever its folder now stands. It loads no solver, for `status`."""

import os
import shlex
import subprocess
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from fuseframe.store.run_store import RunStore

_PROBLEM, _OUT = 2, 4  # their places in: fuseframe COMMAND PROBLEM --out FOLDER ...
_MARKS_OF_A_PARENT = ("run.lock", "choose.problem.toml", "choose.csv")


def command_line(words: Sequence[str]) -> str:
    """A command, quoted for this system's shell."""
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)


def resume_command(folder: Path, store: RunStore) -> str | None:
    """The run's last command, naming today's places. None if its problem had no file."""
    if not (words := _words(store)):
        return None
    if _has_left_its_parent(folder, words):
        own = [str(folder.resolve() / "problem.toml"), "--out", str(folder.resolve())]
        return command_line(["fuseframe", "optimize", *own, *words[_OUT + 1 :]])
    problem = _moved(Path(words[_PROBLEM]), folder, words)
    words[_PROBLEM], words[_OUT] = str(problem if problem.exists() else problem.name), str(_out_now(folder, words))
    return command_line(words)


def problem_file_of(folder: Path, store: RunStore) -> Path | None:
    """Where the run's problem file is now: it may have been moved or copied together with the run."""
    then, words = store.fact("problem_file"), _words(store)
    if then and words and _has_left_its_parent(folder, words):  # then its problem file is in its own folder
        return Path(then) if Path(then).exists() else folder / Path(then).name
    return then and (_moved(Path(then), folder, words) if words else Path(then))


def _words(store: RunStore) -> list[str]:
    command = store.fact("command") or []
    return shlex.split(command) if isinstance(command, str) else command  # release ced265c stored one line


def _has_left_its_parent(folder: Path, words: Sequence[str]) -> bool:
    """Whether it is a run of a study or a choice that no longer stands in that command's folder."""
    parent = folder.resolve().parent
    is_there = parent == Path(words[_OUT]).resolve() or any((parent / name).exists() for name in _MARKS_OF_A_PARENT)
    return words[1] != "optimize" and not is_there


def _out_now(folder: Path, words: Sequence[str]) -> Path:
    """The folder for --out. `choose` and `study` keep their runs one level inside theirs."""
    return folder.resolve() if words[1] == "optimize" else folder.resolve().parent


def _moved(path: Path, folder: Path, words: Sequence[str]) -> Path:
    """Where `path` is now, if it moved with the run's folder. A different file in its old place comes first."""
    with suppress(ValueError, OSError):  # on another drive, or not there
        beside = Path(os.path.normpath(_out_now(folder, words) / os.path.relpath(path, words[_OUT])))
        content = beside.read_bytes()
        if not path.is_file() or path.read_bytes() == content:
            return beside
    return path
