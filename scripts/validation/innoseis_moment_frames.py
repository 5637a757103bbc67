"""Write the table in docs/validation/buildings.md of INNOSEIS's link columns, splices and dual frames.

python -m scripts.validation.innoseis_moment_frames
"""

from pathlib import Path

import numpy as np

import fuseframe
from fuseframe.sizing.analysis import CodeAnalysis
from fuseframe.systems.moment.recentring import Pushed
from scripts.validation.examples import varied_problem
from scripts.validation.pages import beside
from scripts.validation.worked_buildings import Rows, files, published, write


def period(name: str, analysis: CodeAnalysis, theirs: float, tolerance: int) -> Rows:
    yield f"`{name}`", f"Period, s; tolerance {tolerance} %", beside(analysis.strength_forces.period, theirs, 3)


def roof_at(pushed: Pushed, values: np.ndarray, reached: float) -> float:
    return 1e3 * float(pushed.at(pushed.roofs, pushed.place_where(values, reached)))


def link_columns() -> Rows:
    name = "fuseis-beam-link"
    yield from period(name, analysis := published(name), 1.178, 10)
    pushed = Pushed(analysis, 0.015)
    shear = float(pushed.at(pushed.push.base_shear, pushed.place_where(pushed.roofs, 0.204)))
    yield f"`{name}`", "Pushover's shear at the source's 204 mm, kN", beside(shear / 1e3, 852, 0)
    yield (
        f"`{name}`",
        "N2 roof displacement against ATC-40's, mm",
        beside(1e3 * pushed.design_displacement(), 204, 0),
    )

    name = "fuseis-pin-link"
    yield from period(name, analysis := published(name), 0.990, 5)
    yield f"`{name}`", "Code base shear, kN", beside(analysis.strength_forces.base_shear / 1e3, 716, 0)
    yield f"`{name}`", "Elastic roof displacement, mm", beside(3400 * analysis.elastic_drift.sum(), 61.0, 1)
    yield f"`{name}`", "Least overstrength", beside(analysis.overstrengths.min(), 1.07, 2)
    pushed = Pushed(analysis, 0.02)
    place = pushed.place_where(pushed.roofs, pushed.design_displacement())
    yield (
        f"`{name}`",
        "Pushover's peak drift at the design level, %",
        beside(100 * pushed.at(pushed.push.drift, place).max(), 1.19, 2),
    )


def splices(folder: Path) -> Rows:
    for name, (first, at_first, peak, at_peak) in {
        "fuseis-bolted-splice": (515.6, 69.4, 1037.5, 412.4),
        "fuseis-bolted-splice-8": (525.6, 135.2, 870.7, 660.6),
    }.items():
        result, analysis = fuseframe.pushover(*files(name)), published(name)
        pushed = Pushed(analysis, 0.008)
        place = pushed.place_where(pushed.fuse_demands.max(axis=1), 1e-5)
        yield f"`{name}`", "Shear at first yield, kN", beside(pushed.at(pushed.push.base_shear, place) / 1e3, first, 0)
        yield f"`{name}`", "Roof displacement there, mm", beside(1e3 * pushed.at(pushed.roofs, place), at_first, 0)
        yield f"`{name}`", "Peak of the pushover, kN", beside(result.peak_shear_n / 1e3, peak, 0)
        roof = 1e3 * result.ultimate_drift * analysis.model.floors[-1].height
        yield f"`{name}`", "Roof displacement at its end, mm", beside(roof, at_peak, 0)

    name = "fuseis-welded-splice"
    lower = ", ".join(f'"{area} mm^2"' for area in (628, 628, 628, 628, 905, 905, 1357, 1357))
    rebar = f'free_length = "200 mm"\nupper_rebar = "2413 mm^2"\nlower_rebar = [{lower}]'
    analysis = published(name, varied_problem(folder / "rebar.toml", name, {"free_length": rebar}))
    yield from period(name, analysis, 1.942, 4)
    yield f"`{name}`", "Code base shear, kN", beside(4 * analysis.strength_forces.base_shear / 1e3, 1463, 0)
    yield f"`{name}`", "Least overstrength", beside(analysis.overstrengths.min(), 1.24, 2)
    pushed = Pushed(analysis, 0.02)
    yield (
        f"`{name}`",
        "N2 roof displacement, mm",
        beside(1e3 * pushed.design_displacement(), 345, 0),
    )


def dual_frames() -> Rows:
    name = "dual-ebf-bolted-link"
    yield from period(name, analysis := published(name), 0.517, 7)
    yield f"`{name}`", "Least overstrength", beside(analysis.overstrengths.min(), 2.16, 2)
    pushed = Pushed(analysis, 0.012)
    rotations, target = pushed.fuse_demands.max(axis=1), pushed.design_displacement()
    yield f"`{name}`", "N2 roof displacement, mm", beside(1e3 * target, 69.7, 1)
    yield (
        f"`{name}`",
        "Link rotation there, rad",
        beside(pushed.at(rotations, pushed.place_where(pushed.roofs, target)), 0.053, 3),
    )
    yield f"`{name}`", "Roof displacement at 0.14 rad, mm", beside(roof_at(pushed, rotations, 0.14), 151.5, 1)

    name = "dual-shear-panel"
    yield from period(name, analysis := published(name), 0.929, 5)
    pushed = Pushed(analysis, 0.025)
    target = pushed.design_displacement()
    yield f"`{name}`", "N2 roof displacement, mm", beside(1e3 * target, 209, 0)
    drift = pushed.at(pushed.push.drift, pushed.place_where(pushed.roofs, target)).max()
    yield f"`{name}`", "Peak drift there, %", beside(100 * drift, 1.6, 2)


def rows(folder: Path) -> list[tuple[str, str, str]]:
    return [*link_columns(), *splices(folder), *dual_frames()]


if __name__ == "__main__":
    write("moment-frames", rows)
