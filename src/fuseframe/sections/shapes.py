"""Cross-sections. The strong axis bends in the plane of the frame."""

import math
from dataclasses import dataclass

from fuseframe.sections.steel import DENSITY


@dataclass(frozen=True, eq=False)
class Section:
    name: str
    mass_per_length: float
    area: float
    depth: float
    inertia: float
    plastic_modulus: float
    elastic_modulus: float
    weak_inertia: float
    weak_plastic_modulus: float
    weak_elastic_modulus: float
    torsion_constant: float

    @property
    def radius(self) -> float:
        return math.sqrt(self.inertia / self.area)

    @property
    def weak_radius(self) -> float:
        return math.sqrt(self.weak_inertia / self.area)

    def __hash__(self) -> int:
        return hash(self.name)

    def __eq__(self, other: object) -> bool:
        return self is other or (type(other) is type(self) and vars(other) == vars(self))


@dataclass(frozen=True, eq=False)
class ISection(Section):
    flange_width: float
    flange_thickness: float
    web_thickness: float
    web_height: float  # h: d - 2k if rolled, clear if welded
    warping_constant: float
    effective_radius: float  # rts
    rolled: bool

    @property
    def clear_web_area(self) -> float:
        return (self.depth - 2 * self.flange_thickness) * self.web_thickness

    @property
    def flange_slenderness(self) -> float:
        return self.flange_width / (2 * self.flange_thickness)

    @property
    def web_slenderness(self) -> float:
        return self.web_height / self.web_thickness


@dataclass(frozen=True, eq=False)
class BoxSection(Section):
    """A rectangular HSS, with its design wall, or a welded box."""

    width: float
    wall: float
    flange_flat: float
    web_flat: float

    @property
    def flange_slenderness(self) -> float:
        return self.flange_flat / self.wall

    @property
    def web_slenderness(self) -> float:
        return self.web_flat / self.wall


@dataclass(frozen=True, eq=False)
class RoundSection(Section):
    wall: float

    @property
    def wall_slenderness(self) -> float:
        return self.depth / self.wall


def welded_i(depth: float, width: float, web: float, flange: float) -> ISection:
    """A doubly symmetric I of three plates, without fillets."""
    clear = depth - 2 * flange
    area = 2 * width * flange + clear * web
    inertia = (width * depth**3 - (width - web) * clear**3) / 12
    weak_inertia = (2 * flange * width**3 + clear * web**3) / 12
    warping = weak_inertia * (depth - flange) ** 2 / 4
    return ISection(
        name="H" + "X".join(f"{size * 1e3:g}" for size in (depth, width, web, flange)),
        mass_per_length=DENSITY * area,
        area=area,
        depth=depth,
        inertia=inertia,
        plastic_modulus=width * flange * (depth - flange) + web * clear**2 / 4,
        elastic_modulus=2 * inertia / depth,
        weak_inertia=weak_inertia,
        weak_plastic_modulus=flange * width**2 / 2 + clear * web**2 / 4,
        weak_elastic_modulus=2 * weak_inertia / width,
        torsion_constant=(2 * width * flange**3 + clear * web**3) / 3,
        flange_width=width,
        flange_thickness=flange,
        web_thickness=web,
        web_height=clear,
        warping_constant=warping,
        effective_radius=math.sqrt(math.sqrt(weak_inertia * warping) * depth / (2 * inertia)),
        rolled=False,
    )


def welded_box(depth: float, width: float, wall: float) -> BoxSection:
    """A box of four plates of one thickness, with square corners."""
    inner_depth, inner_width = depth - 2 * wall, width - 2 * wall
    area = depth * width - inner_depth * inner_width
    inertia = (width * depth**3 - inner_width * inner_depth**3) / 12
    weak_inertia = (depth * width**3 - inner_depth * inner_width**3) / 12
    return BoxSection(
        name="BOX" + "X".join(f"{size * 1e3:g}" for size in (depth, width, wall)),
        mass_per_length=DENSITY * area,
        area=area,
        depth=depth,
        inertia=inertia,
        plastic_modulus=(width * depth**2 - inner_width * inner_depth**2) / 4,
        elastic_modulus=2 * inertia / depth,
        weak_inertia=weak_inertia,
        weak_plastic_modulus=(depth * width**2 - inner_depth * inner_width**2) / 4,
        weak_elastic_modulus=2 * weak_inertia / width,
        torsion_constant=2 * wall * ((depth - wall) * (width - wall)) ** 2 / (depth + width - 2 * wall),
        width=width,
        wall=wall,
        flange_flat=inner_width,
        web_flat=inner_depth,
    )
