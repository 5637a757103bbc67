"""Write the table in docs/validation/buildings.md of INNOSEIS's braced frames, beside their published figures.

python -m scripts.validation.innoseis_braced_frames
"""

from pathlib import Path

import numpy as np

import fuseframe
from scripts.validation.pages import beside
from scripts.validation.worked_buildings import Rows, files, published, write


def linear(name: str, period: float, shear: float | None, roof: float | None) -> Rows:
    analysis = published(name)
    yield f"`{name}`", "Period, s", beside(analysis.strength_forces.period, period, 3)
    if shear:
        yield f"`{name}`", "Code base shear, kN", beside(analysis.strength_forces.base_shear / 1e3, shear, 0)
    if roof:
        sway = 1e3 * analysis.elastic_drift @ analysis.model.storey_heights
        yield f"`{name}`", "Elastic roof displacement, mm", beside(sway, roof, 1)


def triangular() -> Rows:
    yield from linear("trsh", 0.613, 484, 37.9)
    pushed = fuseframe.pushover(*files("trsh"))
    yield "`trsh`", "Peak of the modal pushover, kN", beside(pushed.peak_shear_n / 1e3, 1092, 0)
    yield "`trsh`", "Roof displacement at its end, mm", beside(16e3 * pushed.ultimate_drift, 216, 0)
    yield "`trsh`", "q from it", beside(pushed.behaviour_factor, 3.57, 2)


def modified_brace() -> Rows:
    name, building = "cbf-modified-brace", "`cbf-modified-brace`"
    yield from linear(name, 0.881, 234.2, 27.6)
    analysis = published(name)
    columns, beams = (analysis.members.of_part[role, 0] for role in ("columns", "splitting_beams"))
    yield building, "Column force in capacity design, kN", beside(analysis.compression[columns].max() / 1e3, 1141, 0)
    moment = np.abs(analysis.demands.start[beams]).max() / 1e3
    yield building, "Splitting beam's moment there, kN-m", beside(moment, 148.7, 0)
    target = fuseframe.pushover(*files(name)).targets[0]
    yield building, "N2 roof displacement, mm", beside(1e3 * target.roof_m, 116, 0)
    pushed = fuseframe.pushover(*files(name), drift=0.116 / 12)
    yield building, "q, at the source's 116 mm", beside(pushed.behaviour_factor, 5.51, 2)
    hazard = fuseframe.assess(*files(name)).hazards["DBE"]
    yield building, "Mean peak drift, %", beside(100 * max(hazard.drift), 1.66, 2)
    yield building, "Fatigue damage", f"{max(hazard.fatigue_damage):.2f} / 0.05 to 0.26"


def rows(_: Path) -> list[tuple[str, str, str]]:
    return [
        *linear("inerd-u", 0.4, 1114.1, None),
        *triangular(),
        *linear("mssh", 0.781, 525, 48.6),
        *linear("self-centring", 0.315, 23_838 / 4, None),
        *modified_brace(),
    ]


if __name__ == "__main__":
    write("innoseis", rows)
