"""The steel self-centring device, from its components. Equations are those of INNOSEIS, chapter 10."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from fuseframe.basis.devices import DeviceRules
from fuseframe.model.laws import Flag
from fuseframe.sections.european import chs_shapes
from fuseframe.sections.shapes import RoundSection
from fuseframe.sections.steel import DENSITY, EUROPEAN_GRADES

CABLE_STRESS, CABLE_MODULUS, FUSE_STRESS = 1670e6, 196e9, 240e6
STEEL = EUROPEAN_GRADES["S355"]
_CASING_EXCESS, _FUSE_LENGTH = 0.2, 0.17  # the casing is that much longer than the cables
_ROOMS = (0.0, 0.01, 0.05)  # inside each tube, all round: to slide, then for the cables and fuses (assumed)


class Strut(NamedTuple):
    name: str
    area: float
    resistance: float


# Tables 10.3 and 10.4: piston, sliding frame and casing. With no shapes given, they are held to their squash loads.
SOURCE_SKELETON = tuple(
    Strut(f"{1e6 * area:.0f} mm2", area, area * STEEL.yield_stress) for area in (861.55e-6, 1538.72e-6, 11_088e-6)
)


@dataclass(frozen=True)
class CentringDevice:
    cable_area: float
    cable_length: float
    prestress: float  # rho
    fuse_area: float
    piston_length: float
    skeleton: tuple[Strut, ...] = SOURCE_SKELETON

    @property
    def lengths(self) -> tuple[float, float, float]:
        return self.piston_length, self.cable_length, self.cable_length + _CASING_EXCESS

    @property
    def _stiffnesses(self) -> list[float]:
        return [
            STEEL.elastic_modulus * strut.area / length
            for strut, length in zip(self.skeleton, self.lengths, strict=True)
        ]

    @property
    def stiffness(self) -> float:
        """k_el, the stiffness before it opens. Eq 10.4."""
        piston, frame, casing = self._stiffnesses
        return piston * (casing + frame) / (piston + casing + frame)

    @property
    def open_stiffness(self) -> float:
        """k_pe, the stiffness once it opens: the mean of those in tension and in compression. Eq 10.5 to 10.7."""
        piston, *others = self._stiffnesses
        shared = 1 / piston + self.cable_length / (CABLE_MODULUS * self.cable_area)
        return sum(1 / (shared + 1 / other) for other in others) / 2

    @property
    def pretension(self) -> float:
        """Fy, the cables' pretension. Eq 10.11."""
        return self.cable_area * self.prestress * CABLE_STRESS

    @property
    def fuse_force(self) -> float:
        return self.fuse_area * FUSE_STRESS

    @property
    def stroke_limit(self) -> float:
        """du: the cables' own stretch to yield. Eq 10.13."""
        return CABLE_STRESS * (1 - self.prestress) * self.cable_length / CABLE_MODULUS

    @property
    def ultimate_force(self) -> float:
        """Fu, without the fuses. Eq 10.14."""
        return self.pretension + (self.stroke_limit - self.pretension / self.stiffness) * self.open_stiffness

    @property
    def cables_yield_at(self) -> float:
        """The stroke at which the cables yield, with the skeleton in series."""
        spare = self.cable_area * CABLE_STRESS - self.pretension
        return self.pretension / self.stiffness + spare / self.open_stiffness

    @property
    def capacity_force(self) -> float:
        """The force for capacity design. It is assumed: the source has no rule."""
        return 1.1 * (self.ultimate_force + 1.25 * self.fuse_force)

    @property
    def law(self) -> Flag:
        return Flag(self.stiffness, self.pretension + self.fuse_force, self.open_stiffness, 2 * self.fuse_force)

    @property
    def mass(self) -> float:
        struts = sum(strut.area * length for strut, length in zip(self.skeleton, self.lengths, strict=True))
        return DENSITY * (struts + self.cable_area * self.cable_length + 2 * self.fuse_area * _FUSE_LENGTH)


def with_sized_skeleton(device: CentringDevice, rules: DeviceRules) -> CentringDevice:
    """The device with three tubes that resist its force, each inside the next. The casing keeps the source's area."""
    least_areas, force = (0.0, 0.0, SOURCE_SKELETON[2].area), 0.0
    while force < device.capacity_force:  # a stiffer skeleton draws more force
        force, inside, struts = device.capacity_force, 0.0, []
        for length, area, room in zip(device.lengths, least_areas, _ROOMS, strict=True):
            tube, resistance = _tube(force, length, area, inside + 2 * room, rules)
            struts.append(Strut(tube.name, tube.area, resistance))
            inside = tube.depth
        device = replace(device, skeleton=tuple(struts))
    return device


def _tube(
    force: float, length: float, least_area: float, bore: float, rules: DeviceRules
) -> tuple[RoundSection, float]:
    """The tube that does not buckle and has the least area times diameter, which sets those around it."""
    options = []
    for tube in chs_shapes():
        squash, fits = tube.area * STEEL.yield_stress / rules.gamma_m1, tube.depth - 2 * tube.wall >= bore
        if fits and tube.area >= least_area and squash >= force and not rules.is_slender(tube, STEEL):
            resistance = squash * rules.buckling_reduction(rules.relative_slenderness(STEEL, length, tube.radius), "a")
            options += [(tube, resistance)] * (resistance >= force)
    if not options:
        raise ValueError("is too strong for any tubes in the catalogue to be its skeleton. Use more, weaker devices.")
    return min(options, key=lambda option: option[0].area * option[0].depth)
