"""The largest differences between the fast and opensees engines, over a problem's search records at every level.

    python -m scripts.validation.engine_agreement PROBLEM DESIGN [--every N]

Exits with 1 if a peak differs by more than 1 %, or a residual drift by more than 0.0001.
"""

import argparse
import sys
from pathlib import Path

import numpy as np
from joblib import cpu_count

from fuseframe.assessment.suite import SEARCH, build_suite
from fuseframe.engines.registry import get_engine
from fuseframe.engines.response import MemberPeak
from fuseframe.problem.design import load_design
from fuseframe.problem.problem import load_problem
from fuseframe.sizing.sizer import Sizer
from fuseframe.sizing.variants import variant
from fuseframe.systems.registry import system_for


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("problem", type=Path)
    parser.add_argument("design", type=Path)
    parser.add_argument("--every", type=int, default=1, metavar="N", help="run only every Nth analysis")
    arguments = parser.parse_args()
    system = system_for(load_problem(arguments.problem))
    design = load_design(arguments.design, system.roles, system.storeys)
    model = variant(system, design.frame).build_model(design)
    motions = build_suite(Sizer(system)).sets[SEARCH].at_every_level(system.problem)[:: arguments.every]
    ours, theirs = (get_engine(engine, cpu_count()).analyse(model, motions).peaks for engine in ("fast", "opensees"))

    pairs = {"drift": (ours.drift, theirs.drift), "rotation": (ours.spring_demand, theirs.spring_demand)}
    pairs |= {
        f"member {peak.name.lower()}": (ours.members[..., peak], theirs.members[..., peak]) for peak in MemberPeak
    }
    # A value under a hundredth of the largest of its kind is measured against that hundredth.
    errors = {name: (np.abs(a - b) / np.maximum(b, 0.01 * b.max())).max() for name, (a, b) in pairs.items()}
    residual, alike = np.abs(ours.residual_drift - theirs.residual_drift).max(), ours.outcome == theirs.outcome
    print(f"{len(motions)} analyses; {(ours.spring_demand.max(axis=1) > 0).sum()} yield; {alike.sum()} end alike")
    for name, error in errors.items():
        print(f"{name:<20}{error:.4%}")
    print(f"{'residual drift':<20}{residual:.1e}")
    sys.exit(0 if alike.all() and max(errors.values()) <= 0.01 and residual <= 1e-4 else 1)


if __name__ == "__main__":
    main()
