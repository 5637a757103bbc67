"""Write the table in docs/validation/examples.md of every system's example: its code, PBPD and optimized designs.

    python -m scripts.validation.optimized_examples [FOLDER] [--only SYSTEM ...] [--evaluations N]

Each example is searched for 1,500 evaluations, or N if fewer, into FOLDER/<system>-1500, by default under runs/. A copy
of that run, FOLDER/<system>, goes on to N, by default 20,000, and is verified. A finished run is only read.
Each row is written as soon as it is measured, and the other rows stay.
"""

import argparse
import shutil
from pathlib import Path

import fuseframe
from fuseframe.systems.registry import known_systems
from fuseframe.units import show
from scripts.validation.examples import PROBLEMS, ROOT
from scripts.validation.pages import read_rows, write_table

SHORT, FULL = 1_500, 20_000  # evaluations
HEADINGS = ["System", "ELF", "PBPD", "At 1,500", "Optimum", "Verdict", "Governing, on the check records"]


def row(name: str, folder: Path, budget: int) -> list[str]:
    problem = PROBLEMS / f"{name}.toml"
    first = min(SHORT, budget)
    short = fuseframe.optimize(problem, out=folder / f"{name}-{SHORT}", evaluations=first, verify=False, progress=True)
    if not (folder / name).exists():
        shutil.copytree(short.run, folder / name)
    result = fuseframe.optimize(problem, out=folder / name, evaluations=budget, progress=True)
    best, designs = result.recommended, [fuseframe.design(problem, method) for method in ("elf", "pbpd")]
    verdict = f"Verified as candidate {result.rungs_tried}" if best.verified else "**Not verified**"
    weights = [show(design.weight_kg, "weight", result.units) for design in (*designs, short.recommended, best)]
    if not short.recommended.meets_targets:
        weights[2] = "**None passes**"
    return [
        f"`{name}`",
        *weights,
        "; ".join(
            [f"{verdict}, after {result.evaluations:,}", *(f"`{key}` {value}" for key, value in best.frame.items())]
        ),
        f"{best.governing} ({best.governing_check.ratio:.2f})",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path, nargs="?", default=ROOT / "runs")
    names = [name for name in known_systems() if (PROBLEMS / f"{name}.toml").exists()]
    parser.add_argument("--only", nargs="+", choices=names, default=names, metavar="SYSTEM")
    parser.add_argument("--evaluations", type=int, default=FULL, metavar="N")
    arguments = parser.parse_args()
    for name in arguments.only:
        measured = row(name, arguments.folder, arguments.evaluations)
        rows = {line[0].strip("`"): line for line in [*read_rows("optimized examples"), measured]}
        write_table("optimized examples", HEADINGS, [rows[each] for each in names if each in rows])


if __name__ == "__main__":
    main()
