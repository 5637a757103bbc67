"""A link: its strengths and its springs."""

from dataclasses import dataclass
from functools import cached_property

from fuseframe.codes import aisc341, aisc360
from fuseframe.codes.aisc341 import FLEXURAL_LINK_RATIO, SHEAR_LINK_RATIO, LinkSection
from fuseframe.codes.aisc341_links import moment_left, shear_left
from fuseframe.model.frame import Direction, Spring
from fuseframe.model.laws import Bearing, Bilinear, Degradation, Law, Slack
from fuseframe.sections.steel import Steel
from fuseframe.systems.ebf.geometry import LinkNodes

LINKS = "links"
_SHEAR_LINK_ROTATION = 0.08
_HINGE_STIFFNESS = 100.0  # times 6EI/e: near rigid (assumed)
_MOST_AXIAL_RATIO = 0.9  # keeps some strength in the model of a link that fails its checks anyway


@dataclass(frozen=True)
class LinkBehaviour:
    hardening: float  # the force at 0.08 rad, over the yield force
    failure_rotation: float  # of a shear link
    stiffness_share: float = 1.0  # what its connections leave of its stiffness
    slip_share: float | None = None  # of the yield force, at which bolts slip and its loops pinch


@dataclass(frozen=True)
class Link:
    section: LinkSection
    steel: Steel
    length: float
    thrust_per_shear: float = 0.0  # its axial force over its shear, in the mechanism

    @cached_property
    def hardened_shear(self) -> float:
        """For capacity design, which takes no credit for axial force."""
        return aisc341.adjusted_link_strength(self.section, self.steel, self.length)

    @property
    def squash_load(self) -> float:
        return self.steel.yield_stress * self.section.area

    @cached_property
    def axial_ratio(self) -> float:
        """The Pr/Py that its strengths allow for."""
        return min(self.thrust_per_shear * self.hardened_shear / self.squash_load, _MOST_AXIAL_RATIO)

    def plastic_shear(self, axial_ratio: float) -> float:
        return aisc341.link_plastic_shear(self.section, self.steel) * shear_left(axial_ratio)

    def plastic_moment(self, axial_ratio: float) -> float:
        return aisc360.plastic_moment(self.section, self.steel) * moment_left(axial_ratio)

    def strength_under(self, axial_ratio: float) -> float:
        return min(self.plastic_shear(axial_ratio), 2 * self.plastic_moment(axial_ratio) / self.length)

    @cached_property
    def strength(self) -> float:
        """Vn."""
        return self.strength_under(self.axial_ratio)

    @cached_property
    def length_ratio(self) -> float:
        """rho."""
        return self.length * self.plastic_shear(self.axial_ratio) / self.plastic_moment(self.axial_ratio)

    def design_strength(self, axial_ratio: float) -> float:
        return aisc360.PHI * self.strength_under(axial_ratio)

    def design_moment(self, axial_ratio: float) -> float:
        return aisc360.PHI * self.plastic_moment(axial_ratio)

    @property
    def length_bounds(self) -> tuple[float, float]:
        """The rho up to which it is short, and from which it is long."""
        return SHEAR_LINK_RATIO, FLEXURAL_LINK_RATIO

    @cached_property
    def is_short(self) -> bool:
        return self.length_ratio <= self.length_bounds[0]

    @cached_property
    def rotation_limit(self) -> float:
        return aisc341.link_rotation_limit(self.length_ratio)

    def shear_law(self, behaviour: LinkBehaviour) -> Law:
        """The web, hardening from Ry*Vp. It is in series with the link's bending, and holds its connections' give."""
        section, steel, length = self.section, self.steel, self.length
        shearing = length / (steel.shear_modulus * section.clear_web_area)
        bending = length**3 / (12 * steel.elastic_modulus * section.inertia)
        stiffness = 1 / ((shearing + bending) / behaviour.stiffness_share - bending)
        expected = steel.expected_yield_ratio * self.plastic_shear(self.axial_ratio)
        law = Bilinear(stiffness, expected, (behaviour.hardening - 1) * expected / (_SHEAR_LINK_ROTATION * length))
        if (slip := behaviour.slip_share) is None:
            return law
        bearing = Bearing(slip * expected / stiffness, stiffness, (1 - slip) * expected, (1 - slip) * law.tangent_ratio)
        return Slack(Bilinear(stiffness, slip * expected, slip * law.hardening), bearing, bearing)

    def hinge_law(self, behaviour: LinkBehaviour) -> Bilinear:
        moment = self.steel.expected_yield_ratio * self.plastic_moment(self.axial_ratio)
        stiffness = _HINGE_STIFFNESS * 6 * self.steel.elastic_modulus * self.section.inertia / self.length
        return Bilinear(stiffness, moment, (behaviour.hardening - 1) * moment / _SHEAR_LINK_ROTATION)

    def springs(self, behaviour: LinkBehaviour, storey: int, links: list[LinkNodes], first: int) -> list[Spring]:
        """For each link: its shear spring, then any two hinges. `first` is the number that the first spring gets."""
        share = self.rotation_limit / _SHEAR_LINK_ROTATION
        failure = share * behaviour.failure_rotation
        # FEMA 356: at most 1.3 times yield, then 0.8 from a rotation of 0.15, where failure is at 0.17.
        degradation = Degradation(cap=max(1.3, behaviour.hardening), onset=failure * 0.15 / 0.17, residual=0.8)
        law, springs = self.shear_law(behaviour), list[Spring]()
        for fuse, nodes in enumerate(links):
            has_hinges, own = nodes.start != nodes.left_joint, first + len(springs)
            springs.append(
                Spring(
                    LINKS, storey, nodes.spring_start, nodes.spring_end, Direction.Y, law,
                    gauge=self.length, failure=failure, hardened_force=self.hardened_shear, degradation=degradation,
                    fuse=fuse, partners=((own + 1, 0.5), (own + 2, -0.5)) if has_hinges else (), target_share=share,
                )
            )  # fmt: skip
            if has_hinges:
                hinge = Spring(
                    "link hinges", storey, nodes.left_joint, nodes.start, Direction.ROTATION, self.hinge_law(behaviour),
                    demand_limit=float("inf"), degradation=degradation, fuse=fuse, shear_share=0.0,
                    may_yield=self.is_short,
                )  # fmt: skip
                # Hinges that yield even out the end moments. One, with the shear, then fixes the other.
                evened = None if self.is_short else self.hardened_shear * self.length / 2
                springs += [
                    hinge._replace(hardened_force=evened),
                    hinge._replace(start=nodes.end, end=nodes.right_joint),
                ]
        return springs
