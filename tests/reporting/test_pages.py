"""The pages, in a real browser with no network."""

import shutil

import pytest
from playwright.sync_api import sync_playwright

import fuseframe
from fuseframe.units import show

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)


@pytest.fixture
def visit():
    if CHROMIUM is None:
        pytest.skip("needs Chromium on the PATH")
    faults = []
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=CHROMIUM).new_context(offline=True).new_page()
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("request", lambda request: request.is_navigation_request() or faults.append(request.url))

        def open_page(path):
            page.goto(path.as_uri())
            return page

        yield open_page
    assert faults == []


@pytest.mark.slow
def test_picking_a_point_of_the_front_shows_its_design(small_run, visit):
    result = small_run[1]
    page = visit(result.run / "report.html")
    assert page.inner_text("h1") == result.problem
    assert page.inner_text("main > :first-child") == result.verdict
    assert show(result.recommended.weight_kg, "weight", "us") in page.inner_text(".pick:visible")
    safest = result.front[-1]
    assert safest.sections != result.recommended.sections
    page.click(f"#point-{len(result.front) - 1}")
    shown = page.locator(".pick:visible")
    assert show(safest.weight_kg, "weight", "us") in shown.inner_text()
    assert {name for names in safest.sections.values() for name in names} <= set(
        shown.locator("text").all_text_contents()
    )


def test_the_report_lists_every_check_and_fits_a_page(small_run, visit):
    page = visit(small_run[1].run / "report.html")
    assert page.locator("table.checks tbody tr").count() == len(small_run[1].recommended.deciding.checks)
    assert "above the 2.5 %" in page.inner_text("main")
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 688, "height": 1000})  # A4, less its margins
    assert page.evaluate("document.documentElement.scrollWidth") <= 688


@pytest.mark.slow
def test_the_comparison_page(small_run, visit):
    result = fuseframe.compare(small_run[0], run=small_run[1].run)
    page = visit(result.files[1])
    assert page.locator("svg.elevation").count() == page.locator("tbody tr").count() == len(result.designs)
    saving = result.savings["pbpd-strengthened"]
    words = f"{abs(saving):.1%} {'lighter' if saving > 0 else 'heavier'} than pbpd-strengthened"
    assert words in page.inner_text(".verdict")
