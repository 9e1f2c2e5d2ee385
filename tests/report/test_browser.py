import os
import shutil

import pytest

from inrc2.experiments.datasets.published import late_instances
from inrc2.experiments.experiment import Experiment, Setup
from inrc2.experiments.results import write_results
from inrc2.official.generator import generate
from inrc2.report import report_folder, report_run
from inrc2.report.view import RunView
from tests.experiments.test_statistics import result
from tests.helpers import cli

QUIET = ["--disable-quic", "--disable-background-networking", "--disable-component-update"]


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api", reason="needs the 'dev' extra")
    if not (chromium := shutil.which("chromium")) or "asan" in os.environ.get("LD_PRELOAD", ""):
        pytest.skip("needs chromium on PATH, and no sanitizer")
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture
def visit(browser):
    """Opens a file offline, and afterwards demands a silent console and no other request."""
    page, complaints, requests = browser.new_page(offline=True), [], []
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", complaints.append)
    page.on("request", lambda request: requests.append(request.url))

    def open_file(path):
        page.goto(path.as_uri())
        return page

    yield open_file
    assert (complaints, len(requests)) == ([], 1)
    page.close()


@pytest.mark.parametrize(("nurses", "weeks"), [(30, 4), (120, 8)])
def test_a_planner_reads_a_roster(tmp_path, visit, nurses, weeks):
    view = RunView("run", *generate(nurses, weeks))
    report_run(view, tmp_path / "r.html")
    page = visit(tmp_path / "r.html")
    marks = page.eval_on_selector_all("[data-cost]", "all => all.map(mark => +mark.dataset.cost)")
    assert sum(marks) == view.score.total == int(page.inner_text("#total"))

    page.locator("#grid .mark").first.hover()
    assert "Cost" in page.inner_text("#why")

    frame = page.locator(".scroll").first
    frame.evaluate("frame => frame.scrollTo(1e5, 1e5)")
    corner = frame.bounding_box()
    assert page.locator("#grid thead").bounding_box()["y"] == pytest.approx(corner["y"], abs=2)
    assert page.locator("#grid tbody th").last.bounding_box()["x"] == pytest.approx(
        corner["x"], abs=2
    )

    def shown():
        return [page.locator(f"{table} tbody tr:visible").count() for table in ("#grid", "#staff")]

    staff = view.scenario.nurses
    page.select_option("[name=skill]", label="Aide")
    assert shown() == [sum("Aide" in n.skills for n in staff)] * 2
    page.select_option("[name=contract]", label="Half")
    assert shown() == [sum("Aide" in n.skills and n.contract == "Half" for n in staff)] * 2
    page.select_option("[name=skill]", label="All")
    page.fill("[name=who]", staff[3].name.lower())
    assert shown() == [1, 1]

    page.set_viewport_size({"width": 1055, "height": 720})  # A4 landscape, within its margins.
    page.emulate_media(media="print")
    assert page.evaluate("document.documentElement.scrollWidth") <= 1055


def test_our_own_run_shows_its_search_and_prices(tmp_path, visit, small, quick):
    cli("simulate", *small.flags, "--outDir", tmp_path / "run", *quick)
    cli("report", tmp_path / "run", "--out", tmp_path / "r.html")
    page = visit(tmp_path / "r.html")
    assert page.locator(".curve").count() == 2
    assert page.locator(".prices td").count() == 14 * 3 * 2


def test_a_researcher_reads_a_bench(tmp_path, visit):
    first, second = list(late_instances())[:2]
    Experiment(tmp_path / "bench", Setup(None, 0.1, "<b>solver</b>", None), [])
    runs = [result(first, 1700), result(first, 1720, 2), result(second, None, 1, "infeasible")]
    write_results(tmp_path / "bench" / "results.csv", runs)
    report_folder(tmp_path / "bench", tmp_path / "b.html")
    text = visit(tmp_path / "b.html").inner_text("body")
    assert all(part in text for part in ("-2.0%", "infeasible", "NurseOptimizers", "<b>solver</b>"))
