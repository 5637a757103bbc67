"""The rule for a verdict, against the table of states in docs/guide/assessment.md."""

from itertools import product

import pytest

from fuseframe.assessment.verdict import Verdict

EVERY = [Verdict(*tests) for tests in product([True, False], *[[True, False, None]] * 3, [None, "it died"])]


@pytest.mark.parametrize(
    ("verdict", "state", "exit_status", "meets_targets"),
    [
        (Verdict(True, True, True, True), "verified", 0, True),
        (Verdict(True, True), "unverified", 0, True),
        (Verdict(True, True, True), "unverified", 0, True),
        (Verdict(True), "unverified", 0, True),
        (Verdict(True, True, False), "rejected", 1, True),
        (Verdict(True, True, True, False), "rejected", 1, True),
        (Verdict(True, True, None, False), "rejected", 1, True),
        (Verdict(True, False), "nearest_miss", 1, False),
        (Verdict(False, True), "nearest_miss", 1, False),
        (Verdict(True, True, True, lost="it died"), "incomplete", 3, True),
    ],
)
def test_each_state(verdict, state, exit_status, meets_targets):
    assert (verdict.state, verdict.state.exit_status, verdict.meets_targets) == (state, exit_status, meets_targets)


def test_only_four_passes_with_nothing_lost_verify():
    assert [verdict for verdict in EVERY if verdict.verified] == [Verdict(True, True, True, True)]


def test_no_failed_test_and_no_lost_analysis_is_accepted():
    accepted = [verdict for verdict in EVERY if verdict.state.accepted]
    assert len(accepted) == 2**3
    assert {value for verdict in accepted for value in vars(verdict).values()} == {True, None}
