"""`fuseframe.Problem`: a problem as a Python object, which needs no file."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Never

import numpy as np

from fuseframe.errors import InputError
from fuseframe.problem import problem as validated
from fuseframe.problem.study import apply_changes, folded_key
from fuseframe.problem.validation import FORMAT
from fuseframe.problem.writing import problem_text
from fuseframe.workflows.common.open_problem import open_system


@dataclass(frozen=True, init=False, repr=False)
class Problem:
    """An immutable, validated problem. Every function that takes a problem's path takes one."""

    _text: str  # what makes two of them equal, with the folder
    _folder: Path
    _validated: validated.Problem = field(compare=False)

    def __init__(self, *_: Never, **__: Never) -> None:
        raise InputError("Make a problem with Problem.load(path) or Problem.from_dict(tables).")

    @classmethod
    def _of(cls, given: Path | validated.Problem) -> "Problem":
        self, problem = object.__new__(cls), open_system(given, needs_records=False).problem
        vars(self).update(_text=problem.text, _folder=problem.folder, _validated=problem)
        return self

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> "Problem":
        """The problem in a file.

        Args:
            path: A problem file.
        """
        return cls._of(Path(path).absolute())

    @classmethod
    def from_dict(cls, tables: Mapping[str, Any], folder: str | os.PathLike[str] = ".") -> "Problem":
        """The problem that a file with these tables would give.

        Args:
            tables: The keys of a problem file, with quantities as text such as "12 ft". `format` may be left out,
                and so is any key whose value is None.
            folder: The folder from which the problem's paths, as of its records, start.
        """
        text = problem_text(_as_toml(tables, ""))
        parsed = validated.parse_problem(text, validated.NO_FILE, folder=Path(folder).absolute())
        return cls._of(parsed)

    def to_dict(self) -> dict[str, Any]:
        """A fresh copy of its tables, which `from_dict` takes. It holds the values of any spreadsheets."""
        return {"format": FORMAT, **self._validated.tables()}

    def replace(self, changes: Mapping[str, Any]) -> "Problem":
        """A copy of the problem with some keys changed. The copy has no file, and its paths start where these do.

        Args:
            changes: New values by dotted key, as in {"frame.link_length": "42 in"}. None removes a key.
        """
        tables = self._validated.tables()
        apply_changes(tables, {folded_key(tuple(key.split("."))): value for key, value in changes.items()})
        return self.from_dict(tables, self._folder)

    def __repr__(self) -> str:
        return f"Problem({self._validated.title!r})"


def _as_toml(value: Any, key: str) -> Any:
    """A value in the types that TOML has. `key` is its dotted name, for the message if it has none."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping) and all(isinstance(name, str) for name in value):
        return {name: _as_toml(each, f"{key}.{name}") for name, each in value.items() if each is not None}
    if key and isinstance(value, list | tuple):
        return [_as_toml(each, f"{key}[{place}]") for place, each in enumerate(value, 1)]
    if key and isinstance(value, str | int | float | os.PathLike):
        return os.fspath(value) if isinstance(value, os.PathLike) else value
    wanted = 'text, a number, a list or a dict, as in a problem file. Write a quantity as "12 ft"'
    raise InputError(
        f"{validated.NO_FILE}: {key[1:] or 'tables'} = {value!r:.60} must be {wanted if key else 'a dict'}."
    )
