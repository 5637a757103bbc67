"""What a run depends on, and must find unchanged when it resumes."""

import platform
import tomllib
from collections.abc import Iterator
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, version
from typing import Any

from fuseframe.assessment.suite import Suite
from fuseframe.problem.problem import Problem
from fuseframe.store.opening import RECORDS, SCALING

_LIBRARIES = ("fuseframe", "numba", "numpy", "openseespy", "pymoo", "scipy")


def library_versions() -> dict[str, str]:
    """The versions of Python and of the libraries that can change a result."""
    versions = {"python": platform.python_version()}
    for name in _LIBRARIES:
        with suppress(PackageNotFoundError):
            versions[name] = version(name)
    return versions


def run_identity(problem: Problem, suite: Suite, seed: int, engine: str) -> dict[str, Any]:
    """A run's identity: every input that its stored evaluations, and their order, depend on."""
    inputs = dict(_flattened(tomllib.loads(problem.text)))
    for key in ("name", "units", "study", "search.evaluations", "search.seed", "records.files", "records.same_as"):
        inputs = {name: value for name, value in inputs.items() if name != key and not name.startswith(f"{key}.")}
    # The problem's own keys fix generated motions, whose last bits vary with the machine.
    records = {
        name: [(record.name, None if suite.generated else record.digest()) for record in record_set.records]
        for name, record_set in suite.sets.items()
    }
    if problem.records.same_as is not None:  # what fixes their scales is then in another file
        inputs[SCALING] = [
            (f"{motion.scale:.4g}", f"{motion.time_step:.4g}", len(motion.acceleration))
            for record_set in suite.sets.values()
            for motion in record_set.motions
        ]
    return {**inputs, "the seed": seed, "the engine": engine, RECORDS: records}


def _flattened(table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value
