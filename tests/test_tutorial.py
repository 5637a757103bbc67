"""Follows docs/guide/tutorial.md: its problem file and commands are taken from the page itself."""

import csv
import re
import shlex
from pathlib import Path

import pytest
from support import ROOT

from fuseframe.cli.exits import run

PAGE = (ROOT / "docs" / "guide" / "tutorial.md").read_text(encoding="utf-8")
PROBLEM = "\n".join(re.findall(r"```toml\n(.*?)```", PAGE, re.DOTALL))
SHOWN = dict(re.findall(r"```console\n\$ fuseframe (.*?)\n(.*?)```", PAGE, re.DOTALL))
DESIGN, ASSESS, SEARCH, STATUS, VERIFY, COMPARE = SHOWN  # a command added to the page must be tested here too


@pytest.fixture
def follow(tmp_path, monkeypatch, capsys):
    """Runs a command beside the page's problem. Each phrase must be in its output, and in what the page shows of it."""
    monkeypatch.chdir(tmp_path)
    Path("office.toml").write_text(PROBLEM, encoding="utf-8")

    def follow(command, status, *phrases):
        assert run(shlex.split(command)) == status
        printed = capsys.readouterr()
        for text in (printed.out, SHOWN[command]):
            assert [phrase for phrase in phrases if not re.search(phrase, " ".join(text.split()))] == []
        return printed

    return follow


def test_a_missing_unit_gives_the_message_on_the_page(follow):
    Path("office.toml").write_text(PROBLEM.replace('"48 in"', '"48"'), encoding="utf-8")
    assert f"```text\n{follow(DESIGN, 2).err}```" in PAGE


def test_from_a_blank_file_to_a_report(follow):
    follow(DESIGN, 0, "The DBE rotation target governs", "Passes the code checks")
    follow(ASSESS, 1, "11 generated search records", "Does not meet the targets")
    follow(SEARCH, 0, r"NOT VERIFIED\. It meets the targets", "The OpenSees checks were turned off")
    follow(STATUS, 0, "finished", "300 of 300")
    follow(COMPARE, 0, r" elf [\d. ]+ fails", r" pbpd [\d. ]+ fails", r" optimized [\d. -]+ passes")

    report = Path("runs/office/report.html").read_text(encoding="utf-8")
    headings = " ".join(re.findall(r"<h2.*?</h2>", report, re.DOTALL))
    top, *parts = re.findall(r"^\| (.*?) \|", PAGE.partition("| Part of the report |")[2].partition("\n\n")[0], re.M)
    assert top == "The top" and "NOT VERIFIED" in report
    assert [part for part in parts if part not in headings] == []
    with Path("runs/office/front.csv").open(encoding="utf-8") as front:
        assert {float(row["utilization"]) <= 1 for row in csv.DictReader(front)} == {True}
    assert run(["assess", "office.toml", "runs/office/design.toml", "--records", "check"]) == 0


@pytest.mark.slow
def test_the_run_is_then_verified_in_opensees(follow):
    follow(SEARCH, 0)
    follow(
        VERIFY, 0, "VERIFIED on generated motions only", "OpenSees agrees within 1 %", "fails on the detailed engine"
    )
