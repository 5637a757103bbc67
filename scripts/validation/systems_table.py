"""Write the table in docs/systems/index.md. Codes and factors are read from the systems, and figures computed afresh.

python -m scripts.validation.systems_table
"""

import tempfile
import tomllib
from collections.abc import Iterator
from pathlib import Path

from fuseframe.problem.site import EN_1998
from fuseframe.systems.registry import known_systems
from fuseframe.workflows.common.arguments import open_problem
from scripts.validation import innoseis_braced_frames, innoseis_moment_frames, worked_buildings
from scripts.validation.examples import PROBLEMS
from scripts.validation.pages import write_table

NOTES = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


def codes(name: str) -> Iterator[str]:
    for code, factors in open_problem(PROBLEMS / f"{name}.toml").coefficients.items():
        yield f"{code} ({'q' if code == EN_1998 else 'R'} {factors.response_modification:g})"


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        scripts = (worked_buildings, innoseis_braced_frames, innoseis_moment_frames)
        measured = [row for script in scripts for row in script.rows(Path(folder))]
    rows = []
    for name in (name for name in known_systems() if (PROBLEMS / f"{name}.toml").exists()):
        page, suits, source, assumed = (NOTES[name][key] for key in ("page", "suits", "source", "assumed"))
        own = [row for row in measured if row[0] == NOTES[name].get("building", f"`{name}`")]
        figures = [f"{figure.partition(';')[0]}: {values.partition(';')[0]}" for _, figure, values in own[:1]]
        rows.append([f"[`{name}`]({page})", suits, "; ".join(codes(name)), ". ".join([source, *figures]), assumed])
    headings = ["System", "Suits", "Code", "Validated against (ours / published)", "Main assumptions"]
    write_table("systems", headings, rows)


if __name__ == "__main__":
    main()
