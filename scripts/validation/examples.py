"""The bundled examples, and problems varied from them."""

import re
from collections.abc import Mapping
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROBLEMS = ROOT / "problems"


def varied_problem(path: Path, example: str, lines: Mapping[str, str]) -> Path:
    """Write an example without its [search.vary], and with other text in place of the lines that set some keys."""
    text = (PROBLEMS / f"{example}.toml").read_text(encoding="utf-8").partition("[search.vary]")[0]
    for key, line in lines.items():
        text, count = re.subn(rf"^{key} = .*$", line, text, flags=re.MULTILINE)
        if not count:
            raise KeyError(f"{example}.toml does not set {key}")
    path.write_text(text, encoding="utf-8")
    return path
