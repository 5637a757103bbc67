"""Which distribution of strength gives the lightest passing Vierendeel frame? Writes its table in the manual.

    python -m scripts.validation.distributions

The building is the stmf-vierendeel example, at 6, 9 and 12 storeys. Each distribution is raised as a whole, from 0.7
of PBPD's strength, until its frame passes as an optimum must. At one height, all meet the same records.
"""

import tempfile
from pathlib import Path

from joblib import Parallel, delayed
from threadpoolctl import threadpool_limits

from fuseframe.assessment.suite import CHECK, SEARCH, build_suite
from fuseframe.codes.aisc360 import PHI
from fuseframe.problem.schema import DISTRIBUTIONS
from fuseframe.search.judge import Judge
from fuseframe.search.strengthening import strengthened
from fuseframe.sizing.analysis import fuse_strengths
from fuseframe.sizing.designs import pbpd_design
from fuseframe.sizing.sizer import Sizer
from fuseframe.sizing.variants import varied
from fuseframe.workflows.common.arguments import open_problem
from scripts.validation.examples import varied_problem
from scripts.validation.pages import write_table

STOREYS = (6, 9, 12)
FIRST_FACTOR = 0.7


def lightest(problem: Path, distribution: str) -> tuple[float, float] | None:
    """The lightest passing frame's weight, and the sum of its segments' nominal strengths."""
    with threadpool_limits(1):
        system = open_problem(problem)
        sets = build_suite(Sizer(system)).sets
        demands = pbpd_design(Sizer(varied(system, distribution=distribution))).fuse_demands
        found = strengthened(Judge(system.problem, sets[SEARCH]), sets[CHECK], FIRST_FACTOR * demands / PHI)
    return found and (found[1].model.mass, float(fuse_strengths(system, found[1].design).nominal.sum()))


def main() -> None:
    cases = [(storeys, distribution) for storeys in reversed(STOREYS) for distribution in DISTRIBUTIONS]
    with tempfile.TemporaryDirectory() as folder:
        problems = {
            count: varied_problem(Path(folder, f"{count}.toml"), "stmf-vierendeel", {"storeys": f"storeys = {count}"})
            for count in STOREYS
        }
        found = Parallel(-1)(delayed(lightest)(problems[storeys], distribution) for storeys, distribution in cases)
    results = dict(zip(cases, found, strict=True))

    def cell(storeys: int, distribution: str) -> str:
        if (result := results[storeys, distribution]) is None:
            return "never passes"
        is_best = result == min(filter(None, (results[storeys, other] for other in DISTRIBUTIONS)))
        return f"{'**' * is_best}{result[0] / 1e3:.1f} t{'**' * is_best} ({result[1] / 1e3:,.0f} kN)"

    rows = [[f"`{name}`", *(cell(storeys, name) for storeys in STOREYS)] for name in DISTRIBUTIONS]
    write_table("distributions", ["Distribution", *(f"{storeys} storeys" for storeys in STOREYS)], rows)


if __name__ == "__main__":
    main()
