"""A stored check comes back with its role and storey, although the first release stored only its label."""

import pytest

from fuseframe.codes.check import Check, Part
from fuseframe.codes.labelled_check import LabelledCheck
from fuseframe.results.base import plain
from fuseframe.results.restore import _restored

TERMS = ("shear", "assumed", 1.0, 2.0, "force")


@pytest.mark.parametrize("check", [Part("inner_beams", 1).check(*TERMS), LabelledCheck("edge_beam 3", *TERMS)])
def test_a_check_survives_the_store(check):
    assert _restored(Check, plain(check)) == check


def test_a_released_check_gets_its_role_and_storey_from_its_label():
    check = Part("inner_beams", 1).check(*TERMS)
    released = {key: value for key, value in plain(check).items() if key not in ("role", "storey")}
    assert plain(_restored(Check, released)) == plain(check)
