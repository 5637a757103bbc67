"""What another package needs in order to add a structural system. docs/development/add-a-system.md is its manual."""

from fuseframe.codes.aisc341 import Ductility
from fuseframe.codes.asce7 import SystemCoefficients
from fuseframe.codes.check import Check
from fuseframe.model.frame import Device, Direction, FrameModel, Member, Spring
from fuseframe.model.laws import Bilinear
from fuseframe.problem.design import Design
from fuseframe.sections.catalogue import w_shapes
from fuseframe.sections.shapes import Section
from fuseframe.sizing.inputs import FrameInputs
from fuseframe.sizing.parts import Detail, Duty, Grades, Group, Part
from fuseframe.sizing.skeleton import Skeleton
from fuseframe.sizing.system import System

__all__ = [
    "Bilinear",
    "Check",
    "Design",
    "Detail",
    "Device",
    "Direction",
    "Ductility",
    "Duty",
    "FrameInputs",
    "FrameModel",
    "Grades",
    "Group",
    "Member",
    "Part",
    "Section",
    "Skeleton",
    "Spring",
    "System",
    "SystemCoefficients",
    "w_shapes",
]
