"""What the systems under the Eurocodes share, and a duty's member under EN 1993-1-1."""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from fuseframe.codes import en1993
from fuseframe.codes.aisc341 import Ductility, Slenderness
from fuseframe.codes.asce7 import SystemCoefficients
from fuseframe.codes.check import Check
from fuseframe.model.strength import Strength, largest_moment
from fuseframe.problem.site import EN_1998, EuropeanSite
from fuseframe.sections import european
from fuseframe.sections.shapes import Section
from fuseframe.sections.steel import Steel
from fuseframe.units import Array

if TYPE_CHECKING:
    from fuseframe.sizing.parts import Duty
    from fuseframe.sizing.statics import MemberDemands

BEAM_RESTRAINTS = 2.0  # apart, from the slab or secondary beams (assumed)
_WIDE = (european.hea_shapes, european.heb_shapes, european.hem_shapes)
_HOLLOW = (european.shs_shapes, european.rhs_shapes, european.chs_shapes)
FAMILIES: dict[str, Sequence[Callable[[], Sequence[Section]]]] = {
    "IPE": [european.ipe_shapes],
    **{
        name: [shapes] for name, shapes in zip(("HEA", "HEB", "HEM", "SHS", "RHS", "CHS"), _WIDE + _HOLLOW, strict=True)
    },
    "HE": _WIDE,
    "I": (european.ipe_shapes, *_WIDE),
    "hollow": _HOLLOW,
    "2UPN": [european.double_upn_shapes],
}


def shapes_of(family: str) -> list[Section]:
    return [section for shapes in FAMILIES[family] for section in shapes()]


def behaviour_factors(
    high: float, medium: float | None = None, period_coefficient: float = 0.05, *, modal: bool = True
) -> dict[str, SystemCoefficients]:
    """From q in DCH and in DCM, and Ct."""
    return {
        EN_1998: SystemCoefficients(
            high, high, period_coefficient, 0.75, {}, medium_ductility=medium, needs_modal=modal
        )
    }


def class_1_checks(name: str, section: Section, steel: Steel, compression: float = 0.0) -> list[Check]:
    """For a section that dissipates."""
    return [
        Check(name, f"{element} slenderness (class 1)", "EN 1998-1 Table 6.3", ratio, limit, "proportion")
        for element, ratio, limit in en1993.slenderness_limits(section, steel, 1, compression)
    ]


class EuropeanRules(NamedTuple):
    factors: en1993.PartialFactors
    least_class: int = 2  # 3 holds a member to its elastic modulus

    @classmethod
    def of(cls, site: EuropeanSite) -> "EuropeanRules":
        return cls(en1993.PartialFactors(site.gamma_m0, site.gamma_m1))

    def section_class(self, duty: "Duty", section: Section) -> int:
        """The class that its resistance presumes, and that it must keep under its axial force."""
        return _section_class(duty, section)

    def slenderness(self, duty: "Duty", section: Section, compression: float) -> tuple[Slenderness, ...]:
        pressed = math.inf if duty.is_brace else compression
        return en1993.slenderness_limits(section, duty.grades.of(section), _section_class(duty, section), pressed)

    def resistance(self, duty: "Duty", section: Section) -> en1993.Resistance:
        return _resistance(duty, section)

    def strength(self, duty: "Duty", section: Section) -> Strength:
        """A bound on 6.2.9, 6.61 and 6.62 that the engines can track: N/Nb + M/Mb, with M amplified as by kyy."""
        found = _resistance(duty, section)
        compression = min(found.axial, found.strong_buckling, found.weak_buckling)
        amplifying = found.strong_buckling / max(found.amplification_slope, 1e-6)
        return Strength(found.axial, compression, found.moment, found.shear / 2, amplifying, 1.0, 1.0)

    def ratios(self, duty: "Duty", section: Section, demands: "MemberDemands") -> Array:
        axial, start, end, span_moment, shear, _ = demands
        largest = largest_moment(start, end, span_moment)
        return en1993.member_ratio(_resistance(duty, section), axial, start, end, largest, span_moment > 0, shear)


@lru_cache(maxsize=65536)
def _section_class(duty: "Duty", section: Section) -> int:
    assert duty.european is not None
    if duty.ductility is Ductility.HIGH:
        return 1
    own = en1993.section_class(section, duty.grades.of(section), math.inf if duty.is_brace else 0.0)
    return min(max(own, duty.european.least_class), 3)


@lru_cache(maxsize=65536)
def _resistance(duty: "Duty", section: Section) -> en1993.Resistance:
    assert duty.european is not None
    lengths, factors = (duty.length, duty.weak_length, duty.twist_length), duty.european.factors
    steel, section_class = duty.grades.of(section), _section_class(duty, section)
    return en1993.member_resistance(section, steel, *lengths, duty.moment_gradient, factors, section_class)
