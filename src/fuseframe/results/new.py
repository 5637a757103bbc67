"""What `new` returns."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from fuseframe.results.base import Result

if TYPE_CHECKING:  # `status` must load quickly
    pass


@dataclass(frozen=True)
class Example(Result):
    name: str
    system: str
    description: str


@dataclass(frozen=True)
class NewResult(Result):
    problem: Path
    files: tuple[Path, ...]
    command: str = "optimize"  # the one to run next
