"""A problem's paths, as a copy of it in another folder must write them."""

import glob
import os
from pathlib import Path
from typing import Any

from fuseframe.hazard.sources import p695
from fuseframe.hazard.sources.finding import path_of
from fuseframe.problem.fields import as_list


def relocated(document: dict[str, Any], home: Path, folder: Path) -> dict[str, Any]:
    """A problem's tables that were written in `home`, as they must be written in `folder`."""
    records = dict(document.get("records", {}))
    if records.get("files"):
        records["files"] = [_moved(entry, home, folder) for entry in as_list(records["files"])]
    if "same_as" in records:
        records["same_as"] = _moved(records["same_as"], home, folder)
    return document | ({"records": records} if records else {})


def _moved(entry: Any, home: Path, folder: Path) -> Any:
    """An entry of records.files that was written in `home`, as it must be written in `folder`."""
    if isinstance(entry, dict):
        return entry | {key: _moved(entry[key], home, folder) for key in entry.keys() & {"path", "index"}}
    if isinstance(entry, list):
        return [_moved(each, home, folder) for each in entry]
    if p695.is_named(entry):
        return entry
    if path_of(entry, home).exists():
        return seen_from(folder, path_of(entry, home))
    return path_of(entry, Path(glob.escape(seen_from(folder, home)))).as_posix()


def seen_from(folder: Path, path: Path) -> str:
    """A path as it must be written in `folder`: relative, where that is possible."""
    try:
        return Path(os.path.relpath(path.resolve(), folder.resolve())).as_posix()
    except ValueError:  # on another drive
        return path.resolve().as_posix()
