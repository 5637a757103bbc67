"""The user's own sections, and a list of what is in stock, from tables."""

from pathlib import Path

from fuseframe.errors import InputError
from fuseframe.parsing.tables import Column, Row, Sheet, cell_of
from fuseframe.problem.catalogue import OwnSection
from fuseframe.problem.spreadsheets.cells import heading_size, quantity_in
from fuseframe.problem.validation import validate
from fuseframe.sections.shapes import Section

_NAMES = {"name": ("section", "designation", "profile", "label", "size", "section name")}
_SIZES = {
    "depth": ("d", "h", "height", "diameter", "OD"),
    "width": ("b", "bf", "flange width"),
    "web": ("tw", "web thickness"),
    "flange": ("tf", "flange thickness"),
    "wall": ("t", "thickness", "wall thickness"),
    "radius": ("r", "root radius"),
}
# Properties that a table may also give, to be checked: each one's headings, attribute, base unit and a usual unit.
_PROPERTIES = {
    "area": (("A",), "area", "m^2", "cm2"),
    "inertia": (("I", "Ix"), "inertia", "m^4", "cm4"),
    "mass": (("weight", "G"), "mass_per_length", "kg/m", "kg/m"),
}
_AGREEMENT = 0.08
_BLANKS = ("", "-", "\N{EN DASH}", "\N{EM DASH}")
_MOST_FAULTS = 10


def own_sections(sheet: Sheet) -> list[dict[str, str]]:
    """The entries of catalogue.sections that a table gives.

    A row with no dimensions names a section of the built-in catalogue, and is skipped.
    """
    names = _NAMES | {"shape": ("type", "kind")} | _SIZES | {key: entry[0] for key, entry in _PROPERTIES.items()}
    columns, rows = sheet.find(names, ["name", "depth"])
    entries, faults = [], list[str]()
    for row in rows:
        given = {key: column for key, column in columns.items() if cell_of(row, column) not in _BLANKS}
        try:
            entries += [_entry(sheet, row, given)] if given.keys() & _SIZES.keys() else []
        except InputError as error:
            faults += [line for line in str(error).split("\n") if line not in faults]
        if len(faults) >= _MOST_FAULTS:
            break
    if faults:
        raise InputError("\n".join(faults))
    if not entries:
        raise sheet.error(None, "gives no section's dimensions. Add a row for each under the headings.")
    return entries


def _entry(sheet: Sheet, row: Row, given: dict[str, Column]) -> dict[str, str]:
    entry: dict[str, str] = {key: cell_of(row, given[key]) for key in ("name", "shape") if key in given}
    entry |= {
        key: f"{1e3 * quantity_in(sheet, row, given[key], 'length', 'mm'):.10g} mm" for key in _SIZES if key in given
    }
    section = validate(OwnSection, entry, Path(f"{sheet.name}: row {row.number}"), None).section()
    for key in _PROPERTIES.keys() & given.keys():
        _check_property(sheet, row, given[key], section, *_PROPERTIES[key][1:])
    return entry


def _check_property(
    sheet: Sheet, row: Row, column: Column, section: Section, attribute: str, base: str, usual: str
) -> None:
    """Raise InputError if a tabulated property is far from the one that the section's dimensions give."""
    size = heading_size(sheet, column, base, usual)
    ours = getattr(section, attribute) / size
    if abs(sheet.number(row, column) / ours - 1) > _AGREEMENT:
        raise sheet.fault(
            row, column, f"is far from the {ours:.4g} that its dimensions give. Check both, and their units."
        )


def stock_names(sheet: Sheet) -> list[str]:
    """The names of the sections in stock, from a column of names or a bare list. A quantity of zero is not in stock."""
    try:
        columns, rows = sheet.find(_NAMES | {"quantity": ("qty", "count", "in stock", "pieces")}, ["name"])
    except InputError:
        if any(len(row.cells) > 1 for row in sheet.rows):
            raise
        columns, rows = {"name": Column(0, "name", "")}, list(sheet.rows)
    if "quantity" in columns:
        rows = [row for row in rows if sheet.number(row, columns["quantity"]) > 0]
    if not (names := [cell for row in rows if (cell := cell_of(row, columns["name"]))]):
        raise sheet.error(None, "names no section that is in stock. Add a row for each.")
    return names
