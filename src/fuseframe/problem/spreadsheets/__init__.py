"""Put the tables that a problem names in place of their files' names, so that the problem stands alone."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from fuseframe.errors import InputError, suggestion
from fuseframe.parsing.tables import read_sheet
from fuseframe.problem.fields import as_written
from fuseframe.problem.spreadsheets.sections import own_sections, stock_names
from fuseframe.problem.spreadsheets.spectrum import spectrum_rows
from fuseframe.problem.spreadsheets.storeys import storey_values
from fuseframe.problem.toml_text import as_path

_ENDINGS = (".csv", ".xlsx", ".xlsm", ".xls", ".txt", ".tsv", ".dat")


def with_tables(document: dict[str, Any], path: Path, folder: Path) -> list[str]:
    """Replace each reference to a table in a problem's document by the table's values, in place.

    Their paths start from `folder`. Returns the faults, which name `path`, and leaves None at each faulty key.
    """
    faults: list[str] = []

    def replace(table: Any, place: str, read: Callable[..., Any], *options: str) -> Any:
        key = place.rpartition(".")[2]
        try:
            given = _reference(table[key], place, options)
            table[key] = read(
                read_sheet(folder / Path(as_path(given.pop("file"))).expanduser(), given.pop("sheet", None)),
                **given,
            )
        except InputError as error:
            table[key] = None
            faults.extend(
                f"{path}: {line if line.startswith(place) else f'{place}: {line}'}" for line in str(error).split("\n")
            )
        return table[key]

    building, site, catalogue = (_table(document, key) for key in ("building", "site", "catalogue"))
    if isinstance(site.get("spectrum"), str | dict):
        replace(site, "site.spectrum", spectrum_rows, "units", "column")
    if isinstance(catalogue.get("sections"), str | dict):
        replace(catalogue, "catalogue.sections", own_sections)
    roles = _table(catalogue, "by_role")
    for place, limits in {
        "catalogue": catalogue,
        **{f"catalogue.by_role.{r}": _table(roles, r) for r in roles},
    }.items():
        stock = limits.get("stock")
        if isinstance(stock, dict) or (isinstance(stock, str) and stock.strip().lower().endswith(_ENDINGS)):
            replace(limits, f"{place}.stock", stock_names)
    if "table" in building and (values := replace(building, "building.table", storey_values)):
        del building["table"]
        faults += [f"{path}: {fault}" for fault in _merge_storey_values(document, values)]
    return faults


def _table(document: dict[str, Any], key: str) -> dict[str, Any]:
    return document[key] if isinstance(document.get(key), dict) else {}


def _reference(value: Any, place: str, options: tuple[str, ...]) -> dict[str, str]:
    given = dict(value) if isinstance(value, dict) else {"file": value}
    for key in given.keys() - {"file", "sheet", *options}:
        raise InputError(f"{place}.{key} is not a known key. {suggestion(key, ('file', 'sheet', *options))}")
    if "file" not in given or not all(isinstance(each, str) for each in given.values()):
        raise InputError(
            f'{place} = {as_written(value)} must name a file, as in "a.csv" or {{ file = "a.xlsx", sheet = "A" }}.'
        )
    return given


def _merge_storey_values(document: dict[str, Any], values: dict[str, list[str]]) -> list[str]:
    """Put the columns of building.table at their keys in the document, and return the faults."""
    count, faults = len(next(iter(values.values()))), []
    if (stated := document["building"].setdefault("storeys", count)) != count:
        faults.append(f"building.storeys = {as_written(stated)}, but building.table has {count}. Correct one of them.")
        document["building"]["storeys"] = count
    for place, column in values.items():
        name, key = place.split(".")
        if key in _table(document, name):
            faults.append(f"{place} is also a column of building.table. Take one of them out.")
        _table(document, name)[key] = column
    return faults
