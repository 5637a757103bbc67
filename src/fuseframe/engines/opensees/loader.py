"""Import OpenSeesPy. Call this in a worker process only."""

import ctypes
import importlib.util
from importlib import import_module
from pathlib import Path
from typing import Any


def load_opensees() -> Any:
    """The `openseespy.opensees` module."""
    # The Linux wheel ships BLAS, but its LAPACK cannot find it unless it is loaded first.
    package = importlib.util.find_spec("openseespylinux")
    if package is not None and package.origin is not None:
        for library in sorted(Path(package.origin).parent.glob("lib/libblas.so*")):
            ctypes.CDLL(str(library), ctypes.RTLD_GLOBAL)
    return import_module("openseespy.opensees")
