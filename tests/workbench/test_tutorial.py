"""The planner's tutorial in Chromium: a month from an empty ward to the next period."""

import re
import zipfile
from datetime import date
from pathlib import Path

import pytest

import inrc2
from tests.planner.common import model

TUTORIAL = Path(__file__).parents[2] / "docs" / "tutorial-planner.md"
TABLE = re.compile(r"Under \*\*(\w+)\*\*[^|]*((?:\|[^\n]*\n)+)")
HOLDS = "Nothing to mend"


def describe_the_ward(tab):
    for title, table in TABLE.findall(TUTORIAL.read_text()):
        lines = ([cell.strip() for cell in line.split("|")[1:-1]] for line in table.splitlines())
        columns, _, *rows = lines
        tab.open_sheet(title)
        if title == "Period":
            for label, text in rows:
                tab.field(label).fill(text)
        elif title == "Staff":
            tab.field("Name").click()
            tab.paste("\n".join(f"{name}\t\t{contract}" for name, contract in rows))
        else:
            for row in rows:
                tab.fill_row(
                    {label: text for label, text in zip(columns, row, strict=True) if text}
                )


def enter_wishes(tab):
    tab.press("Roster")
    tab.page.get_by_label("Wishes and leave").check()
    tab.cell(0, 7).drag_to(tab.cell(0, 13))
    tab.keys.type("Leave\n")
    tab.type(2, 19, "Off", last_day=20)
    tab.page.get_by_label("Shifts", exact=True).check()


def plan_and_try_a_change(tab):
    tab.plan()
    tab.wait_for_text(HOLDS)
    tab.type(4, day := tab.row(4).index("N") + 1, "Early")
    assert "broken" in tab.cell(4, day).get_attribute("class")
    tab.wait_for_text("Rest hours", within="#findings")
    tab.press("Undo")


def answer_a_request(tab):
    day = next(day for day, code in enumerate(tab.row(3)) if code and day > 21)
    tab.cell(3, day).click()
    tab.press("Why not")
    tab.press("Accept", within="#previewing")
    assert not tab.row(3)[day]


def cover_a_sick_call(tab):
    tab.cell(1, 15).drag_to(tab.cell(1, 17))
    tab.press("Sick call…")
    tab.press("Find cover")
    tab.page.get_by_role("button", name="Accept: Ring").first.click()
    tab.wait_for_text(HOLDS)


def post_the_roster(tab):
    tab.press("Save")
    tab.press("Finish…")
    with tab.page.expect_download() as download:
        tab.page.get_by_role("link", name="Calendars").click()
    assert len(zipfile.ZipFile(download.value.path()).namelist()) == 7
    tab.page.context.add_init_script("window.print = () => {}")
    with tab.page.expect_popup() as printing:
        tab.press("Print")
    printing.value.get_by_text("Nurse G").first.wait_for(state="attached")


@pytest.mark.slow
def test_a_month_from_an_empty_ward_to_the_next_period(tmp_path, serve, visit):
    tab = visit(serve(cwd=tmp_path))
    tab.page.get_by_label("The name of your ward").fill("West")
    tab.press("Set up my ward")
    describe_the_ward(tab)
    enter_wishes(tab)
    plan_and_try_a_change(tab)
    answer_a_request(tab)
    cover_a_sick_call(tab)
    post_the_roster(tab)
    tab.press("Start the next period")
    tab.wait_for_text("No roster yet")

    assert inrc2.validate(*inrc2.read_planned(tmp_path / "West.xlsx")).feasible
    people = model(tmp_path / "West.xlsx").people
    assert set(people["Nurse A"].leave) == set(range(7, 14))
    assert set(people["Nurse B"].sick) == {15, 16, 17}
    assert inrc2.read_ward(tmp_path / "West 2027-04-01.xlsx").first_day == date(2027, 4, 1)
