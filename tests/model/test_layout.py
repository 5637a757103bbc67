from dataclasses import replace

import pytest
from support import example, published

from fuseframe.model.frame import Direction, Gravity


def with_first(model, field, **changes):
    first, *rest = getattr(model, field)
    return replace(model, **{field: (first._replace(**changes), *rest)})


def test_designs_that_differ_in_sections_alone_share_a_layout():
    assert example("ebf").model.layout is example("ebf", columns="W14X211").model.layout


@pytest.mark.parametrize(
    ("field", "changes"),
    [
        ("nodes", {"x": -1.0}),
        ("nodes", {"load": Gravity(1e3)}),
        ("ties", {"directions": (Direction.X,)}),
        ("floors", {"mass": 1.0}),
        ("floors", {"gravity": 1.0}),
        ("members", {"end": 0}),
        ("members", {"load": Gravity(1.0)}),
        ("members", {"pinned_start": True}),
        ("members", {"pinned_end": True}),
        ("members", {"hinged_start": True}),
        ("members", {"hinged_end": True}),
        ("springs", {"start": 0}),
        ("springs", {"direction": Direction.X}),
    ],
)
def test_any_other_change_gives_another_layout(field, changes):
    model = published(3).model
    layout = model.layout
    assert with_first(model, field, **changes).layout is not layout
