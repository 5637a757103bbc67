"""`fuseframe doctor`."""

import platform
from importlib.metadata import version

from fuseframe.engines.oscillator import step_load_error
from fuseframe.engines.registry import SAME_MODEL_ENGINES
from fuseframe.results.base import FrozenMapping
from fuseframe.results.doctor import DoctorResult, EngineStatus
from fuseframe.workflows.common.arguments import worker_count

_LIBRARY = {"fast": "numba", "opensees": "openseespy"}
_TOLERANCE = 1e-3


def doctor() -> DoctorResult:
    """Find which engines work on this machine, by solving a yielding oscillator against its closed form.

    `detailed` is not run: it is reported to work if `opensees` does.

    Returns:
        The versions, the number of cores, and each engine's status. An engine that fails raises no error.
    """
    statuses = {engine: _status(engine) for engine in SAME_MODEL_ENGINES}
    works = statuses["opensees"].available
    detailed = EngineStatus(works, f"runs in OpenSees, which {'works' if works else 'does not work'} here")
    engines = FrozenMapping(statuses | {"detailed": detailed})
    return DoctorResult(version("fuseframe"), platform.python_version(), worker_count(None), engines)


def _status(engine: str) -> EngineStatus:
    try:
        error = step_load_error(engine)
        library = f"{_LIBRARY[engine]} {version(_LIBRARY[engine])}"
    except Exception as failure:
        return EngineStatus(False, str(failure) or type(failure).__name__)
    return EngineStatus(error <= _TOLERANCE, f"{library}; a yielding oscillator is {error:.3%} from its closed form")
