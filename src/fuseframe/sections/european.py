"""European rolled and hot-finished hollow sections, with properties computed from their nominal dimensions."""

import math
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from fuseframe.sections.built_up import double_channel
from fuseframe.sections.shapes import BoxSection, Channel, DoubleChannel, ISection, RoundSection, Section
from fuseframe.sections.steel import DENSITY
from fuseframe.sections.tables import SectionT, lightest_first, rows_of
from fuseframe.units import Array

_GAP = 0.010
_POWER_OF_LENGTH = {"It": 4, "Iw": 6}
_STRIPS = 1000


class _Moments(NamedTuple):
    """The integrals of 1, |y| and y^2 over a doubly symmetric shape: A, Wpl and I."""

    area: float
    first: float
    second: float

    def plus(self, other: "_Moments") -> "_Moments":
        return _Moments(self.area + other.area, self.first + other.first, self.second + other.second)

    def minus(self, other: "_Moments") -> "_Moments":
        return _Moments(self.area - other.area, self.first - other.first, self.second - other.second)


def _rectangle(depth: float, width: float) -> _Moments:
    return _Moments(width * depth, width * depth**2 / 4, width * depth**3 / 12)


def _fillets(radius: float, corner: float, direction: int) -> _Moments:
    """Four fillets with their square corners `corner` from the axis, that run away from it (1) or towards it (-1)."""
    area = (4 - math.pi) * radius**2
    first = direction * (10 / 3 - math.pi) * radius**3
    second = (4 - 5 * math.pi / 4) * radius**4
    return _Moments(area, area * corner + first, area * corner**2 + 2 * first * corner + second)


def _common(name: str, depth: float, width: float, strong: _Moments, weak: _Moments) -> dict[str, Any]:
    return {
        "name": name,
        "mass_per_length": DENSITY * strong.area,
        "area": strong.area,
        "depth": depth,
        "inertia": strong.second,
        "plastic_modulus": strong.first,
        "elastic_modulus": 2 * strong.second / depth,
        "weak_inertia": weak.second,
        "weak_plastic_modulus": weak.first,
        "weak_elastic_modulus": 2 * weak.second / width,
    }


def rolled_i(name: str, depth: float, width: float, web: float, flange: float, radius: float) -> ISection:
    """A rolled I with parallel flanges and root fillets, from its sizes in m."""
    clear = depth - 2 * flange
    strong = _rectangle(depth, width).minus(_rectangle(clear, width - web)).plus(_fillets(radius, clear / 2, -1))
    weak = _rectangle(width, 2 * flange).plus(_rectangle(web, clear)).plus(_fillets(radius, web / 2, 1))
    # J gains at each junction, by the diameter of the largest circle that fits there.
    circle = ((radius + web / 2) ** 2 + (radius + flange) ** 2 - radius**2) / (2 * radius + flange)
    junctions = 2 * web / flange * (0.145 + 0.1 * radius / flange) * circle**4
    warping = flange * width**3 * (depth - flange) ** 2 / 24
    return ISection(
        **_common(name, depth, width, strong, weak),
        torsion_constant=(2 * (width - 0.63 * flange) * flange**3 + clear * web**3) / 3 + junctions,
        flange_width=width,
        flange_thickness=flange,
        web_thickness=web,
        web_height=clear - 2 * radius,
        warping_constant=warping,
        effective_radius=math.sqrt(math.sqrt(weak.second * warping) * depth / (2 * strong.second)),
        rolled=True,
    )


def hollow_box(name: str, depth: float, width: float, wall: float, hot_finished: bool = True) -> BoxSection:
    """A rectangular hollow section, from its sizes in m.

    Its corner radii are 1.5*t outside and t inside; or, if it is cold formed, 2.5*t and 1.5*t (assumed).
    """
    outer, inner = (1.5 * wall, wall) if hot_finished else (2.5 * wall, 1.5 * wall)

    def solid(along: float, across: float, radius: float) -> _Moments:
        return _rectangle(along, across).minus(_fillets(radius, along / 2, -1))

    def hollow(along: float, across: float) -> _Moments:
        return solid(along, across, outer).minus(solid(along - 2 * wall, across - 2 * wall, inner))

    mean_radius = (outer + inner) / 2
    perimeter = 2 * (depth + width - 2 * wall) - 2 * mean_radius * (4 - math.pi)
    enclosed = solid(depth - wall, width - wall, mean_radius).area
    return BoxSection(
        **_common(name, depth, width, hollow(depth, width), hollow(width, depth)),
        torsion_constant=4 * enclosed**2 * wall / perimeter + perimeter * wall**3 / 3,
        width=width,
        wall=wall,
        flange_thickness=wall,
        flange_flat=width - 3 * wall,
        web_flat=depth - 3 * wall,
        hot_finished=hot_finished,
    )


def tube(name: str, diameter: float, _: float, wall: float, hot_finished: bool = True) -> RoundSection:
    """A circular hollow section, from its sizes in m. The third argument is a table's width, which it ignores."""

    def disc(size: float) -> _Moments:
        return _Moments(math.pi * size**2 / 4, size**3 / 6, math.pi * size**4 / 64)

    ring = disc(diameter).minus(disc(diameter - 2 * wall))
    return RoundSection(
        **_common(name, diameter, diameter, ring, ring),
        torsion_constant=2 * ring.second,
        wall=wall,
        hot_finished=hot_finished,
    )


def _tapered_flange(x: Array, depth: float, width: float, web: float, flange: float, root: float, toe: float) -> Array:
    """The thickness of a UPN's flange at `x` from the back of the web."""
    slope, gauge = (0.08, width / 2) if depth < 0.31 else (0.05, (width + web) / 2)
    secant = math.hypot(1, slope)

    def arc(centre: float, radius: float) -> Array:
        rise = radius * secant - np.sqrt(np.maximum(radius**2 - (x - centre) ** 2, 0)) * np.sign(radius)
        return flange + slope * (gauge - centre) + rise

    in_root, in_toe = x < web + root * (1 - slope / secant), x > width - toe * (1 - slope / secant)
    return np.select([in_root, in_toe], [arc(web + root, root), arc(width - toe, -toe)], flange + slope * (gauge - x))


def _channel(name: str, *sizes: float) -> Channel:
    """A UPN channel, from its row of the table.

    It is summed over strips parallel to the web, each in two halves that extend `reach` in from the flanges' faces.
    """
    depth, width, web, flange, root, toe, web_height, torsion, warping = sizes
    edges = np.concatenate([np.linspace(0, web, _STRIPS, endpoint=False), np.linspace(web, width, _STRIPS)])
    x, step = (edges[1:] + edges[:-1]) / 2, np.diff(edges)
    reach = np.where(x < web, depth / 2, _tapered_flange(x, depth, width, web, flange, root, toe))
    areas, arms = 2 * reach * step, (depth - reach) / 2
    area = float(areas.sum())
    centroid, halfway = float(areas @ x) / area, x[np.searchsorted(areas.cumsum(), area / 2)]
    strong = _Moments(area, float(areas @ arms), float(areas @ (arms**2 + reach**2 / 12)))
    weak = _Moments(area, float(areas @ np.abs(x - halfway)), float(areas @ (x - centroid) ** 2))
    return Channel(
        **_common(name, depth, 2 * (width - centroid), strong, weak),
        torsion_constant=torsion,
        flange_width=width,
        flange_thickness=flange,
        web_thickness=web,
        web_height=web_height,
        centroid=centroid,
        warping_constant=warping,
    )


def _family(table: str, prefix: str, build: Callable[..., SectionT]) -> tuple[SectionT, ...]:
    """The sections of a table whose names have a prefix, lightest first. `build` takes a row's columns, in m."""
    sections = []
    for row in rows_of(table):
        if (name := row.pop("name")).startswith(prefix):
            sizes = (float(size) / 1e3 ** _POWER_OF_LENGTH.get(column, 1) for column, size in row.items())
            sections.append(build(name, *sizes))
    return lightest_first(sections)


@cache
def ipe_shapes() -> tuple[ISection, ...]:
    return _family("en-i-shapes.csv", "IPE", rolled_i)


@cache
def hea_shapes() -> tuple[ISection, ...]:
    return _family("en-i-shapes.csv", "HEA", rolled_i)


@cache
def heb_shapes() -> tuple[ISection, ...]:
    return _family("en-i-shapes.csv", "HEB", rolled_i)


@cache
def hem_shapes() -> tuple[ISection, ...]:
    return _family("en-i-shapes.csv", "HEM", rolled_i)


@cache
def upn_channels() -> tuple[Channel, ...]:
    return _family("en-channels.csv", "UPN", _channel)


@cache
def double_upn_shapes() -> tuple[DoubleChannel, ...]:
    """UPN channels in pairs, back to back and 10 mm apart, such as 2UPN300."""
    return tuple(double_channel(piece, _GAP) for piece in upn_channels())


@cache
def shs_shapes() -> tuple[BoxSection, ...]:
    """Hot-finished square hollow sections, such as SHS200X200X16."""
    return _family("en-hollow.csv", "SHS", hollow_box)


@cache
def rhs_shapes() -> tuple[BoxSection, ...]:
    """Hot-finished rectangular hollow sections, such as RHS200X100X8."""
    return _family("en-hollow.csv", "RHS", hollow_box)


@cache
def chs_shapes() -> tuple[RoundSection, ...]:
    """Hot-finished circular hollow sections, such as CHS168.3X8."""
    return _family("en-hollow.csv", "CHS", tube)


def is_hot_finished(section: Section) -> bool:
    """Whether a section is a hot-finished hollow one. AISC's HSS are cold formed."""
    return isinstance(section, BoxSection | RoundSection) and section.hot_finished
