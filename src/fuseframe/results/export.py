"""What `export` returns."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from fuseframe.results.base import Result

if TYPE_CHECKING:
    pass


@dataclass(frozen=True)
class ExportResult(Result):
    script: Path
    schedule: Path
    motions: tuple[Path, ...]
