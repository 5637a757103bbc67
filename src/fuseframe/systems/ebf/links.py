"""The springs that model a link."""

from dataclasses import dataclass

from fuseframe.basis.links import Link
from fuseframe.model.frame import Direction, Spring
from fuseframe.model.laws import Bearing, Bilinear, Degradation, Law, Slack
from fuseframe.systems.ebf.geometry import LinkNodes

LINKS = "links"
_SHEAR_LINK_ROTATION = 0.08
_HINGE_STIFFNESS = 100.0  # times 6EI/e: near rigid (assumed)


@dataclass(frozen=True)
class LinkBehaviour:
    """How a frame's links harden and fail, and what their connections take from them."""

    hardening: float  # the force at 0.08 rad, over the yield force
    failure_rotation: float  # of a shear link
    stiffness_share: float = 1.0  # what its connections leave of its stiffness
    slip_share: float | None = None  # of the yield force, at which bolts slip and its loops pinch


def _shear_law(link: Link, behaviour: LinkBehaviour) -> Law:
    """The web's law, hardening from Ry*Vp. It is in series with the link's bending, and holds its connections' give."""
    section, steel, length = link.section, link.steel, link.length
    shearing = length / (steel.shear_modulus * section.clear_web_area)
    bending = length**3 / (12 * steel.elastic_modulus * section.inertia)
    stiffness = 1 / ((shearing + bending) / behaviour.stiffness_share - bending)
    expected = steel.expected_yield_ratio * link.plastic_shear(link.axial_ratio)
    law = Bilinear(stiffness, expected, (behaviour.hardening - 1) * expected / (_SHEAR_LINK_ROTATION * length))
    if (slip := behaviour.slip_share) is None:
        return law
    bearing = Bearing(slip * expected / stiffness, stiffness, (1 - slip) * expected, (1 - slip) * law.tangent_ratio)
    return Slack(Bilinear(stiffness, slip * expected, slip * law.hardening), bearing, bearing)


def _hinge_law(link: Link, behaviour: LinkBehaviour) -> Bilinear:
    moment = link.steel.expected_yield_ratio * link.plastic_moment(link.axial_ratio)
    stiffness = _HINGE_STIFFNESS * 6 * link.steel.elastic_modulus * link.section.inertia / link.length
    return Bilinear(stiffness, moment, (behaviour.hardening - 1) * moment / _SHEAR_LINK_ROTATION)


def link_springs(link: Link, behaviour: LinkBehaviour, storey: int, links: list[LinkNodes], first: int) -> list[Spring]:
    """The shear spring and any two hinges of each of a storey's links. They are numbered from `first`."""
    share = link.rotation_limit / _SHEAR_LINK_ROTATION
    failure = share * behaviour.failure_rotation
    # FEMA 356: at most 1.3 times yield, then 0.8 from a rotation of 0.15, where failure is at 0.17.
    degradation = Degradation(cap=max(1.3, behaviour.hardening), onset=failure * 0.15 / 0.17, residual=0.8)
    law, springs = _shear_law(link, behaviour), list[Spring]()
    for fuse, nodes in enumerate(links):
        has_hinges, own = nodes.start != nodes.left_joint, first + len(springs)
        springs.append(
            Spring(
                LINKS, storey, nodes.spring_start, nodes.spring_end, Direction.Y, law,
                gauge=link.length, failure=failure, hardened_force=link.hardened_shear, degradation=degradation,
                fuse=fuse, partners=((own + 1, 0.5), (own + 2, -0.5)) if has_hinges else (), target_share=share,
            )
        )  # fmt: skip
        if has_hinges:
            hinge = Spring(
                "link hinges", storey, nodes.left_joint, nodes.start, Direction.ROTATION, _hinge_law(link, behaviour),
                demand_limit=float("inf"), degradation=degradation, fuse=fuse, shear_share=0.0,
                may_yield=link.is_short,
            )  # fmt: skip
            # Hinges that yield even out the end moments. One, with the shear, then fixes the other.
            evened = None if link.is_short else link.hardened_shear * link.length / 2
            springs += [
                hinge._replace(hardened_force=evened),
                hinge._replace(start=nodes.end, end=nodes.right_joint),
            ]
    return springs
