"""What all frames share: column lines, their bases, and floors with their loads. A system adds its own nodes."""

from itertools import accumulate

from fuseframe.basis.base import DesignBasis, hinge_moment_share
from fuseframe.model.frame import Direction, Floor, Gravity, Node, Spring, Tie
from fuseframe.model.laws import Bilinear
from fuseframe.problem.schema import Building
from fuseframe.sections.shapes import Section
from fuseframe.sections.steel import Steel
from fuseframe.sizing.inputs import FrameInputs
from fuseframe.units import GRAVITY, UnitSystem, show

Ends = tuple[int, int]  # a pair of nodes

BASES = "column bases"
BEAM_RESTRAINTS = 2.0  # the distance between a beam's lateral restraints, from the slab or secondary beams (assumed)
PINNED = (Direction.X, Direction.Y)
# A hinge at a fixed base, or at the end of a member. All assumed.
_HINGE_STIFFNESS = 200.0  # times EI/h: near rigid
_HINGE_HARDENING, _HINGE_HARDENING_ROTATION = 1.1, 0.02
_HINGE_LEAST_SHARE = 0.05  # of Mp, in a column so overloaded that its checks fail anyway


class Skeleton:
    """The nodes, ties, floors and gravity loads of a frame, to which a system adds its own nodes."""

    def __init__(self, building: Building, inputs: FrameInputs) -> None:
        self.inputs = inputs
        self.nodes: list[Node] = []
        self.ties: list[Tie] = []
        self.lines = [0.0, *accumulate(inputs.bays)]
        self.joints = [[self.node(x, 0.0, PINNED) for x in self.lines]]  # by level from the ground, then by line
        self.anchors = [self.node(x, 0.0, tuple(Direction)) for x in self.lines if inputs.base == "fixed"]
        walls = inputs.wall_load or (0.0,) * building.storeys
        self.line_loads = [
            Gravity(dead * width + wall, live * width, building.live_share)
            for dead, live, width, wall in zip(
                building.dead_load, building.live_load, inputs.tributary_width, walls, strict=True
            )
        ]
        self.floors: list[Floor] = []
        masses, gravity = (building.frame_weights / GRAVITY).tolist(), building.frame_gravity.tolist()
        for storey, height in enumerate(building.floor_heights.tolist()):
            joints = [self.node(x, height) for x in self.lines]
            for joint, overhang in zip((joints[0], joints[-1]), inputs.overhangs, strict=True):
                self.carry(joint, storey, overhang)
            self.joints.append(joints)
            self.floors.append(Floor(height, tuple(joints), masses[storey], gravity[storey]))

    def node(self, x: float, y: float, fixed: tuple[Direction, ...] = ()) -> int:
        """Add a node, and return its number."""
        self.nodes.append(Node(x, y, fixed))
        return len(self.nodes) - 1

    def twin(self, node: int, free: Direction) -> int:
        """A second node at the same point, tied to the first but for the direction in which a spring joins them."""
        twin = self.node(*self.nodes[node][:2])
        self.ties.append(Tie(node, twin, tuple(direction for direction in Direction if direction != free)))
        return twin

    def carry(self, node: int, storey: int, length: float) -> None:
        """Put that length of a floor's line load on a node."""
        so_far, line = self.nodes[node].load, self.line_loads[storey]
        load = line._replace(dead=so_far.dead + line.dead * length, live=so_far.live + line.live * length)
        self.nodes[node] = self.nodes[node]._replace(load=load)

    def base_hinges(
        self, column: Section, steel: Steel, fuse_shear: float, lines: tuple[int, int] | None = None
    ) -> list[Spring]:
        """The hinges of fixed bases. Their Ry*Mp is reduced for gravity and, on the outer `lines`, the fuses' shear."""
        outer = lines or (0, len(self.inputs.bays))
        return [self.base_hinge(line, column, steel, fuse_shear * (line in outer)) for line in range(len(self.anchors))]

    def base_hinge(self, line: int, column: Section, steel: Steel, added_force: float) -> Spring:
        """The hinge under one column, which carries `added_force` besides its share of the floors' line loads."""
        axial = self.tributary_length(line) * sum(load.expected for load in self.line_loads) + added_force
        share = hinge_moment_share(axial / (steel.expected_yield_stress * column.area))
        law = hinge_law(column, steel, self.floors[0].height, max(share, _HINGE_LEAST_SHARE))
        return Spring(
            BASES, 0, self.anchors[line], self.joints[0][line], Direction.ROTATION, law,
            hardened_force=_HINGE_HARDENING * law.yield_force, demand_limit=self.inputs.base_rotation, fuse=None,
        )  # fmt: skip

    def tributary_length(self, line: int) -> float:
        """The length of floor that a column line carries."""
        (first, last), bays = self.inputs.overhangs, self.inputs.bays
        return (bays[line - 1] / 2 if line else first) + (bays[line] / 2 if line < len(bays) else last)

    def assumption(self, units: UnitSystem, has_hinges: bool = True) -> str:
        """The report's sentences about the bases and the gravity loads."""
        hinges = ", with hinges whose moment is reduced for axial force (assumed)" * bool(self.anchors and has_hinges)
        overhang = max(self.inputs.overhangs)
        beside = f" An outer column also carries {show(overhang, 'length', units)} of the next bay." * (overhang > 0)
        return (
            f"Bases are {self.inputs.base}{hinges}.{beside} Live load is not reduced. The steel's own weight is taken "
            "to be in the dead load."
        )


def hinge_law(section: Section, steel: Steel, length: float, share: float = 1.0) -> Bilinear:
    """The law of a plastic hinge at the end of a member of that length, with a share of Ry*Mp."""
    moment = share * steel.expected_yield_stress * section.plastic_modulus
    stiffness = _HINGE_STIFFNESS * steel.elastic_modulus * section.inertia / length
    return Bilinear(stiffness, moment, (_HINGE_HARDENING - 1) * moment / _HINGE_HARDENING_ROTATION)


def hinge_work(hinges: list[Spring], steel: Steel, basis: DesignBasis) -> float:
    """The plastic work of these hinges at their design strength, per unit of plastic drift."""
    return sum(basis.hinge_resistance_factor * hinge.law.yield_force / steel.expected_yield_ratio for hinge in hinges)
