"""Cross-sections as fibres, with y along the depth and z along the width."""

import numpy as np

from fuseframe.errors import FuseframeError
from fuseframe.sections.shapes import BoxSection, ISection, RoundSection, Section
from fuseframe.units import Array

# Two Gauss points in each half of a plate give its elastic and its plastic moduli exactly.
_POINTS = (np.array([-1, -1, 1, 1]) + np.array([-1, 1, -1, 1]) / np.sqrt(3)) / 4 + 0.5


def _plate(start: tuple[float, float], end: tuple[float, float], thickness: float) -> Array:
    """Rows of y, z and area for a thin plate."""
    span = np.subtract(end, start)
    areas = np.full(len(_POINTS), np.hypot(*span) * thickness / len(_POINTS))
    return np.column_stack([start + np.outer(_POINTS, span), areas])


def fibres_of(section: Section) -> Array:
    """(fibres, 3) rows of y, z and area, adjusted so that A, Ix and Iy are exactly the catalogue's."""
    if isinstance(section, ISection):
        y, z = (section.depth - section.flange_thickness) / 2, section.flange_width / 2
        clear = section.depth / 2 - section.flange_thickness
        flanges = [_plate((side * y, -z), (side * y, z), section.flange_thickness) for side in (-1, 1)]
        fibres = np.vstack([*flanges, _plate((-clear, 0), (clear, 0), section.web_thickness)])
    elif isinstance(section, BoxSection):
        y, z = (section.depth - section.wall) / 2, (section.width - section.wall) / 2
        corners = [(y, z), (y, -z), (-y, -z), (-y, z), (y, z)]
        fibres = np.vstack([_plate(corners[side], corners[side + 1], section.wall) for side in range(4)])
    elif isinstance(section, RoundSection):
        angles = np.pi / 8 * (np.arange(16) + 0.5)
        fibres = np.column_stack([np.cos(angles), np.sin(angles), np.ones(16)])
    else:
        raise FuseframeError(f"The detailed engine has no fibre layout for {section.name}.")
    fibres[:, 2] *= section.area / fibres[:, 2].sum()
    fibres[:, :2] *= np.sqrt(np.array([section.inertia, section.weak_inertia]) / (fibres[:, 2] @ fibres[:, :2] ** 2))
    return fibres
