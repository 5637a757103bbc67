"""Sections made of rolled pieces: pairs back to back, and I shapes with flange plates."""

import math
from typing import Any

from fuseframe.sections.shapes import (
    Angle,
    Channel,
    DoubleAngle,
    DoubleChannel,
    ISection,
    PlatedISection,
    flat,
    in_millimetres,
)


def _pair(piece: Angle | Channel, own_inertia: float, width: float, gap: float) -> dict[str, Any]:
    """The arguments that all sections take. `own_inertia` is one piece's, about its axis parallel to the gap."""
    arm = piece.centroid + gap / 2
    weak_inertia = 2 * (own_inertia + piece.area * arm**2)
    return {
        "name": "2" + piece.name,
        "mass_per_length": 2 * piece.mass_per_length,
        "area": 2 * piece.area,
        "depth": piece.depth,
        "inertia": 2 * piece.inertia,
        "plastic_modulus": 2 * piece.plastic_modulus,
        "elastic_modulus": 2 * piece.elastic_modulus,
        "weak_inertia": weak_inertia,
        "weak_plastic_modulus": 2 * piece.area * arm,
        "weak_elastic_modulus": weak_inertia / (width + gap / 2),
        "torsion_constant": 2 * piece.torsion_constant,
        "gap": gap,
        "piece": piece,
    }


def double_angle(piece: Angle, gap: float) -> DoubleAngle:
    """Two equal angles back to back, `gap` apart in m."""
    return DoubleAngle(**_pair(piece, piece.inertia, piece.leg, gap), leg=piece.leg, thickness=piece.thickness)


def _shear_centre(piece: Channel) -> float:
    """The distance eo of a channel's shear centre behind the back of its web, by thin-walled theory."""
    width, height = piece.flange_width - piece.web_thickness / 2, piece.depth - piece.flange_thickness
    flange_area = width * piece.flange_thickness
    return 3 * width * flange_area / (6 * flange_area + height * piece.web_thickness) - piece.web_thickness / 2


def double_channel(piece: Channel, gap: float) -> DoubleChannel:
    """Two channels back to back, `gap` apart in m."""
    # The pieces twist together about the middle of the gap, but no credit is taken for shear in the connectors.
    warping = 2 * (piece.warping_constant + piece.inertia * (_shear_centre(piece) - gap / 2) ** 2)
    return DoubleChannel(
        **_pair(piece, piece.weak_inertia, piece.flange_width, gap),
        flange_width=piece.flange_width,
        flange_thickness=piece.flange_thickness,
        web_thickness=piece.web_thickness,
        web_height=piece.web_height,
        warping_constant=warping,
    )


def plated_i(core: ISection, width: float, thickness: float) -> PlatedISection:
    """A rolled I with a plate welded along each flange. Its J is the sum of the parts', which is a lower bound."""
    plate, spacing = flat(width, thickness), core.depth + thickness
    depth, flange_width = core.depth + 2 * thickness, max(width, core.flange_width)
    inertia = core.inertia + 2 * plate.weak_inertia + plate.area * spacing**2 / 2
    weak_inertia = core.weak_inertia + 2 * plate.inertia
    warping = core.warping_constant + plate.inertia * spacing**2 / 2
    return PlatedISection(
        name=f"{core.name}+{in_millimetres(width, thickness)}",
        mass_per_length=core.mass_per_length + 2 * plate.mass_per_length,
        area=core.area + 2 * plate.area,
        depth=depth,
        inertia=inertia,
        plastic_modulus=core.plastic_modulus + plate.area * spacing,
        elastic_modulus=2 * inertia / depth,
        weak_inertia=weak_inertia,
        weak_plastic_modulus=core.weak_plastic_modulus + 2 * plate.plastic_modulus,
        weak_elastic_modulus=2 * weak_inertia / flange_width,
        torsion_constant=core.torsion_constant + 2 * plate.torsion_constant,
        flange_width=flange_width,
        flange_thickness=core.flange_thickness + thickness,
        web_thickness=core.web_thickness,
        web_height=core.web_height,
        warping_constant=warping,
        effective_radius=math.sqrt(math.sqrt(weak_inertia * warping) * depth / (2 * inertia)),
        rolled=False,
        core=core,
        plate_width=width,
        plate_thickness=thickness,
    )
