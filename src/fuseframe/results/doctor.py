"""What `doctor` returns."""

from collections.abc import Mapping
from dataclasses import dataclass

from fuseframe.results.base import Result


@dataclass(frozen=True)
class EngineStatus:
    """Whether one engine works on this machine.

    Attributes:
        available: Whether it works.
        detail: Its library's version and its error against a closed form, or why it does not work.
    """

    available: bool
    detail: str


@dataclass(frozen=True)
class DoctorResult(Result):
    """The installation, and which engines work in it.

    Attributes:
        version: The version of fuseframe.
        python: The version of Python.
        cores: The number of cores that may be used, which is the default of `jobs`.
        engines: The status of "fast", "opensees" and "detailed".
    """

    version: str
    python: str
    cores: int
    engines: Mapping[str, EngineStatus]
