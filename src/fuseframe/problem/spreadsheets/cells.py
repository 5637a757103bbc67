"""A table's cell as a quantity."""

from fuseframe.parsing.quantities import parse_quantity, unit_size
from fuseframe.parsing.tables import Column, Row, Sheet, cell_of, is_numeral


def quantity_in(sheet: Sheet, row: Row, column: Column, dimension: str, example: str) -> float:
    """A cell's value in base units, by its own unit or else its heading's. `example` is a unit, for messages."""
    cell = cell_of(row, column)
    if not is_numeral(cell):
        try:
            return parse_quantity(cell, dimension, sheet.mark)
        except ValueError as error:
            raise sheet.fault(row, column, str(error)) from None
    return sheet.number(row, column) * heading_size(sheet, column, dimension, example)


def heading_size(sheet: Sheet, column: Column, dimension: str, example: str) -> float:
    """The size in base units of a column's unit. Raises InputError if it has none of this dimension."""
    if not column.unit:
        raise sheet.error(
            None, f'"{column.heading}" has no unit. Put it in the heading, as in "{column.heading} ({example})".'
        )
    try:
        return unit_size(column.unit, dimension)
    except ValueError as error:
        raise sheet.error(None, f'"{column.heading}" {error} Use one such as {example}.') from None
