"""The member schedule of one frame."""

from typing import NamedTuple

from fuseframe.systems.statics import CodeAnalysis


class ScheduleRow(NamedTuple):
    storey: int
    role: str
    section: str
    steel: str
    pieces: int
    length_m: float  # of one piece, on centre lines
    weight_kg: float  # of them all


def member_schedule(analysis: CodeAnalysis) -> list[ScheduleRow]:
    model, rows = analysis.model, []
    for part, indices in analysis.system.members_of.items():
        members, total = [model.members[index] for index in indices], float(model.lengths[indices].sum())
        ends = {node for member in members for node in (member.start, member.end)}
        # Members that meet at a tie, such as the halves of a link, are one piece.
        pieces = len(members) - sum(tie.leader in ends and tie.follower in ends for tie in model.ties)
        section, steel = members[0].section, members[0].steel
        rows.append(
            ScheduleRow(
                part.storey + 1,
                part.role,
                section.name,
                steel.name,
                pieces,
                total / pieces,
                total * section.mass_per_length,
            )
        )
    return rows
