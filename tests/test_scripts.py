"""The scripts use the package's internals, so a rename there can break one that nobody runs for months."""

import importlib
import re

import pytest
from support import ROOT

SCRIPTS = sorted((ROOT / "scripts").glob("*/*.py"))
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


@pytest.fixture
def script(monkeypatch):
    """Imports a script by its dotted name, as `python -m` would from the checkout."""
    monkeypatch.syspath_prepend(ROOT)
    return lambda name: importlib.import_module(f"scripts.{name}")


@pytest.mark.parametrize("name", [f"{path.parent.name}.{path.stem}" for path in SCRIPTS])
def test_a_script_imports_and_says_what_it_is(script, name):
    assert script(name).__doc__


def test_every_script_that_is_named_exists():
    text = "".join(path.read_text(encoding="utf-8") for path in (*PAGES, *SCRIPTS))
    modules = {name.replace(".", "/") + ".py" for name in re.findall(r"-m (scripts\.\w+\.\w+)", text)}
    paths = set(re.findall(r"scripts/[\w/]+\.(?:py|sh)", text))
    assert modules and paths
    assert [name for name in sorted(modules | paths) if not (ROOT / name).exists()] == []


def test_a_table_is_rewritten_on_the_page_that_has_its_mark(script, tmp_path, monkeypatch):
    pages = script("validation.pages")
    monkeypatch.setattr(pages, "DOCS", tmp_path)
    page = tmp_path / "page.md"
    page.write_text("Above.\n<!-- one -->\nold\n<!-- end -->\n<!-- two -->\nkept\n<!-- end -->\n")
    pages.write_table("one", ["a", "b"], [["1", "2"]])
    table = "| a | b |\n| --- | --- |\n| 1 | 2 |\n"
    assert page.read_text() == f"Above.\n<!-- one -->\n\n{table}\n<!-- end -->\n<!-- two -->\nkept\n<!-- end -->\n"
    assert pages.read_rows("one") == [["1", "2"]]
    with pytest.raises(LookupError, match="three"):
        pages.write_table("three", ["a"], [])
