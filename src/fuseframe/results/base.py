"""What the public functions return. Fields are the JSON keys, in SI units; tables are built afresh on each use."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields, is_dataclass
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from fuseframe.codes.check import Check

if TYPE_CHECKING:  # `status` must load quickly
    from pandas import DataFrame


Values = tuple[float, ...]
Value = TypeVar("Value")
_CHECK_KEYS = ("member", "rule", "clause", "demand", "capacity", "kind", "ratio", "passes", "role", "storey")
OPTIONAL = {"optional": True}  # a field that only some systems fill: where it is empty, the JSON has no such key


class FrozenMapping(Mapping[str, Value]):
    """A read-only mapping that, unlike a mapping proxy, can be pickled."""

    def __init__(self, entries: Mapping[str, Value]) -> None:
        self._entries = dict(entries)

    def __getitem__(self, key: str) -> Value:
        return self._entries[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)

    def __repr__(self) -> str:
        return repr(self._entries)


def plain(value: Any) -> Any:
    """A result, or any part of one, as JSON data. A number that is not finite becomes null."""
    if isinstance(value, Check):
        return {key: plain(getattr(value, key)) for key in _CHECK_KEYS}
    if is_dataclass(value):
        keys = [each.name for each in fields(value) if "optional" not in each.metadata or getattr(value, each.name)]
        return {key: plain(getattr(value, key)) for key in keys}
    if isinstance(value, Mapping):
        return {key: plain(entry) for key, entry in value.items()}
    if isinstance(value, tuple | list):
        return [plain(entry) for entry in value]
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    return str(value) if isinstance(value, Path | StrEnum) else value


def data_frame(rows: Any) -> "DataFrame":
    """A pandas table of these rows. pandas is loaded only now, since it is slow to load."""
    import pandas

    return pandas.DataFrame(rows)


def by_storey(columns: Mapping[str, Any]) -> "DataFrame":
    """A table of these columns, indexed by storey from 1."""
    table = data_frame({name: list(column) for name, column in columns.items()})
    return table.set_axis(range(1, len(table) + 1)).rename_axis("storey")


@dataclass(frozen=True)
class Result:
    """The base of every result."""

    def to_dict(self) -> dict[str, Any]:
        """The result as JSON data, which is what `--json` prints."""
        return dict(plain(self))
