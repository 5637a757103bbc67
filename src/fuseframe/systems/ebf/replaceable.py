"""The EBF whose links are bolted in, with a section and a grade of their own."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from fuseframe.basis.base import SystemKind
from fuseframe.basis.registry import listed_coefficients
from fuseframe.codes.check import Check, Part
from fuseframe.problem.design import Design
from fuseframe.problem.problem import Problem
from fuseframe.sections.catalogue import double_channels
from fuseframe.sections.shapes import DoubleChannel, ISection, Section
from fuseframe.sizing.groups import section_error
from fuseframe.sizing.statics import Statics
from fuseframe.systems.ebf.inputs import BOLTED_WEB, ReplaceableLinkInputs
from fuseframe.systems.ebf.links import LINKS
from fuseframe.systems.ebf.system import BEAMS, BRACES, COLUMNS, SHAPES, EccentricallyBracedFrame

_END_PLATE_REACH = 1.1  # the deepest link, over its beam's depth (assumed)


class ReplaceableLinkFrame(EccentricallyBracedFrame):
    table = ReplaceableLinkInputs
    roles = (LINKS, BEAMS, COLUMNS, BRACES)
    link_role = LINKS
    coefficients = listed_coefficients(SystemKind.REPLACEABLE_LINK)
    inputs: ReplaceableLinkInputs

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        inputs = self.inputs
        self._is_web_bolted = inputs.connection == BOLTED_WEB
        self.link_grades = self.grades._replace(shapes=inputs.link_steel)
        slip = inputs.slip_share if self._is_web_bolted else None
        self.behaviour = replace(self.behaviour, stiffness_share=inputs.stiffness_share, slip_share=slip)

    def validate_design(self, design: Design, path: Path) -> None:
        kind, cure = (DoubleChannel, 'two channels, as "2C12X30"') if self._is_web_bolted else (ISection, "an I")
        for section in design.sections[LINKS]:
            if not isinstance(section, kind):
                words = f'but a link with frame.connection = "{self.inputs.connection}" must be {cure}.'
                raise section_error(path, LINKS, section, words)

    def _link_sections(self) -> Sequence[Section]:
        return double_channels() if self._is_web_bolted else SHAPES[self.inputs.link_shapes]()

    def part_checks(self, analysis: Statics, part: Part, section: Section) -> list[Check]:
        if part.role != BEAMS:
            return []
        room = _END_PLATE_REACH * section.depth
        if self._is_web_bolted:
            room = section.web_height if isinstance(section, ISection) else 0.0
        depth = analysis.design.sections[LINKS][part.storey].depth
        return [part.check("room for the link's depth", "assumed", depth, room, "size")]

    @property
    def assumptions(self) -> list[str]:
        inputs = self.inputs
        loops = "Its loops are full."
        if self._is_web_bolted:
            loops = f"Its loops pinch to {inputs.slip_share:.0%} of its strength until the bolts bear again (assumed)."
        return [
            *super().assumptions,
            f"Each link is of {inputs.link_steel} steel, and its {inputs.connection}s leave it "
            f"{inputs.stiffness_share:g} of its stiffness. {loops} The beams take its whole hardened strength.",
        ]
