"""Aluminium links against X diagonals, on Prasad's one-storey building. Writes a table in docs/validation/examples.md.

    python -m scripts.validation.aluminium_links

As in the source, one bay takes the whole of a frame's seismic weight.
Both systems are sized to IS 1893 from the same catalogues, then searched for the lightest frame that meets the
example's targets. The table puts all of them under the same records.
"""

import tempfile
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

import fuseframe
from fuseframe.assessment.assessment import assess_design
from fuseframe.assessment.suite import CHECK, RecordSet, build_suite
from fuseframe.codes.check import worst
from fuseframe.engines.registry import get_engine
from fuseframe.sizing.analysis import CodeAnalysis
from fuseframe.sizing.checks import code_checks
from fuseframe.sizing.designs import elf_design
from fuseframe.sizing.pushover import push_through
from fuseframe.sizing.sizer import Sizer
from fuseframe.sizing.system import System
from fuseframe.workflows.common.arguments import open_design, open_problem
from scripts.validation.examples import PROBLEMS, varied_problem
from scripts.validation.pages import write_table

NAME = "tmf-aluminium-link"
EVALUATIONS = 600
ONE_BAY = {"bays": 'bays = ["12 m"]'}
X_BARS = ONE_BAY | {
    "system": 'system = "stmf-x-diagonal"',
    "link_depth": 'chord_shapes = "double angles"',
    "design_drift": "diagonal_share = 0.75",
    "rotation": "",
}


def column(analysis: CodeAnalysis, records: RecordSet) -> dict[str, str]:
    masses, model, assessment = analysis.model.mass_by_metal, analysis.model, assess_design(analysis, records)
    pushed = push_through(get_engine("fast"), model, np.ones(1), [0.01])
    inelastic = np.abs(model.spring_demands(pushed.push.spring_deformation, pushed.push.spring_force)).max(axis=1)
    first, check = int(np.argmax(inelastic > 1e-6)), worst(c for c in code_checks(analysis) if c.kind != "proportion")
    return {
        "Steel, t": f"{masses['steel'] / 1e3:.2f}",
        "Aluminium, kg": f"{masses.get('aluminium', 0):.0f}",
        "Period, s": f"{analysis.modes.periods[0]:.2f}",
        "First yield or buckling, kN": f"{pushed.push.base_shear[first] / 1e3:.0f} at {pushed.roof_drift[first]:.2%}",
        "Base shear at 1 % drift, kN": f"{pushed.push.base_shear[-1] / 1e3:.0f}",
        **{
            f"Mean {level.name} {key.replace('_', ' ')}, %": f"{100 * level.demands[key].max():.2f}"
            for level in assessment.levels
            for key in ("drift", "residual_drift")
        },
        "Records that fail at the MCE, of 22": str(assessment.levels[-1].failed.sum()),
        "Code checks": "Pass" if check.passes else f"Fail: {check.rule}",
        "Targets": "Met" if assessment.meets_targets else "Not met",
    }


def searched(system: System) -> CodeAnalysis:
    problem = system.problem.path
    found = fuseframe.optimize(problem, out=problem.with_suffix(""), evaluations=EVALUATIONS, verify=False)
    return open_design(system, found.recommended)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, threadpool_limits(1):
        links = open_problem(varied_problem(Path(folder, "links.toml"), NAME, ONE_BAY))
        bars = open_problem(varied_problem(Path(folder, "bars.toml"), NAME, X_BARS))
        records = build_suite(Sizer(links)).sets[CHECK]
        frames = {
            "Links, as published": open_design(links, PROBLEMS / "designs" / f"{NAME}.toml"),
            "Links, code design": elf_design(links).analysis,
            "X diagonals, code design": elf_design(bars).analysis,
            "Links, searched": searched(links),
            "X diagonals, searched": searched(bars),
        }
        columns = [column(analysis, records) for analysis in frames.values()]
    write_table("aluminium", ["", *frames], [[row, *(each[row] for each in columns)] for row in columns[0]])


if __name__ == "__main__":
    main()
