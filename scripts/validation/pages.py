"""Reads and writes the manual's measured tables. Each lies between the marks `<!-- its name -->` and `<!-- end -->`."""

from collections.abc import Iterable, Sequence
from pathlib import Path

DOCS = Path(__file__).resolve().parents[2] / "docs"
END = "<!-- end -->"


def beside(ours: float, theirs: float, digits: int) -> str:
    """Our figure, the published one, and their difference in per cent."""
    return f"{ours:.{digits}f} / {theirs:.{digits}f} ({ours / theirs - 1:+.1%})"


def _around(name: str) -> tuple[Path, str, str, str]:
    """The one page that has this table, then its text before, in and after the table."""
    mark = f"<!-- {name} -->\n"
    pages = [page for page in DOCS.rglob("*.md") if mark in page.read_text(encoding="utf-8")]
    if len(pages) != 1:
        raise LookupError(f"{len(pages)} pages in {DOCS} have the mark {mark.strip()}. One must.")
    before, rest = pages[0].read_text(encoding="utf-8").split(mark)
    table, after = rest.split(END, 1)
    return pages[0], before + mark, table, END + after


def write_table(name: str, headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Prints a table, and puts it in the manual in place of the one with that name."""
    table = "".join(f"| {' | '.join(line)} |\n" for line in (headings, ["---"] * len(headings), *rows))
    print(table)
    page, before, _, after = _around(name)
    # Without the empty lines, MkDocs would read the marks as rows of the table.
    page.write_text(f"{before}\n{table}\n{after}", encoding="utf-8")


def read_rows(name: str) -> list[list[str]]:
    """The rows of a table as the manual has it now, without its headings."""
    return [line[2:-2].split(" | ") for line in _around(name)[2].strip().splitlines()[2:]]
