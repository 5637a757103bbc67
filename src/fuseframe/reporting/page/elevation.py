"""A frame drawn to scale, with its sections, as SVG. One unit is a centimetre."""

import math

from markupsafe import Markup

from fuseframe.model.frame import Direction, FrameModel, Member
from fuseframe.units import UnitSystem, show

_PER_METRE = 100


def elevation(model: FrameModel, units: UnitSystem) -> Markup:
    points = [(_PER_METRE * node.x, -_PER_METRE * node.y) for node in model.nodes]
    width, height = max(x for x, _ in points), -min(y for _, y in points)
    size = max(0.042 * width, 0.0135 * height)  # of the lettering
    # Upright members are drawn over the rest, and fuses over them all.
    ordered = sorted(
        model.members, key=lambda m: (m.strength is None, points[m.start][0] == points[m.end][0], m.load.dead > 0)
    )
    shapes = [
        _line(*points[m.start], *points[m.end], "member" if m.strength else "fuse", _PER_METRE * m.section.depth)
        for m in ordered
    ]
    first_of_part = {(m.role, m.storey): m for m in reversed(model.members) if m.strength}
    shapes += [_label(member, points, width, size) for member in first_of_part.values()]
    for node, (x, y) in zip(model.nodes, points, strict=True):
        if Direction.ROTATION in node.fixed:
            shapes.append(_line(x - 1.2 * size, y + size / 2, x + 1.2 * size, y + size / 2, "support", size))
        elif node.fixed:
            shapes.append(
                Markup('<path class="support" d="M{:.0f} {:.0f}l{s:.0f} {s:.0f}h-{d:.0f}z"/>').format(
                    x, y, s=size, d=2 * size
                )
            )
    shapes += _dimensions(model, units, width, size)
    box = f"{-3 * size:.0f} {-height - 2.6 * size:.0f} {width + 9.5 * size:.0f} {height + 6.4 * size:.0f}"
    opening = Markup(
        '<svg class="elevation" role="img" aria-label="The frame in elevation" viewBox="{}" font-size="{:.0f}">'
    )
    return opening.format(box, size) + Markup("").join(shapes) + Markup("</svg>")


def _line(x1: float, y1: float, x2: float, y2: float, kind: str, thickness: float) -> Markup:
    line = Markup('<line class="{}" x1="{:.0f}" y1="{:.0f}" x2="{:.0f}" y2="{:.0f}" stroke-width="{:.1f}"/>')
    return line.format(kind, x1, y1, x2, y2, thickness)


def _text(x: float, y: float, words: str, angle: float = 0.0, kind: str = "") -> Markup:
    return Markup('<text class="{}" transform="translate({:.0f} {:.0f}) rotate({:.0f})">{}</text>').format(
        kind, x, y, angle, words
    )


def _label(member: Member, points: list[tuple[float, float]], width: float, size: float) -> Markup:
    """Along the member: outside a column, under a beam, and below a diagonal."""
    (x1, y1), (x2, y2) = points[member.start], points[member.end]
    if y1 == y2:  # the mirror image of a beam's span is clear of the diagonals' labels
        x1, x2 = (width - 0.75 * x for x in (x2, x1))
    angle = math.atan2(y2 - y1, x2 - x1)
    gap = (_PER_METRE * member.section.depth / 2 + 0.75 * size) * (-1 if x1 == x2 else 1)
    x, y = (x1 + x2) / 2 - gap * math.sin(angle), (y1 + y2) / 2 + gap * math.cos(angle)
    return _text(x, y, member.section.name, math.degrees(angle))


def _dimensions(model: FrameModel, units: UnitSystem, width: float, size: float) -> list[Markup]:
    right, foot, thin = width + 2 * size, 2 * size, size / 16
    levels = [0.0, *(-_PER_METRE * floor.height for floor in model.floors)]
    shapes = [_line(right, 0, right, levels[-1], "dimension", thin), _line(0, foot, width, foot, "dimension", thin)]
    shapes += [_line(right - size / 3, y, right + size / 3, y, "dimension", thin) for y in levels]
    shapes += [_line(x, foot - size / 3, x, foot + size / 3, "dimension", thin) for x in (0, width)]
    for below, above, storey_height in zip(levels, levels[1:], model.storey_heights, strict=False):
        shapes.append(_text(right + 2.2 * size, (below + above) / 2, show(storey_height, "length", units), kind="note"))
    return [*shapes, _text(width / 2, foot + size, show(width / _PER_METRE, "length", units), kind="note")]
