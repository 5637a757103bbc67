"""Write the table in the systems page. Codes and factors are read from the systems, and each figure is computed afresh.

python scripts/describe_systems.py
"""

import tempfile
import tomllib
from collections.abc import Iterator
from pathlib import Path

import validate_innoseis
import validate_moment_frames
import validate_worked_buildings
from validation_page import PROBLEMS, ROOT, write_table

from fuseframe.problem.site import EN_1998
from fuseframe.systems.registry import known_systems
from fuseframe.workflows.common.arguments import open_problem

NOTES = tomllib.loads(Path(__file__).with_name("systems.toml").read_text(encoding="utf-8"))


def codes(name: str) -> Iterator[str]:
    for code, factors in open_problem(PROBLEMS / f"{name}.toml").coefficients_by_code().items():
        yield f"{code} ({'q' if code == EN_1998 else 'R'} {factors.response_modification:g})"


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        scripts = (validate_worked_buildings, validate_innoseis, validate_moment_frames)
        measured = [row for script in scripts for row in script.rows(Path(folder))]
    rows = []
    for name in (name for name in known_systems() if (PROBLEMS / f"{name}.toml").exists()):
        page, suits, source, assumed = (NOTES[name][key] for key in ("page", "suits", "source", "assumed"))
        own = [row for row in measured if row[0] == NOTES[name].get("building", f"`{name}`")]
        figures = [f"{figure.partition(';')[0]}: {values.partition(';')[0]}" for _, figure, values in own[:1]]
        rows.append([f"[`{name}`]({page})", suits, "; ".join(codes(name)), ". ".join([source, *figures]), assumed])
    headings = ["System", "Suits", "Code", "Validated against (ours / published)", "Assumed, above all"]
    write_table("systems", headings, rows, ROOT / "docs" / "systems.md")


if __name__ == "__main__":
    main()
