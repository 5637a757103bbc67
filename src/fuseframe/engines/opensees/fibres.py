"""Cross-sections as fibres, with y along the depth and z along the width."""

import numpy as np
from numpy.polynomial.legendre import leggauss

from fuseframe.errors import FuseframeError
from fuseframe.sections.shapes import BoxSection, ISection, RoundSection, Section
from fuseframe.units import Array


def _plate(start: tuple[float, float], end: tuple[float, float], thickness: float, count: int) -> Array:
    """(count, 3) rows of y, z and area, at the Gauss points of a thin plate."""
    points, weights = leggauss(count)
    span = np.subtract(end, start)
    return np.column_stack([start + np.outer((points + 1) / 2, span), weights / 2 * np.hypot(*span) * thickness])


def fibres_of(section: Section) -> Array:
    """(fibres, 3) rows of y, z and area, adjusted so that A, Ix and Iy are exactly the catalogue's."""
    if isinstance(section, ISection):
        y, z = (section.depth - section.flange_thickness) / 2, section.flange_width / 2
        clear = section.depth / 2 - section.flange_thickness
        flanges = [_plate((side * y, -z), (side * y, z), section.flange_thickness, 4) for side in (-1, 1)]
        fibres = np.vstack([*flanges, _plate((-clear, 0), (clear, 0), section.web_thickness, 4)])
    elif isinstance(section, BoxSection):
        y, z = (section.depth - section.wall) / 2, (section.width - section.wall) / 2
        corners = [(y, z), (y, -z), (-y, -z), (-y, z), (y, z)]
        fibres = np.vstack([_plate(corners[side], corners[side + 1], section.wall, 4) for side in range(4)])
    elif isinstance(section, RoundSection):
        angles = np.pi / 8 * (np.arange(16) + 0.5)
        fibres = np.column_stack([np.cos(angles), np.sin(angles), np.ones(16)])
    else:
        raise FuseframeError(f"The detailed engine has no fibre layout for {section.name}.")
    fibres[:, 2] *= section.area / fibres[:, 2].sum()
    fibres[:, :2] *= np.sqrt(np.array([section.inertia, section.weak_inertia]) / (fibres[:, 2] @ fibres[:, :2] ** 2))
    return fibres
