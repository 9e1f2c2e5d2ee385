"""A planner's jobs, in Chromium against the real server."""

import random

import pytest

import inrc2
from tests.planner.common import editing
from tests.workbench.common import verdict_of

pytestmark = pytest.mark.slow


def marked(tab, *classes):
    cells = tab.page.locator(", ".join(f".people .cell.{name}" for name in classes))
    places = cells.evaluate_all("cells => cells.map(({dataset}) => [dataset.person, dataset.day])")
    return {(int(person), int(day)) for person, day in places}


def test_the_marks_are_those_of_validate_after_edits_and_undos(example, serve, visit):
    tab, rng = visit(serve(example)), random.Random(1)
    staff = inrc2.read_ward(example).staff
    for _ in range(2):
        for _ in range(12):
            if rng.random() < 0.3:
                tab.keys.press(rng.choice(["Control+z", "Control+z", "Control+y"]))
                continue
            day = rng.randrange(28)
            text = rng.choice(["Night", "e", "Long", ""])
            tab.type(rng.choice([2, 3, 8, 9, 10, 17]), day, text, day + rng.randrange(3))
        tab.press("Save")
        violations = verdict_of(example, is_feasible=False)["violations"]
        for is_binding, classes in ((True, ["involved", "broken"]), (False, ["noted"])):
            assert marked(tab, *classes) == {
                (staff.index(name), day)
                for found in violations
                for name in ([found["person"]] if found["person"] else found["people"])
                for day in found["days"]
                if found["binding"] == is_binding
            }
        for show_all in tab.page.get_by_role("button", name="Show all").all():
            show_all.click()
        assert tab.page.locator(".finding").count() == len(violations)
        tab.cell(0, 0).click()

    tab.page.locator(".finding.binding", has_text="Nurse").first.click()
    assert tab.page.locator("#grid .found").count()
    tab.page.locator(".people .cell.broken").last.click()
    assert tab.page.locator(".finding.binding[aria-current=true]").count()


def test_editing_and_asking_by_the_keyboard_alone(week, serve, visit):
    tab = visit(serve(week))
    planned = [tab.row(person) for person in range(4)]
    for key in ("Shift+End", "Control+c", "Home", "ArrowDown", "Control+v"):
        tab.keys.press(key)
    tab.settle()
    assert tab.row(1) == planned[0] != planned[1]
    tab.keys.press("Control+z")
    tab.wait_for_text("Took back")
    assert tab.row(1) == planned[1]

    tab.keys.type("Lunch\n")
    tab.wait_for_text("'Lunch' is no shift here")
    assert tab.page.locator("#editor:focus").input_value() == "Lunch"
    for key in ("Escape", "End", "/"):
        tab.keys.press(key)
    tab.wait_for_text("Swaps for B on Sun 7 Mar")
    for key in ("Escape", "?"):
        tab.keys.press(key)
    tab.wait_for_text("This is a preview")
    while not tab.page.locator(".offer .primary:focus").count():
        tab.keys.press("Tab")
    tab.keys.press("Enter")
    tab.wait_for_text("Done. Undo takes it back")
    assert tab.row(1)[6] != planned[1][6]
    tab.keys.press("Control+s")
    tab.wait_for_text("Saved in week.xlsx")
    assert (
        verdict_of(week, is_feasible=True)["roster"]["B"][6]
        == {"": None, "E": "Early"}[tab.row(1)[6]]
    )


def test_stop_keeps_the_best_roster_and_a_preview_changes_nothing(example, serve, visit):
    tab = visit(serve(example))
    before = tab.row(9)
    tab.plan("Make three rosters to choose from")
    tab.page.locator("#grid .differs").first.wait_for()
    tab.press("Stop")
    tab.press("Show in the grid", within="#compare-dialog")
    tab.wait_for_text("This is a preview")
    tab.press("Back")
    assert tab.row(9) == before and tab.page.locator("#undo").is_disabled()


def test_names_stay_text(week, serve, visit):
    markup = "<img src=x onerror=console.log(1)>"
    tab = visit(serve(week))
    tab.open_sheet("Period")
    tab.field("Ward").fill(markup)
    tab.open_sheet("Staff")
    tab.field("Name").nth(0).fill(markup)
    tab.field("Name").nth(1).fill("=1+1")
    tab.open_sheet("Rules")
    tab.press("Roster")
    tab.type(0, 0, "Night", last_day=6)
    tab.type(0, 6, "Early")
    tab.wait_for_text(markup, within="#findings")
    tab.press("Who could swap?")
    tab.wait_for_text(f"Swaps for {markup}")
    assert tab.page.locator(".people .name").all_inner_texts()[:2] == [markup, "=1+1"]
    assert tab.page.inner_text("#ward-name") == markup and not tab.page.locator("img").count()


def test_two_tabs_a_closed_one_and_a_changed_file(week, serve, visit):
    server = serve(week)
    first, second = visit(server), visit(server)
    first.type(0, 0, "Night", last_day=6)
    second.wait_for_text("Not yet saved")
    assert second.row(0) == ["N"] * 7
    first.page.close()
    second.page.close()
    server.process.kill()
    server.process.wait()

    tab = visit(serve(week))
    tab.press("Restore it")
    assert tab.row(0) == ["N"] * 7
    with editing(week) as book:
        book.find("Period").put(1, 2, "West")
    tab.press("Go on with the file")
    tab.wait_for_text("kept as week (from the page).xlsx")
    assert tab.page.inner_text("#ward-name") == "West"


def test_no_view_has_a_serious_fault_of_accessibility(tmp_path, serve, visit):
    tab, faults = visit(serve(cwd=tmp_path)), {}
    faults["start"] = tab.serious_faults()
    tab.press("Open the example")
    tab.plan()
    tab.wait_for_text("points for the rules")
    tab.type(8, 0, "Night", last_day=8)
    faults["roster"] = tab.serious_faults()
    tab.press("Undo")
    tab.page.get_by_label("Wishes and leave").check()
    tab.cell(9, 9).click()
    tab.press("Who could swap?")
    tab.wait_for_text("Swaps for")
    faults["wishes and swaps"] = tab.serious_faults()
    for dialog in ("Plan…", "Sick call…", "Finish…", "Help"):
        tab.press(dialog)
        faults[dialog] = tab.serious_faults()
        tab.keys.press("Escape")
    tab.open_sheet("Shifts")
    tab.fill_row({"Shift": "Twilight", "Start": "dusk"})
    tab.page.locator("[aria-invalid=true]").first.wait_for()
    for sheet in ("Shifts", "Period", "Rules"):
        tab.open_sheet(sheet)
        faults[sheet] = tab.serious_faults()
    assert {view: found for view, found in faults.items() if found} == {}
    assert tab.page.evaluate("document.documentElement.scrollWidth") == 1366
