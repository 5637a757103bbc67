"""Where the names of sections go on an elevation. One unit is a centimetre, and y runs down."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fuseframe.codes.check import noun_of
from fuseframe.model.frame import Device, FrameModel, Member
from fuseframe.sections.devices import DeviceSize
from fuseframe.units import Array

PER_METRE = 100
_LETTER_WIDTH, _LINE_HEIGHT = 0.58, 1.3  # times the size of the lettering
_PLACES = (0.5, 0.35, 0.65)  # along a member, the best first


class Label(NamedTuple):
    """Some words, and where their middle goes."""

    x: float
    y: float
    words: str
    angle: float = 0.0  # degrees
    size: float | None = None  # if smaller than the rest


def section_labels(model: FrameModel, points: Array, size: float) -> list[Label]:
    """The labels of a frame's sections: beside a member of each part or, for a truss, in a list beneath it."""
    labels: list[Label] = []
    along = np.linspace(0, 1, 25)[:, None, None]
    pieces: list[Member | Device] = [*model.members, *model.devices]
    starts, ends = points[np.transpose([(piece.start, piece.end) for piece in pieces])]
    obstacles = (starts + along * (ends - starts)).reshape(-1, 2)
    for storey in range(len(model.floors)):
        members = [m for m in model.members if m.storey == storey and m.section.mass_per_length and m.is_tracked]
        free = [member for member in members if not member.in_truss]
        named = {(member.section, member.steel) for member in free if member.strength}
        for role in dict.fromkeys(m.role for m in free if m.strength or (m.section, m.steel) not in named):
            label = _clearest([member for member in free if member.role == role], points, size, obstacles)
            labels.append(label)
            obstacles = np.vstack([obstacles, _extent(label, size)])
        listed: list[Member | Device] = [device for device in model.devices if device.storey == storey]
        if listed and all(isinstance(device.section, DeviceSize) for device in listed):
            labels.append(_beside_device(listed, points, size, obstacles))
            obstacles, listed = np.vstack([obstacles, _extent(labels[-1], size)]), []
        listed += [member for member in members if all(member.role != other.role for other in free)]
        labels += _list_beneath(model, storey, listed, points, size) if listed else []
    return labels


def _extent(label: Label, size: float) -> Array:
    angle, half = math.radians(label.angle), _LETTER_WIDTH * size * len(label.words) / 2
    return np.array(label[:2]) + np.outer(np.linspace(-half, half, 7), [math.cos(angle), math.sin(angle)])


def _beside_device(devices: list[Member | Device], points: Array, size: float, obstacles: Array) -> Label:
    start, end = points[[devices[0].start, devices[0].end]]
    if np.linalg.norm(end - start) >= PER_METRE:
        return _clearest(devices, points, size, obstacles)
    name = devices[0].section.name
    half = _LETTER_WIDTH * size * len(name) / 2
    if (start == end).all():  # it is in a beam
        return Label(end[0] + half, end[1] + 0.3 * PER_METRE + 0.75 * size, name)
    return Label(end[0] + 0.9 * PER_METRE + half, end[1] + 0.1 * size, name)


def _clearest(members: Sequence[Member | Device], points: Array, size: float, obstacles: Array) -> Label:
    options, right = [], float(points[:, 0].max())
    for place in _PLACES:
        for member in members:
            start, end = sorted(points[[member.start, member.end]].tolist(), key=lambda point: (point[0], -point[1]))
            angle, gap = math.atan2(end[1] - start[1], end[0] - start[0]), PER_METRE * member.section.depth / 2
            x, y = np.add(start, place * np.subtract(end, start)).tolist()
            for offset in (-gap - 0.75 * size, gap + 0.75 * size):
                spot = (x - offset * math.sin(angle), y + offset * math.cos(angle))
                if spot[0] < right:  # the dimensions are beyond
                    options.append(Label(*spot, member.section.name, math.degrees(angle)))

    def clearance(label: Label) -> float:
        return min(0.7 * size, float(np.linalg.norm(_extent(label, size)[:, None] - obstacles, axis=2).min()))

    return max(options, key=clearance)


def _list_beneath(
    model: FrameModel, storey: int, pieces: list[Member | Device], points: Array, size: float
) -> list[Label]:
    by_role = {piece.role: piece.section.name for piece in pieces}
    entries = [f"{noun_of(role)} {name}" for role, name in by_role.items()]
    top = max(points[[piece.start, piece.end], 1].max() for piece in pieces) + 0.8 * size
    bottom, lines_x = (
        -PER_METRE * (model.floors[storey - 1].height if storey else 0.0),
        points[list(model.floors[storey].nodes), 0],
    )
    bay = 0
    if top > bottom - 2 * size:  # they fill their own bay, so the list goes in the widest
        top, bay = 1.4 * size - PER_METRE * model.floors[storey].height, int(np.diff(lines_x).argmax())
    room, (left, right) = bottom - top - 0.8 * size, lines_x[bay : bay + 2]

    def fitted(count: int) -> tuple[float, list[str]]:
        lines = [", ".join(entries[first : first + count]) for first in range(0, len(entries), count)]
        across = 0.85 * (right - left) / (_LETTER_WIDTH * max(map(len, lines)))
        return min(0.75 * size, room / (_LINE_HEIGHT * len(lines)), across), lines

    size, lines = max(map(fitted, (2, 1)), key=lambda option: option[0])
    return [
        Label((left + right) / 2, top + _LINE_HEIGHT * size * (row + 0.5), line, size=size)
        for row, line in enumerate(lines)
    ]
