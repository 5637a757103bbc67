"""The problem files that `choose` writes, with which the other commands can take up each of its runs."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from fuseframe.errors import InputError
from fuseframe.parsing.text import read_text
from fuseframe.problem.problem import Problem
from fuseframe.problem.writing import problem_text
from fuseframe.workflows.common.relocation import relocated, seen_from

COPY = "choose.problem.toml"  # no choice can take this name, since theirs have no dots
_MARK = "# Written by `fuseframe choose`, which overwrites it. Edit your own problem file instead.\n"


def problem_path(folder: Path, name: str) -> Path:
    return folder / name / "problem.toml"


def problem_files(whole: Problem, parts: Mapping[str, Problem], folder: Path) -> dict[Path, str]:
    """The text of each choice's problem, and of the copy of the whole that they all take their records from."""
    documents: dict[Path, dict[str, Any]] = {}
    if whole.records.same_as is None:
        source = folder / COPY
        documents[source] = relocated(whole.tables(), whole.folder, folder)
    else:
        source = whole.path_of(whole.records.same_as)
    for name, part in parts.items():
        document = {key: value for key, value in part.tables().items() if key != "choices"}
        own = {"name": f"{whole.title}: {name}", "records": {"same_as": seen_from(folder / name, source)}}
        documents[problem_path(folder, name)] = document | own
    for path in documents:
        if path.resolve() == whole.path.resolve():
            raise InputError(f"{path}: would be overwritten by its own copy. Use another --out.")
        if path.exists() and not read_text(path).startswith(_MARK):
            raise InputError(f"{path}: is not from `fuseframe choose`, and would be overwritten. Use another --out.")
    return {path: _MARK + problem_text(document) for path, document in documents.items()}
