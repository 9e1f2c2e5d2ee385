"""Small wards that were once planned wrongly, or misread, each with the right result."""

import re
from itertools import pairwise

import openpyxl
import orjson
import pytest

import inrc2
from inrc2.planner.results import model_of
from inrc2.planner.totals import targets_of
from tests.helpers import cli
from tests.planner.common import ENOUGH, LITTLE, case, march, model, save


def saved(tmp_path, name):
    return save(tmp_path / "w.xlsx", case(f"planner/{name}"))


def planned(content, settings=LITTLE):
    return inrc2.plan(inrc2.read_ward(content), **settings)


def test_sick_on_days_off(tmp_path):
    path = saved(tmp_path, "sick-on-days-off")
    done = cli("repair", path, "--absent", "A", "--from", "2027-03-03", "--out", path)
    assert "No shift needs to change." in done.stdout
    assert inrc2.read_planned(path)[1]["A"] == ["Day", "Day", None, None, None, "Day", "Day"]
    cli("validate", path)


def test_sick_debt(tmp_path):
    path = saved(tmp_path, "sick-debt")
    cli(
        "repair", path, "--absent", "A", "--from", "2027-03-01", "--to", "2027-03-03", "--out", path
    )
    assert [cell.value for cell in openpyxl.load_workbook(path)["Roster"][2][:5]] == [
        "A",
        "Sick",
        "Sick",
        "Sick",
        None,
    ]
    cli("next", path, "--out", path)
    assert model(path).people["A"].balance.minutes == 0


@pytest.mark.parametrize("where", ["Wishes", "Roster"])
def test_sickness_that_is_typed_in_credits_the_shift_too(tmp_path, where):
    path = saved(tmp_path, "sick-debt")
    inrc2.write_report(path, path)
    book = openpyxl.load_workbook(path)
    if where == "Roster":
        book["Roster"]["C2"] = "sick"
    else:
        for row in (["Name", "From", "Wish"], ["A", march(2), "Sick"]):
            (book["Wishes"] if "Wishes" in book else book.create_sheet("Wishes")).append(row)
    book.save(path)
    for _ in range(2):
        cli("repair", path, "--out", path)
        assert model(path).people["A"].sick == {1: "Day"}
    cli("next", path, "--out", path)
    assert model(path).people["A"].balance.minutes == 0


def test_sick_no_slack():
    result = planned(case("planner/sick-no-slack"))
    sick = next(name for name, row in result.roster.items() if row[5])
    (gap,) = (
        change
        for change in inrc2.repair(result.ward, result.roster, sick, march(6)).score.breaches
        if change.binding
    )
    assert re.search(
        r"At the least harm: N\d, if Max hours gives way \(works 96 hours; at most 84", gap.reason
    )


def test_leave_week():
    row = planned(case("planner/leave-week")).roster["A"]
    assert row.count("Day") == 15 and not any(row[5::7] + row[6::7])


@pytest.mark.parametrize(
    ("last", "hours", "target"), [(12, None, 120), (14, None, 120), (8, None, 152), (9, 5, 150)]
)
def test_what_leave_is_worth(last, hours, target):
    wishes = [["Name", "From", "To", "Wish", "Hours"], ["A", march(8), march(last), "Leave", hours]]
    ward = model(case("planner/leave-week") | {"Wishes": wishes})
    assert targets_of(ward, ward.people["A"]).minutes == pytest.approx(60 * target)


def test_night_only_fair_share(tmp_path):
    path = saved(tmp_path, "night-only-fair-share")
    for _ in range(3):
        result = planned(path)
        assert [result.roster[owl].count("Night") for owl in ("Owl 1", "Owl 2")] == [12, 12]
        assert not [
            violation
            for violation in result.score.breaches
            if violation.person in ("Owl 1", "Owl 2")
        ]
        inrc2.write_plan(result, path, path)
        inrc2.write_next(path, path)
        assert not model(path).people["Owl 1"].balance.shares.get("Nights")


def test_bank_fair_share():
    result = planned(case("planner/bank-fair-share"))
    ward = model_of(result.ward)
    targets = targets_of(ward, ward.people["Bank"])
    assert (targets.nights, targets.weekends) == (None, None)
    assert not [violation for violation in result.score.breaches if violation.person == "Bank"]


def test_study_day():
    content = case("planner/study-day")
    content["Shifts"] = [
        [*row, flag]
        for row, flag in zip(content["Shifts"], ["Only when asked", None, "Yes"], strict=True)
    ]
    result = planned(content)
    assert [
        (name, day)
        for name, row in result.roster.items()
        for day in range(7)
        if row[day] == "Study"
    ] == [("A", 2)]
    assert "Extra staff" not in result.score.costs


def test_plain_twelve_hours():
    result = planned(case("planner/plain-twelve-hours"), ENOUGH)
    rows = {
        name: "".join((shift or ".")[0] for shift in row) for name, row in result.roster.items()
    }
    runs = [run for row in rows.values() for run in row.split(".") if run]
    assert result.score.feasible and sum(len(run) == 1 for run in runs) <= 0.1 * sum(map(len, runs))
    assert not any("N.D" in row for row in rows.values())
    for name, row in rows.items():
        weeks = {7 - row[first:stop].count(".") for first, stop in pairwise(range(0, 43, 7))}
        assert weeks <= {2, 3, 4} or name in ("PRN 1", "Agency 1")


def test_max_one_junior(tmp_path):
    fields = orjson.loads(
        cli("validate", saved(tmp_path, "max-one-junior"), "--json", expect=1).stdout
    )
    broken = [
        (violation["rule"], violation["people"])
        for violation in fields["violations"]
        if violation["binding"]
    ]
    assert broken == [("Maximum cover", ["J1", "J2"])] * 7
    roster = planned(case("planner/max-one-junior")).roster
    assert all(roster["S1"]) and not any(map(all, zip(roster["J1"], roster["J2"], strict=True)))


def test_new_hire(tmp_path):
    path = saved(tmp_path, "new-hire")
    fields = orjson.loads(
        cli("repair", path, "--from", "2027-03-15", "--improve", "--timeout", 8, "--json").stdout
    )
    ward = model(path)
    worked = sum(ward.shifts[shift].minutes for shift in fields["roster"]["Nurse H"] if shift)
    assert abs(worked - targets_of(ward, ward.people["Nurse H"]).minutes) <= 8 * 60
    assert min(change["day"] for change in fields["changes"]) >= 14
    assert sum(change["name"] != "Nurse H" for change in fields["changes"]) <= 8


def test_demand_days():
    with pytest.warns(inrc2.InputWarning, match="Demand!B2: Holiday matches no day"):
        assert planned(case("planner/demand-days")).roster["A"][:7] == ["Day"] * 6 + [None]
    row = planned(case("planner/demand-days") | {"Holidays": [["Date"], [march(2)]]}).roster["A"]
    assert row[:4] == ["Day", None, "Day", "Day"]


def test_import_codes():
    with pytest.raises(inrc2.InputError, match="has 2 mistakes") as caught:
        inrc2.read_ward(case("planner/import-codes"))
    first, second = str(caught.value).splitlines()[1:]
    assert "Fixed!I2" in first and "'AL'" in first and "'X'" in second
    assert "Codes" in first and "Codes" in second and "did you mean" not in first
    codes = [["Code", "Means"], ["AL", "Leave"], ["X", "off"]]
    past = model(case("planner/import-codes") | {"Codes": codes}).people["Nurse A"].past
    assert past.days[:8] == ("Late", "Night", "Night", None, None, "Early", "Early", "\tLeave")


@pytest.mark.parametrize("heads", [[27, 28], ["Sat 27", "Sun 28"], ["27 Feb", "28th"]])
def test_import_day_numbers(heads):
    content = case("planner/import-day-numbers")
    content["Fixed"][0][1:] = heads
    with pytest.raises(
        inrc2.InputError, match=r"has a mistake:\n  Fixed!1:1: .* head each column with a date"
    ):
        inrc2.read_ward(content)
