import json
import subprocess
import sys

import numpy as np
import pandas
import pytest
from support import write_problem, write_records

import fuseframe

WITHOUT_FUSEFRAME = (
    "import runpy, sys; sys.modules['fuseframe'] = None; runpy.run_path(sys.argv.pop(), run_name='__main__')"
)


@pytest.mark.parametrize("example", ["ebf", "ebf-si"])
def test_the_script_alone_gives_the_opensees_engines_drifts(tmp_path, example):
    write_records(tmp_path / "motions", 1)
    name = '"""\nraise SystemExit(1) # é'
    problem = write_problem(tmp_path / "p.toml", example, name=name, records={"files": "motions", "scale": 0.9})
    design = fuseframe.design(problem)
    exported = fuseframe.export(problem, design, out=tmp_path / "out")
    subprocess.run([sys.executable, "-c", WITHOUT_FUSEFRAME, exported.script], check=True, cwd=tmp_path.parent)
    results = json.loads((tmp_path / "out/results.json").read_text())
    hazards = fuseframe.assess(problem, design, engine="opensees").hazards
    assert max(hazards["MCE"].rotation) > 0.02
    for level, hazard in hazards.items():
        assert [each["outcome"] for each in results[level].values()] == list(hazard.outcomes) == ["sound"] * 2
        assert np.mean([each["drift"] for each in results[level].values()], axis=0) == pytest.approx(
            hazard.drift, rel=0.01
        )


def test_the_schedule_adds_up_to_the_frame(problem_file, tmp_path):
    design = fuseframe.design(problem_file())
    schedule = pandas.read_csv(fuseframe.export(problem_file(), design, out=tmp_path / "out").schedule)
    assert schedule.weight_kg.sum() == pytest.approx(design.weight_kg)
    lowest = schedule[schedule.storey == 1].set_index("role")
    assert lowest.pieces.to_dict() == {"beams": 2, "links": 1, "columns": 2, "braces": 2}
    assert (lowest.length_m / 0.3048).tolist() == pytest.approx([13, 4, 12, 313**0.5])


def test_a_script_of_the_users_is_not_overwritten(problem_file, tmp_path):
    (tmp_path / "model.py").write_text("mine")
    with pytest.raises(fuseframe.InputError, match="not from an export"):
        fuseframe.export(problem_file(), fuseframe.design(problem_file()), out=tmp_path)
