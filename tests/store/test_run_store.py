import json
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import design_of

from fuseframe.assessment.verdict import Verdict
from fuseframe.search.front import front_of, passing_front
from fuseframe.store.conclusion import StoredConclusion
from fuseframe.store.opening import open_run
from fuseframe.store.run_store import Evaluation

ROWS = st.tuples(st.integers(1, 12), st.sampled_from([0.6, 0.7, 0.8, 0.9, 1.0]), st.sampled_from([0, 0, 0.5, 2]))


@given(st.lists(ROWS, min_size=1, max_size=40))
def test_the_queries_agree_with_a_plain_sort(rows):
    evaluations = [Evaluation(f"{99 - place}", *row, "", 0, [], []) for place, row in enumerate(rows)]
    ranked = sorted(evaluations, key=lambda each: (each.violation, each.weight_kg, each.utilization, each.design))
    lightest = np.minimum.accumulate([99, *(each.weight_kg if each.passes else 99 for each in evaluations)])
    with tempfile.TemporaryDirectory() as folder, open_run(Path(folder), {}) as store:
        store.add("test", evaluations)
        store.add("again", evaluations[:2])
        assert store.count() == len(rows)
        assert front_of(store) == (passing_front(ranked) or ranked[:1])
        assert [row[0] for row in store.history([])] == (np.flatnonzero(np.diff(lightest)) + 1).tolist()


@pytest.mark.parametrize("frame", [{}, {"link_length": ["36 in", "42 in", "48 in"], "column_lift": 1}])
def test_a_stored_result_names_its_design_by_the_key_of_its_evaluation(frame):
    design = replace(design_of(beams="W14X68", columns="W14X82", braces="W12X96"), frame=frame)
    as_stored = json.loads(json.dumps({"recommended": {"sections": design.names(), "frame": frame}}))
    assert StoredConclusion(as_stored, Verdict(True)).design == design.key
