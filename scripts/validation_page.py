"""What the validation scripts share: the tables of the validation page, and problems varied from the bundled ones."""

import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PROBLEMS = ROOT / "problems"
PAGE = ROOT / "docs" / "validation.md"


def beside(ours: float, theirs: float, digits: int) -> str:
    return f"{ours:.{digits}f} / {theirs:.{digits}f} ({ours / theirs - 1:+.1%})"


def write_table(name: str, headings: Sequence[str], rows: Iterable[Sequence[str]], path: Path = PAGE) -> None:
    """Print it, and put it after the page's mark of that name."""
    table = "".join(f"| {' | '.join(line)} |\n" for line in (headings, ["---"] * len(headings), *rows))
    print(table)
    pattern, page = rf"(<!-- {name} -->\n).*?(<!-- end -->)", path.read_text(encoding="utf-8")
    path.write_text(re.sub(pattern, lambda found: found[1] + table + found[2], page, flags=re.DOTALL), encoding="utf-8")


def read_rows(name: str) -> list[list[str]]:
    """Of the table that the page holds now, without its headings."""
    table = PAGE.read_text(encoding="utf-8").partition(f"<!-- {name} -->\n")[2].partition("<!-- end -->")[0]
    return [line[2:-2].split(" | ") for line in table.splitlines()[2:]]


def varied_problem(path: Path, example: str, lines: Mapping[str, str]) -> Path:
    """Write an example without its [search.vary], and with other text in place of the lines that set some keys."""
    text = (PROBLEMS / f"{example}.toml").read_text(encoding="utf-8").partition("[search.vary]")[0]
    for key, line in lines.items():
        text, count = re.subn(rf"^{key} = .*$", line, text, flags=re.MULTILINE)
        if not count:
            raise KeyError(f"{example}.toml does not set {key}")
    path.write_text(text, encoding="utf-8")
    return path
