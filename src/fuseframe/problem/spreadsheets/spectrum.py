"""A site spectrum from a table."""

from fuseframe.parsing.tables import Column, Row, Sheet, is_numeral
from fuseframe.problem.spreadsheets.cells import heading_size, quantity_in
from fuseframe.units import GRAVITY

_PERIODS = ("T", "periods", "Tn", "natural period")
_ACCELERATIONS = ("Se", "PSA", "Sa(T)", "Se(T)", "Sa/g", "Se/g", "acceleration", "spectral acceleration")


def spectrum_rows(sheet: Sheet, units: str = "", column: str | None = None) -> list[list[str | float]]:
    """A table's [period, Sa in g] points, as site.spectrum takes them.

    `units` are those of Sa in the table, and `column` is its heading.
    """
    period, acceleration, rows = _columns(sheet, column)
    stated = "g" if acceleration.heading.lower().endswith("/g") else acceleration.unit.removeprefix("T")
    if not (stated or units):
        raise sheet.error(
            None,
            f'"{acceleration.heading}" has no unit. Put one in its heading, as in "Sa (g)", or write '
            'spectrum = { file = "...", units = "g" }.',
        )
    sizes = [
        heading_size(sheet, acceleration._replace(unit=unit), "acceleration", "g") for unit in (stated, units) if unit
    ]
    if max(sizes) > 1.001 * min(sizes):
        raise sheet.error(None, f'"{acceleration.heading}" is in {stated}, but units = "{units}". Take units out.')
    period, acceleration = period._replace(unit=period.unit or "s"), acceleration._replace(unit=stated or units)
    points: dict[float, float] = {}
    for row in rows:
        at, value = (
            quantity_in(sheet, row, period, "time", "s"),
            quantity_in(sheet, row, acceleration, "acceleration", "g"),
        )
        if points.setdefault(at, value) != value:
            raise sheet.error(row, f"gives a second Sa at {at:g} s. Take one of them out.")
    return [[f"{at:.12g} s", float(f"{value / GRAVITY:.12g}")] for at, value in sorted(points.items())]


def _columns(sheet: Sheet, heading: str | None) -> tuple[Column, Column, list[Row]]:
    """The columns of period and Sa, and their rows. Two columns of numbers need no headings."""
    if (
        sheet.rows
        and heading is None
        and all(len(row.cells) == 2 for row in sheet.rows)
        and all(map(is_numeral, sheet.rows[0].cells))
    ):
        return Column(0, "period", ""), Column(1, "Sa", ""), list(sheet.rows)
    names = {"period": _PERIODS, heading or "Sa": () if heading else _ACCELERATIONS}
    columns, rows = sheet.find(names, list(names))
    return columns["period"], columns[heading or "Sa"], rows
