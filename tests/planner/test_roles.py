"""Who fills which skill, and what the planner calls things."""

import openpyxl
import orjson
import pytest

import inrc2
from tests.helpers import cli
from tests.planner.common import LITTLE, case, march, model, save
from tests.planner.small_wards import small_ward, violations


def sectors(**sheets):
    content = case("planner/sector-move-untold")
    content["Staff"][1:] = [["A", "North, South"], ["B", "North, South"]]
    del content["Roster"]
    return content | sheets


def roster_cells(path):
    rows = openpyxl.load_workbook(path)["Roster"].values
    return {row[0]: row[1:] for row in rows}


@pytest.mark.parametrize("skill", ["North", "South"])
@pytest.mark.parametrize("sheet", ["Fixed", "Wishes"])
def test_a_pin_or_a_wish_may_name_a_skill(sheet, skill):
    rows = {
        "Fixed": [["Name", march(1)], ["A", f"Day:{skill}"]],
        "Wishes": [["Name", "From", "Wish"], ["A", march(1), f"day: {skill.lower()}"]],
    }
    result = inrc2.plan(inrc2.read_ward(sectors(**{sheet: rows[sheet]})), **LITTLE)
    assert (result.roster.skills["A"], result.score.total) == ([skill], 0)


def test_the_search_knows_that_a_pinned_role_fills_no_other():
    staff = [["Name", "Skills"], ["A", "North, South"], ["B", "North"], ["C", "South"]]
    wishes = [["Name", "From", "Wish"], ["C", march(1), "Off"]]
    fixed = [["Name", march(1)], ["A", "Day:North"]]
    result = inrc2.plan(inrc2.read_ward(sectors(Staff=staff, Wishes=wishes, Fixed=fixed)), **LITTLE)
    assert result.roster == {"A": ["Day"], "B": [None], "C": ["Day"]}
    assert result.lower_bound <= result.score.total == 25


def test_the_rosters_skills_are_judged_as_they_stand(tmp_path):
    roster = [["Name", march(1)], ["A", "Day:North"], ["B", "Day:North"]]
    path = save(tmp_path / "w.xlsx", sectors(Roster=roster))
    assert "Day has 0 South" in cli("validate", path, expect=1).stdout
    ward, read = inrc2.read_planned(path)
    assert inrc2.validate(ward, dict(read)).feasible
    assert len(inrc2.repair(ward, read).changes) == 1


def test_a_day_whose_shifts_a_program_changes_gets_its_skills_afresh():
    ward = inrc2.read_ward(case("planner/sector-move-untold"))
    roster = inrc2.WardRoster({"A": ["Day"], "B": ["Day"], "C": [None]}, skills={"B": ["South"]})
    roster["A"][0], roster["C"][0] = None, "Day"
    assert inrc2.validate(ward, roster).feasible


def test_a_move_between_skills_is_a_change(tmp_path):
    path = save(tmp_path / "w.xlsx", case("planner/sector-move-untold"))
    call = "repair", path, "--absent", "A", "--from", "2027-03-01"
    (move,) = (c for c in orjson.loads(cli(*call, "--json").stdout)["changes"] if c["name"] == "B")
    assert (move["skill_before"], move["skill_after"]) == ("South", "North")
    said = cli(*call, "--out", path).stdout
    assert "B, Mon 1 Mar: Day:South → Day:North" in said
    assert "Tell: B, C." in said
    cells = roster_cells(path)
    assert (cells["B"][0], cells["C"][0]) == ("Day:North", "Day")


@pytest.mark.parametrize("seed", range(1, 5))
def test_a_repair_avoids_such_a_move_if_it_can(seed):
    content = case("planner/sector-move-untold")
    content["Staff"].append(["D", "North"])
    content["Wishes"] = [["Name", "From", "Wish"], ["D", march(1), "Off"]]
    roster = {"A": ["Day"], "B": ["Day"], "C": [None], "D": [None]}
    mended = inrc2.repair(inrc2.read_ward(content), roster, "A", march(1), seed=seed)
    assert [change.person for change in mended.changes] == ["A", "D"]


def test_a_skill_that_the_person_lacks_is_refused():
    content = case("planner/sector-move-untold") | {
        "Fixed": [["Name", march(1)], ["A", "Day:South"]]
    }
    with pytest.raises(inrc2.InputError, match="Fixed!B2: A does not have the skill 'South'"):
        model(content)


def test_a_shortage_blames_the_skill_that_is_really_short():
    staff = [["Name", "Skills"], ["A", "Senior, Nurse"], ["B", "Nurse"]]
    demand = [["Shift", "Skill", "Minimum"], ["Day", "Nurse", 1], ["Day", "Senior", 1]]
    ward = small_ward({"Last day": march(1)}, Staff=staff, Demand=demand)
    assert [found.skill for found in violations(ward, "D", ".")] == ["Nurse"]
    assert [found.skill for found in violations(ward, ".", "D")] == ["Senior"]


def test_own_codes_come_back(tmp_path):
    path, page = save(tmp_path / "w.xlsx", case("planner/own-codes-lost")), tmp_path / "w.html"
    cli("plan", path, "--timeout", 1, "--out", path, "--out", page)
    assert roster_cells(path)["A"][:2] == ("AL", "T")
    html = page.read_text("utf-8")
    assert ">AL</td>" in html and ">T</td>" in html
    assert "×" not in html and ">D</td>" not in html
    cli("next", path, "--out", path)
    assert "AL" in [cell.value for cell in openpyxl.load_workbook(path)["Fixed"][2]]


def test_two_shifts_a_day_are_pointed_to_a_double():
    with pytest.raises(inrc2.InputError) as caught:
        model(case("planner/two-shifts-a-day"))
    assert str(caught.value).count("a person has one shift a day; add a double shift") == 2
    assert "Counts as" in str(caught.value)
