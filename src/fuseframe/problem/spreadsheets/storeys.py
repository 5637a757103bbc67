"""Storey data from a table, with a row for each storey."""

import re
from itertools import pairwise

from fuseframe.parsing.tables import Column, Row, Sheet, cell_of
from fuseframe.problem.spreadsheets.cells import quantity_in

_STOREY, _HEIGHT, _ELEVATION = "storey", "storey_height", "elevation"
# Each column's table in a problem, dimension, base unit, a usual unit, and other headings.
_COLUMNS = {
    _HEIGHT: ("building", "length", "m", "m", ("height", "story height", "h")),
    _ELEVATION: ("building", "length", "m", "m", ("height above base",)),
    "floor_area": ("building", "area", "m^2", "m2", ("area",)),
    "seismic_weight": (
        "building",
        "force",
        "N",
        "kN",
        ("weight", "mass", "seismic mass", "floor weight", "floor mass", "w"),
    ),
    "dead_load": ("building", "pressure", "Pa", "kPa", ("dead", "DL")),
    "live_load": ("building", "pressure", "Pa", "kPa", ("live", "LL", "imposed load")),
    "tributary_width": ("frame", "length", "m", "m", ()),
    "wall_load": ("frame", "line load", "N/m", "kN/m", ()),
}
_CUMULATIVE = 1.6  # the top's height over the first's, past which rising ones may be elevations


def storey_values(sheet: Sheet) -> dict[str, list[str]]:
    """A table's values from the bottom storey up, by their dotted key in a problem, such as "building.dead_load"."""
    names = {key: entry[4] for key, entry in _COLUMNS.items()} | {
        _STOREY: ("story", "level", "floor", "storey no", "story no")
    }
    columns, rows = sheet.find(names, [_STOREY])
    rows = _from_the_bottom(sheet, columns.pop(_STOREY), rows)
    if not columns:
        raise sheet.error(
            None, f"has no heading but the storey's that is known here. Use any of: {', '.join(_COLUMNS)}."
        )
    values = {
        key: [quantity_in(sheet, row, column, _COLUMNS[key][1], _COLUMNS[key][3]) for row in rows]
        for key, column in columns.items()
    }
    if _HEIGHT in values:
        _refuse_elevations(sheet, columns[_HEIGHT], values[_HEIGHT])
    if elevations := values.pop(_ELEVATION, None):
        values.setdefault(_HEIGHT, [above - below for below, above in pairwise([0.0, *elevations])])
    return {
        f"{_COLUMNS[key][0]}.{key}": [f"{each:.12g} {_COLUMNS[key][2]}" for each in column]
        for key, column in values.items()
    }


def _from_the_bottom(sheet: Sheet, column: Column, rows: list[Row]) -> list[Row]:
    rows = [row for row in rows if not re.match(r"(?i)\W*(total|sum|\u03c3)", next(filter(None, row.cells)))]
    by_storey: dict[int, Row] = {}
    for row in rows:
        cell = cell_of(row, column)
        numbered = re.fullmatch(
            r"(?i)(?:storey|story|level|floor|[LSF])?\s*(\d{1,4})(?:[.,]0*)?(?:st|nd|rd|th|F)?", cell
        )
        storey = len(rows) if cell.lower() in ("roof", "r", "rf") else int(numbered[1]) if numbered else 0
        if not 1 <= storey <= len(rows) or by_storey.setdefault(storey, row) is not row:
            raise sheet.fault(
                row, column, f"does not fit: the {len(rows)} storeys must be numbered once each, from 1 at the bottom. "
                'The top one may be "roof". Leave out the ground.',
            )  # fmt: skip
    if not rows:
        raise sheet.error(None, "has no storeys. Add a row for each under the headings.")
    return [by_storey[storey] for storey in sorted(by_storey)]


def _refuse_elevations(sheet: Sheet, column: Column, heights: list[float]) -> None:
    rises = all(below < above for below, above in pairwise(heights)) and heights[-1] > _CUMULATIVE * heights[0]
    if rises and not column.heading.lower().startswith("stor"):
        raise sheet.error(
            None,
            f'"{column.heading}" rises with every storey. If it is measured from the base, head it "elevation"; if '
            'not, "storey height".',
        )
