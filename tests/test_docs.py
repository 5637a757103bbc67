import pkgutil
import re
import subprocess
import sys
import tomllib
from importlib import import_module

import pytest
from support import ROOT

import fuseframe
from fuseframe import extension, results
from fuseframe.problem import schema
from fuseframe.problem.catalogue import Catalogue, OwnSection
from fuseframe.problem.design import validate_design
from fuseframe.problem.problem import load_problem
from fuseframe.problem.records import Records
from fuseframe.problem.site import EuropeanSite, IndianSite, Site
from fuseframe.problem.study import cases_of
from fuseframe.sizing.inputs import FrameInputs
from fuseframe.systems.registry import known_systems, load_system
from fuseframe.workflows.common.study_cases import case_problem

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BY_NAME = {page.name: page for page in PAGES}
SYSTEM_PAGES = {
    "ebf": ["ebf.md"],
    "ebf-replaceable-link": ["ebf.md"],
    "stmf-vierendeel": ["truss-frames.md"],
    "stmf-x-diagonal": ["truss-frames.md"],
    "tmf-aluminium-link": ["truss-frames.md", "aluminium-link.md"],
    "inerd-pin": ["braced-frames.md", "inerd-pin.md"],
    "inerd-u": ["braced-frames.md", "inerd-u.md"],
    "trsh": ["braced-frames.md", "trsh.md"],
    "mssh": ["braced-frames.md", "mssh.md"],
    "self-centring": ["braced-frames.md", "self-centring.md"],
    "cbf-modified-brace": ["braced-frames.md", "cbf-modified-brace.md"],
    "fuseis-beam-link": ["moment-frames.md", "link-columns.md"],
    "fuseis-pin-link": ["moment-frames.md", "link-columns.md"],
    "fuseis-bolted-splice": ["moment-frames.md", "beam-splices.md"],
    "fuseis-welded-splice": ["moment-frames.md", "beam-splices.md"],
    "dual-ebf-bolted-link": ["moment-frames.md", "dual-frames.md"],
    "dual-shear-panel": ["moment-frames.md", "dual-frames.md"],
}


def missing_keys(table, *pages):
    manual = "".join(BY_NAME[page].read_text(encoding="utf-8") for page in pages)
    return [key for key in table.model_fields if f"`{key}`" not in manual]


def block(page, language):
    return re.search(rf"```{language}\n(.*?)```", BY_NAME[page].read_text(encoding="utf-8"), re.DOTALL)[1]


def test_the_python_example_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec(block("commands.md", "python"), {})
    assert "residual_drift" in capsys.readouterr().out


def test_the_example_study_is_sound(tmp_path):
    (tmp_path / "p.toml").write_text((ROOT / "problems" / "ebf.toml").read_text() + block("studies.md", "toml"))
    whole = load_problem(tmp_path / "p.toml")
    problems = [case_problem(whole, case) for case in cases_of(whole)]
    assert len(problems) == 32 and problems[-1].frame["system"] == "ebf-replaceable-link"


def test_the_example_design_file_reads():
    document = {"sections": tomllib.loads(block("problem-files.md", "toml"))["sections"]}
    assert validate_design(document, ROOT, ("beams", "columns", "braces"), 3).distinct_sections == 5


@pytest.mark.parametrize(
    "table",
    [
        schema.Building,
        Site,
        IndianSite,
        schema.Level,
        Records,
        schema.Analysis,
        schema.DesignOptions,
        schema.Search,
        FrameInputs,
    ],
)
def test_every_key_is_in_the_manual(table):
    assert missing_keys(table, "problem-files.md") == []


def test_every_key_of_a_european_site_is_in_the_manual():
    assert missing_keys(EuropeanSite, "eurocodes.md") == []


@pytest.mark.parametrize("table", [Catalogue, OwnSection])
def test_every_key_of_a_catalogue_is_in_the_manual(table):
    assert missing_keys(table, "tables.md") == []


@pytest.mark.parametrize("name", SYSTEM_PAGES)
def test_every_key_of_a_system_is_on_its_pages(name):
    assert missing_keys(load_system(known_systems()[name]).table, "problem-files.md", *SYSTEM_PAGES[name]) == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\(([^)#:]+)[)#]", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.slow
def test_every_public_name_is_in_the_built_reference(tmp_path):
    subprocess.run([sys.executable, "-m", "mkdocs", "build", "--quiet", "--site-dir", tmp_path], cwd=ROOT, check=True)
    anchors = set(re.findall(r'id="(fuseframe[\w.]*)"', (tmp_path / "reference" / "api.html").read_text("utf-8")))
    public = {f"{module.__name__}.{name}" for module in (fuseframe, extension) for name in module.__all__}
    for found in pkgutil.iter_modules(results.__path__, "fuseframe.results."):
        classes = [each for each in vars(import_module(found.name)).values() if isinstance(each, type)]
        public |= {f"{found.name}.{each.__name__}" for each in classes if each.__module__ == found.name}
    assert "fuseframe.results.optimize.OptimizeResult" in public
    assert sorted(name for name in public - anchors if "._" not in name) == []
