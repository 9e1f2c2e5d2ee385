import io
import re
from datetime import timedelta

import pytest
from pypdf import PdfReader

import inrc2
from inrc2.api.forms import write_view
from inrc2.experiments.datasets.published import late_instances
from inrc2.experiments.experiment import Experiment, Setup
from inrc2.experiments.results import write_results
from inrc2.official.generator import generate
from inrc2.report.runs import official_view
from tests.experiments.test_statistics import result
from tests.helpers import cli
from tests.planner.common import LITTLE, case
from tests.report.common import thirty_for_a_month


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


@pytest.mark.slow
@pytest.mark.parametrize(("nurses", "weeks"), [(30, 4), (120, 8)])
def test_a_planner_reads_a_roster(tmp_path, visit, nurses, weeks):
    view = official_view("run", *generate(nurses, weeks))
    write_view(view, tmp_path / "r.html")
    page = visit(tmp_path / "r.html")
    marks = page.eval_on_selector_all("[data-cost]", "all => all.map(mark => +mark.dataset.cost)")
    assert sum(marks) == view.evaluation.total == int(page.inner_text("#total"))
    assert page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]

    page.locator("#people [data-cost]").first.hover()
    assert "Cost" in page.inner_text("#why")
    ends = [
        page.locator(f"{part} tr").last.locator("td").nth(7 * weeks - 1)
        for part in ("#people", "#cover")
    ]
    assert ends[0].bounding_box()["x"] == ends[1].bounding_box()["x"]
    ends[1].scroll_into_view_if_needed()
    assert page.locator("#grid thead").bounding_box()["y"] == pytest.approx(0, abs=2)

    def shown():
        return page.locator("#people tr:visible").count()

    staff = list(view.ward.people.values())
    page.select_option("[name=skill]", label="Aide")
    assert shown() == sum("Aide" in n.skills for n in staff)
    page.select_option("[name=contract]", label="Half")
    assert shown() == sum("Aide" in n.skills and n.contract == "Half" for n in staff)
    page.select_option("[name=skill]", label="All")
    page.fill("[name=who]", staff[3].name.lower())
    assert shown() == 1

    pages = printed(page)
    assert len(pages) == {30: 1, 120: 8}[nurses] and all("Name" in text for text in pages)


def printed(page):
    return [
        sheet.extract_text()
        for sheet in PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True))).pages
    ]


@pytest.mark.slow
def test_a_month_by_keyboard_on_a_phone_and_on_the_wall(tmp_path, visit, planned):
    view = thirty_for_a_month(planned[1])
    write_view(view, tmp_path / "r.html")
    page = visit(tmp_path / "r.html")
    page.focus("[name=contract]")
    for key in ("Tab", "ArrowDown", *["ArrowRight"] * 12):
        page.keyboard.press(key)
    assert page.inner_text("#why") == "Senior 2, Tue 13 Jul: Leave"

    (text,) = printed(page)
    assert (
        "Early 07:00" in text and "Extra 5" in text and not re.search("(?i)leave|cost|ideal", text)
    )

    page.set_viewport_size({"width": 360, "height": 740})
    page.select_option("#me", label="Nurse 3")
    assert page.locator("#month b").all_inner_texts() == [s or "" for s in view.roster["Nurse 3"]]
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert not re.search("(?i)cost|target|fair|wrong|binding|wish", page.inner_text("body"))


@pytest.mark.slow
def test_the_page_for_staff_holds_no_cost_sickness_or_balance(tmp_path, visit, planned):
    path, result = planned
    day = result.roster["Nurse 3"].index("Night")
    when = result.ward.first_day + timedelta(day)
    cli("repair", path, "--absent", "Nurse 3", "--from", when, "--out", tmp_path / "w.xlsx")
    cli("report", tmp_path / "w.xlsx", "--staff", "--out", tmp_path / "s.html")
    body = (tmp_path / "s.html").read_text().partition("<body>")[2]
    assert not re.search("(?i)cost|sick|target|balance|fair|wish", body)
    page = visit(tmp_path / "s.html")
    assert page.locator(".wall tbody tr:visible").count() == 25
    assert not page.locator(".leave.changed").count() and page.locator("td.changed").count()
    assert "as Senior" in page.inner_text(".legend")
    page.set_viewport_size({"width": 360, "height": 740})
    page.select_option("#me", label="Nurse 3")
    assert page.locator("#month b").all_inner_texts()[day] == "Away"


def test_long_totals_are_whole_and_the_legend_has_only_marks_that_occur(tmp_path, visit):
    result = inrc2.plan(inrc2.read_ward(case("wards/care-home")), **LITTLE)
    inrc2.write_plan(result, tmp_path / "r.html")
    page = visit(tmp_path / "r.html")
    assert page.eval_on_selector_all(
        ".total", "all => all.every(td => td.scrollWidth <= td.clientWidth)"
    )
    assert not re.search("pinned|wish|broken|leave|changed", page.inner_text("main .legend"))


def test_our_own_run_shows_its_search_and_prices(tmp_path, visit, small, quick):
    cli("simulate", *small.flags, "--outDir", tmp_path / "run", *quick)
    cli("report", tmp_path / "run", "--out", tmp_path / "r.html")
    page = visit(tmp_path / "r.html")
    assert page.locator(".curve").count() == 2
    assert page.locator(".prices tbody td").count() == 14 * 3 * 2


def test_a_researcher_reads_a_bench(tmp_path, visit):
    first, second = list(late_instances())[:2]
    (tmp_path / "bench").mkdir()
    Experiment(tmp_path / "bench", Setup(None, 0.1, "<b>solver</b>", None), [])
    runs = [result(first, 1700), result(first, 1720, 2), result(second, None, 1, "infeasible")]
    write_results(tmp_path / "bench" / "results.csv", runs)
    cli("report", tmp_path / "bench", "--out", tmp_path / "b.html")
    text = visit(tmp_path / "b.html").inner_text("body")
    assert all(part in text for part in ("-2.0%", "infeasible", "NurseOptimizers", "<b>solver</b>"))
