"""The member schedule of one frame."""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from fuseframe.model.frame import Device, FrameModel, Member
from fuseframe.sections.devices import DeviceSize
from fuseframe.sizing.analysis import CodeAnalysis


class ScheduleRow(NamedTuple):
    """The pieces of one role in one storey, which counts from 1."""

    storey: int
    role: str
    section: str
    steel: str
    pieces: int
    length_m: float  # the mean of one piece, on centre lines; zero for a named device
    weight_kg: float  # of them all


def member_schedule(analysis: CodeAnalysis) -> list[ScheduleRow]:
    """A row for each part that has weight: the members, then the devices."""
    model, rows = analysis.model, []
    columns = [member for member, is_column in zip(model.members, analysis.members.is_column, strict=True) if is_column]
    for part, indices in analysis.members.of_part.items():
        members, total = [model.members[index] for index in indices], float(model.lengths[indices].sum())
        breaks = {node for column in columns if column.role != part.role for node in (column.start, column.end)}
        pieces = len(members) - sum(_are_one_piece(model, *pair, breaks) for pair in combinations(members, 2))
        if mass := total * members[0].section.mass_per_length:
            rows.append(_row(members[0], pieces, total, mass))
    for key in dict.fromkeys(device[:2] for device in model.devices):
        devices = [device for device in model.devices if device[:2] == key]
        total = sum(float(np.linalg.norm(_chord(model, device))) for device in devices)
        total *= not isinstance(devices[0].section, DeviceSize)
        rows.append(_row(devices[0], len(devices), total, sum(device.mass for device in devices)))
    return rows


def _row(piece: Member | Device, pieces: int, length: float, mass: float) -> ScheduleRow:
    return ScheduleRow(
        piece.storey + 1, piece.role, piece.section.name, piece.steel.name, pieces, length / pieces, mass
    )


def _chord(model: FrameModel, piece: Member | Device) -> np.ndarray:
    return np.subtract(model.nodes[piece.end][:2], model.nodes[piece.start][:2])


def _are_one_piece(model: FrameModel, first: Member, second: Member, breaks: set[int]) -> bool:
    """Whether two members run on in one line, through a point that is neither a pin nor one of the `breaks`."""

    def rigid_ends(member: Member) -> set[tuple[float, float]]:
        ends = [member.start] * (not member.pinned_start) + [member.end] * (not member.pinned_end)
        return {model.nodes[node][:2] for node in ends} - {model.nodes[node][:2] for node in breaks}

    (run, rise), (other_run, other_rise) = _chord(model, first), _chord(model, second)
    return abs(run * other_rise - rise * other_run) < 1e-9 and bool(rigid_ends(first) & rigid_ends(second))
