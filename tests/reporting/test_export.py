import ast
import json
import subprocess
import sys
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pandas
import pytest
from frames import UNIT_LAWS, x_braced
from support import PROBLEMS, burst, published, system_of, write_problem, write_records

import fuseframe
from fuseframe.engines.fast.engine import analyse
from fuseframe.engines.response import Outcome
from fuseframe.problem.design import load_design
from fuseframe.reporting.export.script import opensees_script
from fuseframe.sections.steel import ALUMINIUM_3003
from fuseframe.sizing.analysis import CodeAnalysis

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


@pytest.mark.parametrize("example", ["stmf-x-diagonal", "tmf-aluminium-link", "ebf-replaceable-link"])
def test_the_script_runs_bars_slack_laws_and_partners_to_the_same_end(tmp_path, example):
    system = system_of(PROBLEMS / f"{example}.toml")
    analysis = CodeAnalysis(system, load_design(PROBLEMS / f"designs/{example}.toml", system.roles, system.storeys))
    assert_the_script_ends_as_the_fast_engine(tmp_path, analysis)


@pytest.mark.parametrize("name", UNIT_LAWS)
def test_the_script_runs_each_devices_law_and_breaks_it_at_its_stroke(tmp_path, name):
    model = x_braced(UNIT_LAWS[name], gauge=2.0, is_stroke=True, failure=0.012)
    analysis = SimpleNamespace(system=published(3).system, model=model)
    assert assert_the_script_ends_as_the_fast_engine(tmp_path, analysis) == ["sound", "fuse failed"]


def assert_the_script_ends_as_the_fast_engine(tmp_path, analysis):
    motions = {"mild": burst(3, 0.4, 2), "wild": burst(4, 2.5, 2)}
    (tmp_path / "motions").mkdir()
    for name, motion in motions.items():
        np.savetxt(tmp_path / "motions" / name, motion.acceleration)
    (tmp_path / "model.py").write_text(opensees_script(analysis, motions))
    level, target = next(iter(analysis.system.problem.targets.items()))
    subprocess.run([sys.executable, "model.py", "--level", level], check=True, cwd=tmp_path)
    results = json.loads((tmp_path / "results.json").read_text())[level].values()
    peaks = analyse(analysis.model, [motion.scaled(target.scale) for motion in motions.values()]).peaks
    assert [each["outcome"] for each in results] == [Outcome(outcome).label for outcome in peaks.outcome]
    assert np.array([each["drift"] for each in results]) == pytest.approx(peaks.drift, rel=1e-3)
    return [each["outcome"] for each in results]


def test_the_script_keeps_two_materials_of_one_section_apart():
    analysis = published(3)
    first, *others = analysis.model.members
    model = replace(analysis.model, members=(first._replace(steel=ALUMINIUM_3003), *others))
    script = opensees_script(SimpleNamespace(system=analysis.system, model=model), {})
    sections = ast.literal_eval(script.partition("SECTIONS = ")[2].partition("\n\n")[0])
    moduli = [modulus for name, (_, modulus, _) in sections.items() if name.startswith(first.section.name)]
    assert moduli == pytest.approx([ALUMINIUM_3003.elastic_modulus, first.steel.elastic_modulus])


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
