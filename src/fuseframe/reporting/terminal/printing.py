"""Print a result."""

from typing import Any

from rich.console import Console
from rich.text import Text

from fuseframe.reporting.terminal.blocks import Page
from fuseframe.reporting.terminal.runs import status_page
from fuseframe.results.status import StatusResult


def _page(result: Any) -> Page:
    if isinstance(result, StatusResult):  # it must not wait for the other pages to load
        return status_page(result)
    from fuseframe.reporting.terminal.pages import page_of

    return page_of(result)


def print_result(result: Any) -> None:
    console = Console(highlight=False, markup=False)
    if not console.is_terminal:
        console.width = max(console.width, 120)
    for piece in _page(result):
        console.print(piece, soft_wrap=isinstance(piece, Text))
