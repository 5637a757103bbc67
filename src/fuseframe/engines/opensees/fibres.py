"""Cross-sections as fibres, with y along the depth and z along the width."""

import numpy as np

from fuseframe.errors import FuseframeError
from fuseframe.sections.shapes import (
    Angle,
    BoxSection,
    DoubleAngle,
    DoubleChannel,
    Flat,
    ISection,
    PlatedISection,
    RoundSection,
    Section,
)
from fuseframe.units import Array

# Two Gauss points in each half of a plate give its elastic and its plastic moduli exactly.
_POINTS = (np.array([-1, -1, 1, 1]) + np.array([-1, 1, -1, 1]) / np.sqrt(3)) / 4 + 0.5


def _plate(start: tuple[float, float], end: tuple[float, float], thickness: float) -> Array:
    """Rows of y, z and area for a thin plate."""
    span = np.subtract(end, start)
    areas = np.full(len(_POINTS), np.hypot(*span) * thickness / len(_POINTS))
    return np.column_stack([start + np.outer(_POINTS, span), areas])


def _flanges(spacing: float, width: float, thickness: float) -> list[Array]:
    return [_plate((y, -width / 2), (y, width / 2), thickness) for y in (-spacing / 2, spacing / 2)]


def _i_plates(section: ISection) -> list[Array]:
    if isinstance(section, PlatedISection):
        spacing = section.depth - section.plate_thickness
        return [*_i_plates(section.core), *_flanges(spacing, section.plate_width, section.plate_thickness)]
    clear = section.depth / 2 - section.flange_thickness
    flanges = _flanges(section.depth - section.flange_thickness, section.flange_width, section.flange_thickness)
    return [*flanges, _plate((-clear, 0), (clear, 0), section.web_thickness)]


def _box_plates(section: BoxSection) -> list[Array]:
    y, z = (section.depth - section.flange_thickness) / 2, (section.width - section.wall) / 2
    corners = [(y, z), (y, -z), (-y, -z), (-y, z), (y, z)]
    thicknesses = (section.flange_thickness, section.wall)
    return [_plate(corners[side], corners[side + 1], thicknesses[side % 2]) for side in range(4)]


def _double_channel_plates(section: DoubleChannel) -> list[Array]:
    y, clear = (section.depth - section.flange_thickness) / 2, section.depth / 2 - section.flange_thickness
    back = section.gap / 2
    web, toe = back + section.web_thickness / 2, back + section.flange_width
    flanges = [_plate((level, back), (level, toe), section.flange_thickness) for level in (-y, y)]
    piece = np.vstack([*flanges, _plate((-clear, web), (clear, web), section.web_thickness)])
    return [piece, piece * (1, -1, 1)]


def _angle_plates(section: Angle | DoubleAngle) -> list[Array]:
    """The fibres of two angles back to back.

    A single angle is mirrored as well. With no product of inertia, it then buckles sideways at its least inertia.
    """
    back, middle = section.gap / 2 if isinstance(section, DoubleAngle) else 0.0, section.thickness / 2
    outstanding = _plate((middle, back), (middle, back + section.leg), section.thickness)
    upright = _plate((section.thickness, back + middle), (section.leg, back + middle), section.thickness)
    piece = np.vstack([outstanding, upright])
    piece[:, 0] -= np.average(piece[:, 0], weights=piece[:, 2])
    return [piece, piece * (1, -1, 1)]


def _layout(section: Section) -> list[Array]:
    """Fibres about the centroid, in the right proportions but of any size."""
    if isinstance(section, ISection):
        return _i_plates(section)
    if isinstance(section, BoxSection):
        return _box_plates(section)
    if isinstance(section, RoundSection):
        angles = np.pi / 8 * (np.arange(16) + 0.5)
        return [np.column_stack([np.cos(angles), np.sin(angles), np.ones(16)])]
    if isinstance(section, DoubleChannel):
        return _double_channel_plates(section)
    if isinstance(section, Angle | DoubleAngle):
        return _angle_plates(section)
    if isinstance(section, Flat):
        return [_plate((-0.5, z), (0.5, z), 1.0) for z in _POINTS - 0.5]
    raise FuseframeError(f"The detailed engine has no fibre layout for {section.name}.")


def fibres_of(section: Section) -> Array:
    """(fibres, 3) rows of y, z and area, adjusted so that A, Ix and Iy are exactly the catalogue's."""
    fibres = np.vstack(_layout(section))
    fibres[:, 2] *= section.area / fibres[:, 2].sum()
    fibres[:, :2] *= np.sqrt(np.array([section.inertia, section.weak_inertia]) / (fibres[:, 2] @ fibres[:, :2] ** 2))
    return fibres
