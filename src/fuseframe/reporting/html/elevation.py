"""A frame drawn to scale, with its sections, as SVG."""

from itertools import pairwise

import numpy as np
from markupsafe import Markup

from fuseframe.model.frame import Device, Direction, FrameModel, Member
from fuseframe.reporting.html.labels import PER_METRE, Label, section_labels
from fuseframe.sections.devices import DeviceSize
from fuseframe.units import Array, UnitSystem, show

_SMALLEST = 0.42 * PER_METRE  # that a device is drawn


def elevation(model: FrameModel, units: UnitSystem) -> Markup:
    """The drawing, as an `<svg>` element."""
    points = np.array([node[:2] for node in model.nodes]) * [PER_METRE, -PER_METRE]
    width, height = points[:, 0].max(), -points[:, 1].min()
    size = max(0.042 * width / (len(model.floors[0].nodes) - 1) ** 0.5, 0.0135 * height)  # of the lettering
    # Upright members are drawn over the rest, and fuses over them all.
    ordered = sorted(
        (member for member in model.members if member.section.mass_per_length),
        key=lambda m: (m.strength is None, points[m.start, 0] == points[m.end, 0], m.load.dead > 0),
    )
    shapes = [_plate(device, points) for device in model.devices if device.fills]
    shapes += [_piece(m, points, "member" if m.strength or not m.is_tracked else "fuse") for m in ordered]
    shapes += [_piece(m, points, "dimension", 0.4 * PER_METRE) for m in model.members if _is_wall(m)]
    shapes += [
        _device(device, model, points) for device in sorted(model.devices, key=lambda d: d.yields) if not device.fills
    ]
    shapes += [_text(label) for label in section_labels(model, points, size)]
    shapes += _supports(model, points, size) + _dimensions(model, units, width, size)
    box = f"{-3 * size:.0f} {-height - 2.6 * size:.0f} {width + 9.5 * size:.0f} {height + 6.4 * size:.0f}"
    opening = Markup(
        '<svg class="elevation" role="img" aria-label="The frame in elevation" viewBox="{}" font-size="{:.0f}">'
    )
    return opening.format(box, size) + Markup("").join(shapes) + Markup("</svg>")


def _is_wall(member: Member) -> bool:
    return not member.section.mass_per_length and member.section.depth > 1


def _line(x1: float, y1: float, x2: float, y2: float, kind: str, thickness: float) -> Markup:
    line = Markup('<line class="{}" x1="{:.0f}" y1="{:.0f}" x2="{:.0f}" y2="{:.0f}" stroke-width="{:.1f}"/>')
    return line.format(kind, x1, y1, x2, y2, thickness)


def _device(device: Device, model: FrameModel, points: Array) -> Markup:
    """A device's shape. One that shares its line with a member takes a short piece at the end of it."""
    start, end = points[[device.start, device.end]]
    if not isinstance(device.section, DeviceSize):
        return _piece(device, points, "fuse" if device.yields else "member")
    if np.linalg.norm(end - start) < _SMALLEST:  # a hinge, or a pin
        x, y = ((start + end) / 2).tolist()
        return _line(x - _SMALLEST / 2, y, x + _SMALLEST / 2, y, "fuse", _SMALLEST)
    if not any({m.start, m.end} == {device.start, device.end} and m.strength for m in model.members):
        is_short = np.linalg.norm(end - start) < PER_METRE
        return _piece(device, points, "fuse", PER_METRE * (0.6 if is_short else 0.16))
    (x1, y1), (x2, y2) = (
        end + np.outer([0.7, 0.3], start - end) * PER_METRE * 1.4 / np.linalg.norm(start - end)
    ).tolist()
    return _line(x1, y1, x2, y2, "fuse", 0.36 * PER_METRE)


def _plate(device: Device, points: Array) -> Markup:
    (x1, y1), (x2, y2) = points[[device.start, device.end]].tolist()
    return _line(x1, (y1 + y2) / 2, x2, (y1 + y2) / 2, "fuse plate", abs(y2 - y1))


def _piece(piece: Member | Device, points: Array, kind: str, thickness: float | None = None) -> Markup:
    (x1, y1), (x2, y2) = points[[piece.start, piece.end]].tolist()
    return _line(x1, y1, x2, y2, kind, thickness or PER_METRE * piece.section.depth)


def _text(label: Label, kind: str = "") -> Markup:
    size = Markup(' font-size="{:.0f}"').format(label.size) if label.size else ""
    text = Markup('<text class="{}"{} transform="translate({:.0f} {:.0f}) rotate({:.0f})">{}</text>')
    return text.format(kind, size, label.x, label.y, label.angle, label.words)


def _supports(model: FrameModel, points: Array, size: float) -> list[Markup]:
    shapes, hinged = [], {spring.start for spring in model.springs}
    walls = {member.start for member in model.members if _is_wall(member)}
    for index, (x, y) in enumerate(points.tolist()):
        if Direction.ROTATION in model.nodes[index].fixed and index in hinged | walls:
            shapes.append(_line(x - 1.2 * size, y + size / 2, x + 1.2 * size, y + size / 2, "support", size))
        elif model.nodes[index].fixed:
            pin = Markup('<path class="support" d="M{:.0f} {:.0f}l{s:.0f} {s:.0f}h-{d:.0f}z"/>')
            shapes.append(pin.format(x, y, s=size, d=2 * size))
    return shapes


def _dimensions(model: FrameModel, units: UnitSystem, width: float, size: float) -> list[Markup]:
    right, foot, thin = width + 2 * size, 2 * size, size / 16
    levels = [0.0, *(-PER_METRE * floor.height for floor in model.floors)]
    lines = [PER_METRE * model.nodes[node].x for node in model.floors[0].nodes]
    shapes = [_line(right, 0, right, levels[-1], "dimension", thin), _line(0, foot, lines[-1], foot, "dimension", thin)]
    shapes += [_line(right - size / 3, y, right + size / 3, y, "dimension", thin) for y in levels]
    shapes += [_line(x, foot - size / 3, x, foot + size / 3, "dimension", thin) for x in lines]
    notes = [(right + 2.2 * size, (below + above) / 2, below - above) for below, above in pairwise(levels)]
    notes += [((first + second) / 2, foot + size, second - first) for first, second in pairwise(lines)]
    return shapes + [_text(Label(x, y, show(length / PER_METRE, "length", units)), "note") for x, y, length in notes]
