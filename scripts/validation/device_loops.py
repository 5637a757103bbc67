"""Draw each device's loops, from the fast engine's own law, into docs/systems/loops/.

python -m scripts.validation.device_loops
"""

from itertools import pairwise

import matplotlib
import numpy as np
from matplotlib.figure import Figure
from numba import njit

from fuseframe.engines.fast import laws
from fuseframe.model.laws import Law
from fuseframe.reporting.html.plotting import BLUE, STYLE
from fuseframe.sections.catalogue import find_section
from fuseframe.workflows.common.arguments import open_problem
from scripts.validation.examples import PROBLEMS
from scripts.validation.pages import DOCS

DEVICES = {
    "inerd-pin": "PIN60X40X70",
    "inerd-u": "U12",
    "trsh": "TR250",
    "mssh": "MS110X390X60",
    "self-centring": "SC2X22",
    "cbf-modified-brace": "MB95X6X120X5X45X16",
}


@njit
def forces_along(law, memory, stiffness, path):
    forces = np.zeros(len(path))
    for step, deformation in enumerate(path):
        intercept, tangent, _, _ = laws.piece_at(law, memory, deformation)
        forces[step] = intercept + tangent * deformation
        laws.commit(law, memory, deformation, deformation - forces[step] / stiffness)
    return forces


def draw(axes, law: Law, stroke: float, title: str) -> None:
    peaks = [0, *(sign * share * stroke for share in (0.1, 0.25, 0.5, 0.5, 0.75, 1) for sign in (1, -1)), 0]
    path = np.concatenate([np.linspace(start, end, 150) for start, end in pairwise(peaks)])
    forces = forces_along(np.array(laws.encode(law)), np.zeros(laws.MEMORY), law.stiffness, path)
    axes.plot(1e3 * path, np.divide(forces, 1e3), color=BLUE, linewidth=1)
    axes.set(title=title, xlabel="Stroke, mm", ylabel="Force, kN")


def main() -> None:
    (folder := DOCS / "systems" / "loops").mkdir(exist_ok=True)
    for name, device in DEVICES.items():
        system, size = open_problem(PROBLEMS / f"{name}.toml"), find_section(device)
        fuse = system.fuse(size, 0)
        shown = {device: fuse.law} | (
            {"With pinching": system.pin(size).law(pinched=True)} if name == "inerd-pin" else {}
        )
        shown |= {"With its spike, in the detailed engine": fuse.detailed_law} if fuse.detailed_law else {}
        with matplotlib.rc_context(STYLE):
            figure = Figure((4.2 * len(shown), 3.0))
            for axes, (title, law) in zip(figure.subplots(1, len(shown), squeeze=False)[0], shown.items(), strict=True):
                draw(axes, law, min(fuse.design_limit, fuse.failure), title)
            figure.savefig(folder / f"{name}.png", dpi=90)


if __name__ == "__main__":
    main()
