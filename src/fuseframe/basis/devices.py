"""What a code must say for the frames with dissipative devices, whose sources are written in the Eurocodes' terms."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from fuseframe.basis.members import MemberDemands, MemberRequirements
from fuseframe.codes.check import Check, Part
from fuseframe.sections.shapes import ISection, Section
from fuseframe.sections.steel import Steel


class DeviceClauses(NamedTuple):
    """The citations for the checks that these frames take from the code."""

    class_1: str
    strong_column: str
    links: str
    rotation_capacity: str


@dataclass(frozen=True)
class DeviceRules(ABC):
    """A code's factors and resistances for frames with dissipative devices."""

    clauses: ClassVar[DeviceClauses]
    capacity_margin: ClassVar[float]  # the 1.1 of 1.1*gamma_ov
    strong_column_ratio: ClassVar[float]  # the columns' moments at a joint, over the beams'
    link_axial_ratio: ClassVar[float]  # N/Npl up to which axial force does not weaken a link

    gamma_ov: float  # material overstrength
    gamma_m0: float  # partial factor on a section's resistance
    gamma_m1: float  # partial factor on buckling
    ductility_class: str  # "DCH" or "DCM"
    damage_limitation_factor: float  # nu: from the design earthquake to that of damage limitation
    least_acceleration: float  # the design spectrum's lower bound, in g

    @property
    def capacity_factor(self) -> float:
        """1.1*gamma_ov."""
        return self.capacity_margin * self.gamma_ov

    @property
    @abstractmethod
    def rotation_capacity(self) -> float:
        """The rotation that a moment frame's dissipative zone must reach."""

    @abstractmethod
    def class_1_checks(self, part: Part, section: Section, steel: Steel) -> list[Check]:
        """The checks that a dissipative section's plates are stocky enough."""

    @abstractmethod
    def is_slender(self, section: Section, steel: Steel) -> bool:
        """Whether a section in uniform compression buckles locally before it yields."""

    @abstractmethod
    def relative_slenderness(self, steel: Steel, length: float, radius: float) -> float:
        """Lambda-bar for flexural buckling."""

    @abstractmethod
    def buckling_reduction(self, slenderness: float, curve: str) -> float:
        """Chi at that relative slenderness, on the buckling curve "a" to "d"."""

    @abstractmethod
    def shear_area(self, section: Section) -> float:
        """Av along the web. It is the whole area of a section that the code does not cover, which fails anyway."""

    @abstractmethod
    def interaction(self, member: MemberRequirements, section: Section, demands: MemberDemands) -> float:
        """A member's worst ratio under axial force, bending and shear. Infinite for a section that is not covered."""

    @abstractmethod
    def twist_slenderness(self, member: MemberRequirements, section: Section) -> float:
        """A member's relative slenderness for lateral-torsional buckling."""

    @abstractmethod
    def section_resistance(self, member: MemberRequirements, section: Section) -> tuple[float, float]:
        """Npl,Rd and Mc,Rd."""

    @abstractmethod
    def reduced_moment(self, member: MemberRequirements, section: Section, axial: float) -> float:
        """MN,Rd: the section's moment resistance beside that axial force."""

    @abstractmethod
    def link_plastic_shear(self, section: ISection, steel: Steel) -> float:
        """Vp of a link."""

    @abstractmethod
    def link_plastic_moment(self, section: ISection, steel: Steel) -> float:
        """Mp of a link."""

    @abstractmethod
    def link_stiffener_spacing(self, section: ISection, rotation: float) -> float:
        """The greatest spacing of a short link's stiffeners, for that rotation."""
