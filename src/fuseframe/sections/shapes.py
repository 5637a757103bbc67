"""Cross-sections. The strong axis bends in the plane of the frame."""

import math
from dataclasses import dataclass
from typing import Any

from fuseframe.sections.steel import ALUMINIUM_DENSITY, DENSITY


@dataclass(frozen=True, eq=False)
class Section:
    """The properties that every cross-section has. Its strong axis, x, bends in the plane of the frame.

    Attributes:
        name: Its designation, such as "W14X68".
        mass_per_length: In kg/m.
        area: A, in m².
        depth: Its overall size in the plane of the frame, in m.
        inertia: Ix, the second moment of area about the strong axis, in m⁴.
        plastic_modulus: Zx, the plastic section modulus about the strong axis, in m³.
        elastic_modulus: Sx, the elastic section modulus about the strong axis, in m³.
        weak_inertia: Iy, in m⁴.
        weak_plastic_modulus: Zy, in m³.
        weak_elastic_modulus: Sy, in m³.
        torsion_constant: J, in m⁴.
    """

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
        """The radius of gyration about the strong axis, rx, in m."""
        return math.sqrt(self.inertia / self.area)

    @property
    def weak_radius(self) -> float:
        """The radius of gyration about the weak axis, ry, in m."""
        return math.sqrt(self.weak_inertia / self.area)

    def __hash__(self) -> int:
        return hash(self.name)

    def __eq__(self, other: object) -> bool:
        return self is other or (type(other) is type(self) and vars(other) == vars(self))


@dataclass(frozen=True, eq=False)
class ISection(Section):
    """A doubly symmetric I, rolled or welded."""

    flange_width: float
    flange_thickness: float
    web_thickness: float
    web_height: float  # h: d - 2k if rolled, clear if welded
    warping_constant: float
    effective_radius: float  # rts
    rolled: bool

    @property
    def clear_web_area(self) -> float:
        """The area of the web between the flanges."""
        return (self.depth - 2 * self.flange_thickness) * self.web_thickness

    @property
    def flange_slenderness(self) -> float:
        return self.flange_width / (2 * self.flange_thickness)

    @property
    def web_slenderness(self) -> float:
        return self.web_height / self.web_thickness


@dataclass(frozen=True, eq=False)
class PlatedISection(ISection):
    """A rolled I with a plate welded along each flange. `flange_thickness` is that of flange and plate together."""

    core: ISection
    plate_width: float
    plate_thickness: float

    @property
    def flange_slenderness(self) -> float:
        """The b/t of the more slender outstand: the rolled flange on its own, or the plate beyond it."""
        overhang = (self.plate_width - self.core.flange_width) / 2
        return max(self.core.flange_slenderness, overhang / self.plate_thickness)

    @property
    def plate_slenderness(self) -> float:
        """The b/t of the plate between its two lines of weld."""
        return min(self.plate_width, self.core.flange_width) / self.plate_thickness


@dataclass(frozen=True, eq=False)
class BoxSection(Section):
    """A rectangular HSS, with its design wall, or a welded box."""

    width: float
    wall: float  # of each web
    flange_thickness: float
    flange_flat: float
    web_flat: float
    welded: bool = False
    hot_finished: bool = False

    @property
    def flange_width(self) -> float:
        return self.width

    @property
    def web_thickness(self) -> float:
        return self.wall

    @property
    def clear_web_area(self) -> float:
        """The area of both webs between the flanges."""
        return 2 * (self.depth - 2 * self.flange_thickness) * self.wall

    @property
    def flange_slenderness(self) -> float:
        return self.flange_flat / self.flange_thickness

    @property
    def web_slenderness(self) -> float:
        return self.web_flat / self.wall


@dataclass(frozen=True, eq=False)
class RoundSection(Section):
    """A circular hollow section. Its depth is its outside diameter."""

    wall: float
    hot_finished: bool = False

    @property
    def wall_slenderness(self) -> float:
        return self.depth / self.wall


@dataclass(frozen=True, eq=False)
class Channel(Section):
    """One piece of a `DoubleChannel`. It is never a member on its own."""

    flange_width: float
    flange_thickness: float
    web_thickness: float
    web_height: float
    centroid: float  # from the back of the web
    warping_constant: float

    @property
    def effective_radius(self) -> float:
        """The effective radius of gyration for lateral-torsional buckling, rts."""
        return math.sqrt(math.sqrt(self.weak_inertia * self.warping_constant) / self.elastic_modulus)


@dataclass(frozen=True, eq=False)
class DoubleChannel(Section):
    """Two channels back to back, their webs in the plane of the frame. Plate sizes are those of one channel."""

    flange_width: float
    flange_thickness: float
    web_thickness: float
    web_height: float
    warping_constant: float
    gap: float
    piece: Channel

    @property
    def clear_web_area(self) -> float:
        """The area of both webs between the flanges."""
        return 2 * (self.depth - 2 * self.flange_thickness) * self.web_thickness

    @property
    def flange_slenderness(self) -> float:
        return self.flange_width / self.flange_thickness

    @property
    def web_slenderness(self) -> float:
        return self.web_height / self.web_thickness


@dataclass(frozen=True, eq=False)
class Angle(Section):
    """An equal angle with one leg in the plane of the frame. Its weak axis is the least principal axis."""

    leg: float
    thickness: float
    centroid: float  # from the back of either leg

    @property
    def leg_slenderness(self) -> float:
        return self.leg / self.thickness


@dataclass(frozen=True, eq=False)
class DoubleAngle(Section):
    """Two equal angles back to back, symmetric about the plane of the frame."""

    leg: float
    thickness: float
    gap: float
    piece: Angle

    @property
    def leg_slenderness(self) -> float:
        return self.leg / self.thickness

    @property
    def shear_centre_offset(self) -> float:
        """The distance yo from the centroid to the shear centre, at the middle of the outstanding legs."""
        return self.piece.centroid - self.thickness / 2

    @property
    def polar_radius(self) -> float:
        """The polar radius of gyration about the shear centre, ro."""
        return math.hypot(self.shear_centre_offset, self.radius, self.weak_radius)


@dataclass(frozen=True, eq=False)
class Flat(Section):
    """A flat bar with its width in the plane of the frame."""

    width: float
    thickness: float

    @property
    def aspect_ratio(self) -> float:
        """The longer side over the shorter. It is rounded, because stock bars sit exactly on the limit of 2.5."""
        return round(max(self.width, self.thickness) / min(self.width, self.thickness), 9)


@dataclass(frozen=True, eq=False)
class ShearPanel(Section):
    """The web of an aluminium shear link. `web_length` runs along the shear force."""

    web_length: float
    web_thickness: float


def is_plate(section: Section) -> bool:
    """Whether the section is cut wholly from plate or bar, and so takes its steel from PLATE_GRADES."""
    if isinstance(section, ISection):
        return not section.rolled and not isinstance(section, PlatedISection)
    return isinstance(section, Flat) or (isinstance(section, BoxSection) and section.welded)


def thickest_plate(section: Section) -> float:
    """The thickness of a section's thickest plate, in m, which sets its yield stress."""
    if isinstance(section, PlatedISection):
        return max(section.core.flange_thickness, section.plate_thickness)
    return float(
        max(getattr(section, name, 0.0) for name in ("flange_thickness", "web_thickness", "thickness", "wall"))
    )


def in_millimetres(*sizes: float) -> str:
    """Sizes as a name holds them, such as 500X300."""
    return "X".join(f"{size * 1e3:g}" for size in sizes)


def welded_i(depth: float, width: float, web: float, flange: float) -> ISection:
    """A doubly symmetric I of three plates, without fillets."""
    clear = depth - 2 * flange
    area = 2 * width * flange + clear * web
    inertia = (width * depth**3 - (width - web) * clear**3) / 12
    weak_inertia = (2 * flange * width**3 + clear * web**3) / 12
    warping = weak_inertia * (depth - flange) ** 2 / 4
    return ISection(
        name="H" + in_millimetres(depth, width, web, flange),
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


def welded_box(depth: float, width: float, wall: float, flange: float | None = None) -> BoxSection:
    """A box of four plates with square corners. The flanges are as thick as the webs, `wall`, unless given."""
    flange = wall if flange is None else flange
    plates = (wall,) if flange == wall else (wall, flange)
    inner_depth, inner_width = depth - 2 * flange, width - 2 * wall
    mean_depth, mean_width = depth - flange, width - wall
    area = depth * width - inner_depth * inner_width
    inertia = (width * depth**3 - inner_width * inner_depth**3) / 12
    weak_inertia = (depth * width**3 - inner_depth * inner_width**3) / 12
    return BoxSection(
        name="BOX" + in_millimetres(depth, width, *plates),
        mass_per_length=DENSITY * area,
        area=area,
        depth=depth,
        inertia=inertia,
        plastic_modulus=(width * depth**2 - inner_width * inner_depth**2) / 4,
        elastic_modulus=2 * inertia / depth,
        weak_inertia=weak_inertia,
        weak_plastic_modulus=(depth * width**2 - inner_depth * inner_width**2) / 4,
        weak_elastic_modulus=2 * weak_inertia / width,
        torsion_constant=2 * (mean_depth * mean_width) ** 2 / (mean_depth / wall + mean_width / flange),
        width=width,
        wall=wall,
        flange_thickness=flange,
        flange_flat=inner_width,
        web_flat=inner_depth,
        welded=True,
    )


def _rectangle(prefix: str, depth: float, thickness: float, density: float) -> dict[str, Any]:
    """The arguments that all sections take. J is Roark's approximation, within 0.5 % of the series."""
    area = depth * thickness
    short, long = sorted((depth, thickness))
    return {
        "name": prefix + in_millimetres(depth, thickness),
        "mass_per_length": density * area,
        "area": area,
        "depth": depth,
        "inertia": area * depth**2 / 12,
        "plastic_modulus": area * depth / 4,
        "elastic_modulus": area * depth / 6,
        "weak_inertia": area * thickness**2 / 12,
        "weak_plastic_modulus": area * thickness / 4,
        "weak_elastic_modulus": area * thickness / 6,
        "torsion_constant": long * short**3 * (1 / 3 - 0.21 * short / long * (1 - (short / long) ** 4 / 12)),
    }


def flat(width: float, thickness: float) -> Flat:
    """A flat bar, from its sizes in m."""
    return Flat(**_rectangle("FL", width, thickness, DENSITY), width=width, thickness=thickness)


def shear_panel(length: float, thickness: float) -> ShearPanel:
    """The web of an aluminium shear link, from its sizes in m."""
    common = _rectangle("AL", length, thickness, ALUMINIUM_DENSITY)
    return ShearPanel(**common, web_length=length, web_thickness=thickness)
