"""Performance-based design and optimization of steel frames with seismic fuses.

The names in `__all__`, and the attributes of what they return, are the public interface, with those of
`fuseframe.extension`. The subpackages are not.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from fuseframe.errors import FuseframeError, InputError

if TYPE_CHECKING:
    from fuseframe.workflows.assess import assess
    from fuseframe.workflows.choose import choose
    from fuseframe.workflows.common.public_problem import Problem
    from fuseframe.workflows.compare import compare
    from fuseframe.workflows.cyclic import cyclic
    from fuseframe.workflows.design import design
    from fuseframe.workflows.doctor import doctor
    from fuseframe.workflows.energy import energy
    from fuseframe.workflows.export import export
    from fuseframe.workflows.ida import ida
    from fuseframe.workflows.modal import modal
    from fuseframe.workflows.new import new
    from fuseframe.workflows.optimize import optimize
    from fuseframe.workflows.pushover import pushover
    from fuseframe.workflows.records import records
    from fuseframe.workflows.report import report
    from fuseframe.workflows.schema import schema
    from fuseframe.workflows.status import status
    from fuseframe.workflows.study import study

__all__ = [
    "FuseframeError",
    "InputError",
    "Problem",
    "assess",
    "choose",
    "compare",
    "cyclic",
    "design",
    "doctor",
    "energy",
    "export",
    "ida",
    "modal",
    "new",
    "optimize",
    "pushover",
    "records",
    "report",
    "schema",
    "status",
    "study",
]


def __getattr__(name: str) -> Any:
    # Imported on first use, so that `--help` and the OpenSees workers start quickly.
    if name not in __all__:
        raise AttributeError(f"module 'fuseframe' has no attribute {name!r}")
    module = "common.public_problem" if name == "Problem" else name
    return getattr(import_module(f"fuseframe.workflows.{module}"), name)


def __dir__() -> list[str]:
    return __all__
