"""The families of European shapes that a [frame] table may name."""

from collections.abc import Callable, Sequence

from fuseframe.sections import european
from fuseframe.sections.shapes import Section

_WIDE = (european.hea_shapes, european.heb_shapes, european.hem_shapes)
_HOLLOW = (european.shs_shapes, european.rhs_shapes, european.chs_shapes)
FAMILIES: dict[str, Sequence[Callable[[], Sequence[Section]]]] = {
    "IPE": [european.ipe_shapes],
    **{
        name: [shapes] for name, shapes in zip(("HEA", "HEB", "HEM", "SHS", "RHS", "CHS"), _WIDE + _HOLLOW, strict=True)
    },
    "HE": _WIDE,
    "I": (european.ipe_shapes, *_WIDE),
    "hollow": _HOLLOW,
    "2UPN": [european.double_upn_shapes],
}


def shapes_of(family: str) -> list[Section]:
    """All the sections of one of the `FAMILIES`."""
    return [section for shapes in FAMILIES[family] for section in shapes()]
