"""Write tables as CSV files."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from fuseframe.parsing.text import write_text

if TYPE_CHECKING:
    from pandas import DataFrame


def _inert(cell: Any) -> Any:
    """The cell, quoted if a spreadsheet would otherwise run it as a formula."""
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(("=", "+", "-", "@", "\t", "\r")) else cell


def write_csv(path: Path, table: "DataFrame") -> None:
    """Write a table, with its index as the first column if that has a name."""
    table = table.reset_index() if table.index.name else table
    write_text(path, table.map(_inert).rename(columns=_inert).to_csv(index=False, lineterminator="\n"))
