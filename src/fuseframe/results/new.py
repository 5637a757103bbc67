"""What `new` returns."""

from dataclasses import dataclass
from pathlib import Path

from fuseframe.results.base import Result


@dataclass(frozen=True)
class Example(Result):
    """An example problem that `new` can write.

    Attributes:
        name: The name to give to `new`.
        system: The name of its structural system.
        description: The title in its problem file.
    """

    name: str
    system: str
    description: str


@dataclass(frozen=True)
class NewResult(Result):
    """The files that `new` wrote.

    Attributes:
        problem: The problem file.
        files: All the files: the problem, and its published design if it has one.
        command: The command to run on it next: "optimize", "study" or "choose".
    """

    problem: Path
    files: tuple[Path, ...]
    command: str = "optimize"
