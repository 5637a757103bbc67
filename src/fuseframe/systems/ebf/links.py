"""The link: its spring, the sections that may serve, and its rules."""

from collections.abc import Iterator
from dataclasses import replace

from fuseframe.codes import aisc341, aisc360
from fuseframe.codes.aisc341 import Ductility
from fuseframe.codes.check import Check
from fuseframe.model.laws import Bilinear, Degradation
from fuseframe.sections.catalogue import w_shapes
from fuseframe.sections.shapes import ISection
from fuseframe.sections.steel import Steel

_HARDENING_ROTATION = 0.08
_SPARE_WEIGHT = 1.35  # a section this much heavier than a stronger one is left out of the search
_NEAREST_MISSES = 10


def link_law(section: ISection, steel: Steel, length: float, hardening: float) -> Bilinear:
    """The web in shear, hardening from Ry*Vn to `hardening` times that at a plastic rotation of 0.08."""
    expected = steel.expected_yield_ratio * aisc341.link_shear_strength(section, steel, length)
    slope = (hardening - 1) * expected / (_HARDENING_ROTATION * length)
    return Bilinear(steel.shear_modulus * section.clear_web_area / length, expected, slope)


def link_degradation(hardening: float, failure_rotation: float) -> Degradation:
    """FEMA 356: at most 1.3 times yield, then 0.8 from a rotation of 0.15, where failure is at 0.17."""
    return Degradation(cap=max(1.3, hardening), onset=failure_rotation * 0.15 / 0.17, residual=0.8)


def link_ladder(steel: Steel, length: float) -> tuple[ISection, ...]:
    """The W shapes that make a ductile shear link, from the weakest; if there are none, the nearest misses."""

    def ratio(section: ISection) -> float:
        return max(aisc341.link_length_ratio(section, steel, length) / aisc341.SHEAR_LINK_RATIO, section.depth / length)

    ductile = [s for s in w_shapes() if all(check.passes for check in _slenderness_checks("", s, steel, 0.0))]
    short = [s for s in ductile if ratio(s) <= 1] or sorted(ductile, key=ratio)[:_NEAREST_MISSES]
    short.sort(key=lambda section: aisc341.link_shear_strength(section, steel, length))
    return tuple(
        section
        for index, section in enumerate(short)
        if section.mass_per_length <= _SPARE_WEIGHT * min(stronger.mass_per_length for stronger in short[index:])
    )


def _slenderness_checks(name: str, section: ISection, steel: Steel, compression: float) -> Iterator[Check]:
    clause = "AISC 341-16 F3.5b.1, Table D1.1"
    flange, web = (
        aisc341.flange_limit(steel, Ductility.MODERATE),
        aisc341.web_limit(section, steel, Ductility.HIGH, compression),
    )
    yield Check(
        name, "flange slenderness (moderately ductile)", clause, section.flange_slenderness, flange, "proportion"
    )
    yield Check(name, "web slenderness (highly ductile)", clause, section.web_slenderness, web, "proportion")


def link_checks(
    name: str, section: ISection, steel: Steel, length: float, axial: float, gravity_moment: float, gravity_shear: float
) -> Iterator[Check]:
    """The model is of a link that yields in shear alone, so a longer one, or one under much axial force, fails."""
    ratio, squash = aisc341.link_length_ratio(section, steel, length), steel.yield_stress * section.area
    for check in (
        Check(name, "link length e*Vp/Mp", "AISC 341-16 F3.4a", ratio, aisc341.SHEAR_LINK_RATIO, "proportion"),
        Check(
            name, "link depth over length", "assumed: braces must frame in", section.depth / length, 1.0, "proportion"
        ),
        Check(name, "link axial force Pr/Py", "AISC 341-16 F3.5b.2", axial / squash, aisc341.LINK_AXIAL_RATIO),
    ):
        yield check if check.passes else replace(check, rule=f"not covered: {check.rule}")
    yield from _slenderness_checks(name, section, steel, axial)
    moment, shear = aisc360.plastic_moment(section, steel), aisc341.link_shear_strength(section, steel, length)
    yield Check(name, "bending (gravity)", "AISC 360-16 F2", gravity_moment, aisc360.PHI * moment, "moment")
    yield Check(name, "shear (gravity)", "AISC 341-16 F3.5b.2", gravity_shear, aisc360.PHI * shear, "force")
