"""A check's words are made from its role and storey."""

import json

import pytest
from support import archetype

import fuseframe
from fuseframe.codes.check import FRAME, STOREY, Check, Part


@pytest.mark.parametrize(
    ("check", "member"),
    [
        (Part("inner_beams", 1).check("shear", "G", 1.0, 2.0), "inner beam 2"),
        (Check(STOREY, 3, "shear", "G", 1.0, 2.0), "storey 3"),
        (Check(FRAME, None, "shear", "G", 1.0, 2.0), "frame"),
    ],
)
def test_its_member_and_label_come_from_its_fields(check, member):
    assert (check.member, check.label) == (member, f"shear, {member}")


def test_results_and_json_give_each_check_its_role_and_its_storey_from_one():
    result = fuseframe.design(archetype(3), "elf")
    rows = json.loads(json.dumps(result.to_dict()))["checks"]
    for rule, role, noun in (("minimum strength", "links", "link"), ("code drift", "storey", "storey")):
        found = [(row["role"], row["storey"], row["member"]) for row in rows if row["rule"] == rule]
        assert found == [(role, storey, f"{noun} {storey}") for storey in (1, 2, 3)]
    table = result.check_table
    assert table[(table.role == "braces") & (table.rule == "shear")].storey.tolist() == [1, 2, 3]
