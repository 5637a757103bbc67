"""What `doctor` returns."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from fuseframe.results.base import Result

if TYPE_CHECKING:  # `status` must load quickly
    pass


@dataclass(frozen=True)
class EngineStatus:
    available: bool
    detail: str


@dataclass(frozen=True)
class DoctorResult(Result):
    version: str
    python: str
    cores: int
    engines: Mapping[str, EngineStatus]
