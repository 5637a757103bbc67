import re
import tomllib

import pytest
from support import ROOT

from fuseframe.problem import schema
from fuseframe.problem.design import validate_design
from fuseframe.problem.site import Site
from fuseframe.systems.ebf.inputs import EbfInputs

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def block(page, language):
    return re.search(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.DOTALL)[1]


def test_the_python_example_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec(block("commands.md", "python"), {})
    assert "residual_drift" in capsys.readouterr().out


def test_the_example_design_file_reads():
    document = {"sections": tomllib.loads(block("problem-files.md", "toml"))["sections"]}
    assert validate_design(document, ROOT, ("beams", "columns", "braces"), 3).distinct_sections == 5


@pytest.mark.parametrize(
    "table",
    [
        schema.Building,
        Site,
        schema.Level,
        schema.Records,
        schema.Analysis,
        schema.DesignOptions,
        schema.Search,
        EbfInputs,
    ],
)
def test_every_key_is_in_the_manual(table):
    manual = "".join((ROOT / "docs" / page).read_text(encoding="utf-8") for page in ("problem-files.md", "ebf.md"))
    assert [key for key in table.model_fields if f"`{key}`" not in manual] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\(([^)#:]+)[)#]", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
