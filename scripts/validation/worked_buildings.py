"""Write the table in docs/validation/buildings.md of the worked buildings, beside their published figures.

python -m scripts.validation.worked_buildings
"""

import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

import fuseframe
from fuseframe.sizing.analysis import CodeAnalysis
from fuseframe.units import GRAVITY, POUND
from fuseframe.workflows.common.arguments import open_design, open_problem
from scripts.validation.examples import PROBLEMS, varied_problem
from scripts.validation.pages import beside, write_table

Rows = Iterator[tuple[str, str, str]]
TONNE = 1000 * GRAVITY


def files(name: str) -> tuple[Path, Path]:
    return PROBLEMS / f"{name}.toml", PROBLEMS / "designs" / f"{name}.toml"


def published(name: str, problem: Path | None = None) -> CodeAnalysis:
    return open_design(open_problem(problem or files(name)[0]), files(name)[1])


def two_storeys() -> Rows:
    frame, building = published("ebf-two-storey").frame, "Two-storey EBF"
    causes = frame.lateral_causes(np.array([100, 200]) * TONNE)
    shears, drifts = np.abs(frame.spring_force @ causes) / TONNE, 400 * frame.drift @ frame.displacement @ causes
    for storey, (shear, drift) in enumerate(((127.66, 1.288), (85.11, 1.0635))):
        yield building, f"Shear in link {storey + 1}, tf", beside(shears[storey], shear, 1)
        yield building, f"Design drift of storey {storey + 1}, %", beside(drifts[storey], drift, 3)


def replaceable_links() -> Rows:
    frames = {"ebf-replaceable-link": (3, 15.37, 0.73), "ebf-r6": (6, 40.36, 1.36)}
    frames |= {"ebf-r10": (10, 130.21, 1.92), "ebf-r14": (14, 283.81, 2.33)}
    for name, (storeys, kips, period) in frames.items():
        analysis = published(name)
        yield f"R{storeys}", "Weight, kip", beside(analysis.model.mass / POUND / 1000, kips, 2)
        yield f"R{storeys}", "First period, s", beside(analysis.modes.periods[0], period, 2)


def trusses(folder: Path) -> Rows:
    for storeys, periods in {6: (1.16, 0.28, 0.11), 9: (1.71, 0.47, 0.21), 12: (2.29, 0.67, 0.32)}.items():
        problem = varied_problem(folder / "open.toml", "stmf-vierendeel", {"storeys": f"storeys = {storeys}"})
        ours = published("stmf-vierendeel", problem).modes.periods
        pairs = (beside(*pair, 2) for pair in zip(ours, periods, strict=False))
        yield f"Vierendeel, {storeys} storeys", "Periods, s", "; ".join(pairs)
    name, building = "stmf-x-diagonal", "X diagonals, slender"
    yield building, "Period, s", beside(published(name).modes.periods[0], 0.333, 3)
    steep = varied_problem(folder / "steep.toml", name, {"base": 'hinge_slope = "10 %"'})
    for law, problem in (("default hinges", files(name)[0]), ("a 10 % hinge slope", steep)):
        shear = fuseframe.pushover(problem, files(name)[1], drift=0.03).base_shear_n[-1] / 1.1e3
        yield building, f"Base shear at 3 % over Ry, with {law}, kN", beside(shear, 1100, 0)


def aluminium_links(folder: Path) -> Rows:
    """Prasad's store. The source analyses one bay, so we do."""
    name, building = "tmf-aluminium-link", "Aluminium links"
    yield building, "Code base shear of a frame, kN", beside(published(name).strength_forces.base_shear / 1e3, 25.0, 1)
    one_bay = varied_problem(folder / "bay.toml", name, {"bays": 'bays = ["12 m"]'})
    pushed = fuseframe.pushover(one_bay, files(name)[1], drift=0.02)
    first = int(np.argmax(np.abs(pushed.fuse_rotation[0]) > 1e-9))
    yield building, "Base shear of a bay at first yield, kN", beside(pushed.base_shear_n[first] / 1e3, 44.1, 1)
    yield building, "Drift at first yield, %", beside(100 * pushed.roof_drift[first], 0.21, 2)
    yield building, "Base shear of a bay at Rmax, kN", beside(pushed.base_shear_n[-1] / 1e3, 147, 0)
    yield building, "Drift at Rmax, %", beside(100 * pushed.roof_drift[-1], 1.0, 2)


def rows(folder: Path) -> list[tuple[str, str, str]]:
    return [*two_storeys(), *replaceable_links(), *trusses(folder), *aluminium_links(folder)]


def write(name: str, measure: Callable[[Path], list[tuple[str, str, str]]]) -> None:
    """Writes the table of that name. `measure` gives its rows, and takes a folder for its varied problems."""
    with tempfile.TemporaryDirectory() as folder:
        write_table(name, ["Building", "Figure", "Ours / published"], measure(Path(folder)))


if __name__ == "__main__":
    write("worked", rows)
