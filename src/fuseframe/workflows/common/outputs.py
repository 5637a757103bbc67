"""The names of the files that --out and --plot write, checked before any analysis."""

import os
from pathlib import Path

from fuseframe.errors import InputError

_SUFFIXES = {"out": (".csv",), "plot": (".png", ".svg", ".pdf")}


def require_suffix(option: str, path: str | os.PathLike[str] | None) -> None:
    """Raise InputError unless the file for this option has an ending that it can write."""
    if path is not None and Path(path).suffix.lower() not in _SUFFIXES[option]:
        raise InputError(f"--{option} {path} must be the name of a file that ends in {', '.join(_SUFFIXES[option])}.")
