"""Write the tables of docs/validation/mushtaq.md: our results for the four archetypes, beside Mushtaq's (2019).

    python -m scripts.validation.mushtaq FOLDER

FOLDER has s3.toml, s6.toml, s10.toml and s14.toml: the bundled archetypes, with [records] naming the 44 far-field
records of FEMA P-695. The published sections come from problems/designs.
"""

import argparse
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

import fuseframe
from fuseframe.assessment.suite import build_suite
from fuseframe.engines.registry import get_engine
from fuseframe.sizing.designs import pbpd_design
from fuseframe.sizing.sizer import Sizer
from fuseframe.sizing.variants import varied
from fuseframe.units import KIP, POUND
from fuseframe.workflows.common.arguments import open_design, open_problem
from scripts.validation.examples import ROOT
from scripts.validation.pages import beside, write_table

# Storeys: the weight in kip, the period and the base shear in kip (Table 5-4), and the least ratio of a link's
# strength to its design shear (Table 6-3). That table's S3 column is on 1.25*Ry*Vp, and is brought back to Vp here.
THESIS = {
    3: (14.33, 0.70, 246, 1.59 / 1.375),
    6: (36.88, 1.31, 327, 1.18),
    10: (102.02, 1.79, 392, 1.14),
    14: (205.69, 2.24, 491, 1.10),
}
EXPECTED_YIELD = 1.1


def measure(folder: Path, storeys: int) -> dict[str, dict[str, str]]:
    """One archetype's column of each table, by the table's name."""
    problem = folder / f"s{storeys}.toml"
    design = ROOT / "problems" / "designs" / ("ebf.toml" if storeys == 3 else f"ebf-s{storeys}.toml")
    weight, period, shear, strength_ratio = THESIS[storeys]
    system = open_problem(problem)
    published, pushed = open_design(system, design), fuseframe.pushover(problem, design)
    turned, under_code = np.abs(pushed.fuse_rotation), fuseframe.pushover(problem, design, pattern="code")
    first_yield = under_code.base_shear_n[int(np.argmax(np.abs(under_code.fuse_rotation).max(axis=0) > 1e-9))]

    motions = [motion for chosen in build_suite(Sizer(system)).sets.values() for motion in chosen.motions]
    drift_alone = {name: level.model_copy(update={"rotation": None}) for name, level in system.problem.targets.items()}
    models = {
        "Published ELF": published.model,
        "PBPD for drift": pbpd_design(Sizer(varied(system, drift_alone))).frame.analysis.model,
        "PBPD for drift and rotation": pbpd_design(Sizer(system)).frame.analysis.model,
    }
    peaks = {name: get_engine("fast").analyse(model, motions).peaks for name, model in models.items()}
    medians = {name: np.median(each.spring_demand, axis=0) for name, each in peaks.items()}
    elf = medians["Published ELF"]
    return {
        "frames": {
            "Weight of the published sections, kip": beside(published.model.mass / POUND / 1000, weight, 2),
            "Their first period, s": beside(published.modes.periods[0], period, 2),
            "Base shear of our own ELF design, kip": beside(
                fuseframe.design(problem, "elf").base_shear_n / KIP, shear, 0
            ),
        },
        "pushover": {
            "First yield, kip": beside(first_yield / KIP, EXPECTED_YIELD * strength_ratio * shear, 0),
            "Peak strength, kip": f"{pushed.peak_shear_n / KIP:.0f}",
            "Overstrength": f"{pushed.overstrength:.2f}",
            "Roof drift at yield, %": f"{100 * pushed.yield_drift:.2f}",
            "Roof drift at the first failure, %": f"{100 * pushed.ultimate_drift:.2f}",
            "Storey whose link fails first": f"{turned[:, -1].argmax() + 1}",
            "Top link's rotation by then, rad": f"{turned[-1, -1]:.3f}",
        },
        "crowding": {
            "Largest median rotation, rad": f"{elf.max():.3f}",
            "Its storey": f"{elf.argmax() + 1}",
            "Storeys over 0.08 rad": ", ".join(map(str, np.flatnonzero(elf > 0.08) + 1)) or "none",
            "Top link, rad": f"{elf[-1]:.3f}",
            "Largest median drift, %": f"{100 * np.median(peaks['Published ELF'].drift, axis=0).max():.2f}",
            "Records that break a link, of 44": f"{np.count_nonzero(peaks['Published ELF'].outcome)}",
        },
        "evenness": {name: f"{each.std() / each.mean():.2f} ({each.max():.3f} rad)" for name, each in medians.items()},
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    with threadpool_limits(1):
        columns = {f"S{storeys}": measure(folder, storeys) for storeys in THESIS}
    for name, rows in columns["S3"].items():
        write_table(name, ["", *columns], [[row, *(column[name][row] for column in columns.values())] for row in rows])


if __name__ == "__main__":
    main()
