"""Self-centring braces beside triangular plates, on the same records. Writes a table in docs/validation/examples.md.

python -m scripts.validation.recentring
"""

import tempfile
from pathlib import Path

import numpy as np

import fuseframe
from fuseframe.assessment.assessment import assess_design
from fuseframe.assessment.suite import CHECK, build_suite
from fuseframe.sizing.sizer import Sizer
from fuseframe.workflows.common.arguments import open_design, open_problem
from scripts.validation.examples import PROBLEMS, varied_problem
from scripts.validation.pages import write_table

EVALUATIONS = 300
CENTRING = {"system": 'system = "self-centring"', "plate": 'cable_length = "5.1 m"', "eccentricity": ""}


def main() -> None:
    plates = PROBLEMS / "trsh.toml"
    records, columns = build_suite(Sizer(open_problem(plates))).sets[CHECK], []
    with tempfile.TemporaryDirectory() as folder:
        for problem in (plates, varied_problem(Path(folder, "centring.toml"), "trsh", CENTRING)):
            run = fuseframe.optimize(problem, out=Path(folder, problem.stem), evaluations=EVALUATIONS, verify=False)
            found = assess_design(open_design(open_problem(problem), run.recommended), records)
            column = {
                "Weight, t": f"{found.analysis.model.mass / 1e3:.2f}",
                "Period, s": f"{found.response.periods[0]:.2f}",
            }
            for level in found.levels:
                for key, title in (("drift", "peak"), ("residual_drift", "residual")):
                    worst = level.by_record[key][~level.failed].max(axis=1)
                    column[f"{level.name} {title} drift, %"] = f"{100 * np.mean(worst):.3f}"
                column[f"{level.name} records that fail"] = str(level.failed.sum())
            columns.append(column | {"Targets": "Met" if found.meets_targets else "Not met"})
    write_table(
        "recentring", ["", "`trsh`", "`self-centring`"], [(key, *(c[key] for c in columns)) for key in columns[0]]
    )


if __name__ == "__main__":
    main()
