"""What a braced frame needs to know of one device, or of one pack that acts as one."""

from collections.abc import Sequence
from dataclasses import dataclass

from fuseframe.model.laws import Fatigue, Law
from fuseframe.sections.steel import Steel
from fuseframe.sizing.description import Detail

DEVICE_FACTOR = 1.2 * 1.1  # gamma_x*gamma_b, for packs of plates. INNOSEIS Eq 11.17


@dataclass(frozen=True)
class Fuse:
    """A device's law, strengths and limits along its own line. Strokes include the elastic part."""

    law: Law
    strength: float  # that PBPD counts on
    design_strength: float  # against the code's forces
    hardened_force: float  # for capacity design on the mechanism
    design_limit: float  # on the mean stroke at the design earthquake
    failure: float
    mass: float
    metal: Steel
    details: Sequence[Detail]
    hardened_compression: float | None = None
    fatigue: Fatigue | None = None
    detailed_law: Law | None = None
