"""What a code must say about an eccentrically braced frame: its links, and the members around them."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, NamedTuple

from fuseframe.codes import aisc341, aisc341_links
from fuseframe.codes.check import Check, Part
from fuseframe.codes.terms import Ductility, Stiffeners
from fuseframe.sections.steel import Steel

LinkSection = aisc341.LinkSection
_MOST_AXIAL_RATIO = 0.9  # keeps some strength in the model of a link that fails its checks anyway


class LinkClauses(NamedTuple):
    """The citations for a link's checks."""

    shear: str
    bending: str
    length: str
    stiffeners: str


@dataclass(frozen=True)
class Link(ABC):
    """One link, with the strengths and limits that its code gives it. An `axial_ratio` is Pr/Py."""

    clauses: ClassVar[LinkClauses]
    negligible_axial_ratio: ClassVar[float]  # up to which axial force does not weaken it
    shear_length_ratio: ClassVar[float]  # the e*Vp/Mp up to which it yields in shear, with equal end moments

    section: LinkSection
    steel: Steel
    length: float
    thrust_per_shear: float  # its axial force over its shear, in the mechanism

    @cached_property
    @abstractmethod
    def hardened_shear(self) -> float:
        """The shear that the members around it must resist. It takes no credit for axial force."""

    @property
    def overstrength_shear(self) -> float:
        """The numerator of its overstrength Omega, in a code that has one."""
        return self.hardened_shear

    @abstractmethod
    def plastic_shear(self, axial_ratio: float) -> float:
        """Vp."""

    @abstractmethod
    def plastic_moment(self, axial_ratio: float) -> float:
        """Mp."""

    @abstractmethod
    def design_shear(self, axial_ratio: float) -> float:
        """The shear strength that the code's forces are held against."""

    @abstractmethod
    def design_moment(self, axial_ratio: float) -> float:
        """The bending strength that gravity is held against."""

    @property
    @abstractmethod
    def length_bounds(self) -> tuple[float, float]:
        """The e*Vp/Mp up to which it is short, and from which it is long."""

    @abstractmethod
    def longest_ratio(self, axial: float, shear: float) -> float:
        """The greatest e*Vp/Mp, on unreduced strengths, under an axial force that is not negligible."""

    @cached_property
    @abstractmethod
    def rotation_limit(self) -> float:
        """The plastic rotation allowed at the design drift."""

    @abstractmethod
    def section_checks(self, part: Part, compression: float) -> Iterable[Check]:
        """The checks of its section's proportions, under that axial force."""

    @cached_property
    @abstractmethod
    def least_stiffeners(self) -> Stiffeners:
        """The stiffeners that it needs for its whole rotation capacity."""

    @property
    def lateral_brace_force(self) -> float:
        """The force to brace on each flange at each end. AISC 341's rule serves under every code."""
        section = self.section
        arm = section.depth - section.flange_thickness
        return aisc341_links.lateral_brace_force(self.steel, section.plastic_modulus, arm)

    @property
    def squash_load(self) -> float:
        """Py."""
        return self.steel.yield_stress * self.section.area

    @cached_property
    def axial_ratio(self) -> float:
        """The Pr/Py that it has in the mechanism, and that its strengths allow for."""
        return min(self.thrust_per_shear * self.hardened_shear / self.squash_load, _MOST_AXIAL_RATIO)

    def strength_under(self, axial_ratio: float) -> float:
        """Vn: the lesser of Vp and 2*Mp/e."""
        return min(self.plastic_shear(axial_ratio), 2 * self.plastic_moment(axial_ratio) / self.length)

    @cached_property
    def strength(self) -> float:
        """Vn in the mechanism."""
        return self.strength_under(self.axial_ratio)

    @cached_property
    def design_strength(self) -> float:
        """`design_shear` in the mechanism."""
        return self.design_shear(self.axial_ratio)

    def length_ratio_under(self, axial_ratio: float) -> float:
        """e*Vp/Mp."""
        return self.length * self.plastic_shear(axial_ratio) / self.plastic_moment(axial_ratio)

    @cached_property
    def length_ratio(self) -> float:
        """e*Vp/Mp in the mechanism."""
        return self.length_ratio_under(self.axial_ratio)

    @cached_property
    def is_short(self) -> bool:
        """Whether it yields in shear alone."""
        return self.length_ratio <= self.length_bounds[0]


class LinkRules(ABC):
    """A code's rules for an eccentrically braced frame. The defaults are those of a code that gives no relief."""

    rotation_source: str  # the citation for a link's rotation limit
    shape_clause = "AISC 341-16 F3.5b.1"  # the citation for the shapes that a link may have
    usual_shape: str  # to suggest in place of another, as in "a W shape"
    allows_box_links = False
    beam_and_brace_ductility = Ductility.NONE
    column_ductility = Ductility.NONE  # but for a column that hinges at its base
    # These two are for a beam that is continuous with its link.
    beam_uses_expected_yield = False
    beam_capacity_share = 1.0
    reduced_column_share = 1.0  # with frame.column_reduction_2010, in three storeys or more
    screens_beam_webs = False  # a section is offered only if its web keeps its class under the braces' thrust

    @abstractmethod
    def link(
        self, section: LinkSection, steel: Steel, length: float, thrust_per_shear: float, *, is_at_column: bool
    ) -> Link:
        """A link at mid-span, or at a column."""

    def material_fault(self, grade: str, *, has_box_links: bool) -> str | None:
        """The message that refuses a frame of this grade and these links, if the code does not cover them."""
        return None
