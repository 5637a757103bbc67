"""What another package needs in order to add a structural system. docs/development/add-a-system.md is its manual.

`System`, `Duty` and `Group` are the first release's forms of `StructuralSystem`, `MemberRequirements` and
`SectionGroup`. They keep working, but are not for new code.
"""

from fuseframe.basis.grades import Grades
from fuseframe.basis.members import MemberRequirements
from fuseframe.codes.check import Part
from fuseframe.codes.labelled_check import LabelledCheck as Check
from fuseframe.codes.terms import Ductility, SystemCoefficients
from fuseframe.extension.released_system import System
from fuseframe.extension.released_values import Duty, Group
from fuseframe.model.frame import Device, Direction, FrameModel, Member, Spring
from fuseframe.model.laws import Bilinear
from fuseframe.problem.design import Design
from fuseframe.sections.catalogue import w_shapes
from fuseframe.sections.shapes import Section
from fuseframe.sizing.description import DesignRules, Detail, FuseStrength, FuseType, Mechanism
from fuseframe.sizing.groups import SectionGroup
from fuseframe.sizing.inputs import FrameInputs
from fuseframe.sizing.modelling import frame_model, part_members
from fuseframe.sizing.selection import offered_sections
from fuseframe.sizing.skeleton import Skeleton
from fuseframe.sizing.system import System as StructuralSystem

__all__ = [
    "Bilinear",
    "Check",
    "Design",
    "DesignRules",
    "Detail",
    "Device",
    "Direction",
    "Ductility",
    "Duty",
    "FrameInputs",
    "FrameModel",
    "FuseStrength",
    "FuseType",
    "Grades",
    "Group",
    "Mechanism",
    "Member",
    "MemberRequirements",
    "Part",
    "Section",
    "SectionGroup",
    "Skeleton",
    "Spring",
    "StructuralSystem",
    "System",
    "SystemCoefficients",
    "frame_model",
    "offered_sections",
    "part_members",
    "w_shapes",
]
