"""Kinds of day off, and days in lieu."""

import openpyxl
import orjson
import pytest

import inrc2
from tests.helpers import cli
from tests.planner.common import LITTLE, march, model, save
from tests.planner.small_wards import small_ward

KINDS = [
    ["Day off", "Hours", "Leave", "Earned by"],
    ["F1"],
    ["Paid", 8],
    ["Vacation", None, "Yes"],
    ["Lieu", None, None, "Holiday"],
]
WEEKLY_F1 = [["Count", "Per", "Min"], ["F1", "Week", 1]]


def ward_with(**sheets):
    return small_ward(**{"Days off": KINDS, "Holidays": [["Date"], [march(3)]]} | sheets)


def reasons(content, *days):
    ward = inrc2.read_ward(content)
    row = [*days, *[None] * (ward.days - len(days))]
    shifts = [value if value == "Day" else None for value in row]
    kinds = [None if value == "Day" else value for value in row]
    found = inrc2.validate(ward, inrc2.WardRoster({"A": shifts}, {"A": kinds})).breaches
    return [violation.reason for violation in found]


def planned(content):
    result = inrc2.plan(inrc2.read_ward(content), **LITTLE)
    assert result.score.feasible
    assert inrc2.validate(result.ward, result.roster) == result.score
    return result.roster


def test_a_kind_is_placed_just_where_a_row_calls_for_it():
    roster = planned(ward_with(Limits=WEEKLY_F1))
    assert "F1" not in roster["A"]
    weeks = roster.days_off["A"][:7], roster.days_off["A"][7:]
    assert [[kind for kind in week if kind] for week in weeks] == [["F1"], ["F1"]]


def test_a_paid_kind_is_not_used_to_fill_up_hours():
    staff = [["Name", "Hours per week"], ["A", 40]]
    limits = [["Count", "Per", "Min", "Max"], ["Work", "Week", None, 2], ["Paid", "Week", None, 3]]
    assert "Paid" not in planned(ward_with(Staff=staff, Limits=limits)).days_off["A"]
    limits[2][2] = 1
    assert planned(ward_with(Staff=staff, Limits=limits)).days_off["A"].count("Paid") == 2


def test_paid_hours_count_for_the_contract_and_not_for_limits():
    staff = [["Name", "Max hours"], ["A", 8]]
    ward = ward_with(Staff=staff, Limits=[["Count", "Max"], ["Hours", 8]])
    assert reasons(ward, "Day", "Paid") == ["works 16 hours; at most 8 wanted"]


def test_off_is_the_plain_kind_in_limits_but_any_kind_grants_a_wish():
    wishes = [["Name", "From", "Wish"], ["A", march(1), "Off"]]
    limits = [["Count", "Day", "Max"], ["Off", march(1), 0], ["Free", march(2), 0]]
    ward = ward_with(Wishes=wishes, Limits=limits, Fixed=[["Name", march(1)], ["A", "Off"]])
    assert reasons(ward, "F1", "F1") == ["has 1 free day on 2 Mar; at most 0 wanted"]


def test_a_kind_of_leave_holds_and_counts_as_leave():
    wishes = [["Name", "From", "Wish"], ["A", march(2), "Vacation"]]
    ward = ward_with(Wishes=wishes, Sequences=[["Who", "Never"], ["A", "Day, Leave"]])
    assert reasons(ward, "Day") == ["has Day, Vacation in a row, which is ruled out"]
    assert reasons(ward, None, "Day") == ["works Day while on leave"]
    assert planned(ward).days_off["A"][1] == "Vacation"
    with pytest.raises(inrc2.InputError, match="no wish or pin gives it"):
        reasons(ward, "Vacation")


def test_a_day_in_lieu_is_earned_first_and_given_soon():
    assert reasons(ward_with(), "Lieu", None, "Day")[0] == "has Lieu before earning it"
    assert not reasons(ward_with(), None, None, "Day", "Lieu")
    assert reasons(ward_with(), None, None, "Day", None, "Lieu") == ["waits 1 day in all for Lieu"]
    roster = planned(ward_with(Fixed=[["Name", march(3)], ["A", "Day"]]))
    assert roster.days_off["A"] == [None, None, None, "Lieu", *[None] * 10]


def test_the_past_earns_one_unless_staff_says_what_is_owed():
    ward = ward_with(Holidays=[["Date"], [march(0)]], Fixed=[["Name", march(0)], ["A", "Day"]])
    assert model(ward).people["A"].owed == {"Lieu": 1}
    ward["Staff"] = [["Name", "Lieu owed"], ["A", 0]]
    assert model(ward).people["A"].owed == {"Lieu": 0}


def test_next_carries_what_is_owed_once(tmp_path):
    fixed = [["Name", march(14)], ["A", "Day"]]
    content = ward_with(Holidays=[["Date"], [march(14)]], Fixed=fixed, Limits=WEEKLY_F1)
    cli("plan", path := save(tmp_path / "w.xlsx", content), "--timeout", 1, "--out", path)
    cli("next", path, "--out", path)
    header, row = openpyxl.load_workbook(path)["Staff"].values
    assert row[header.index("Lieu owed")] == 1
    assert model(path).people["A"].past.days.count("F1") == 2
    fields = orjson.loads(cli("plan", path, "--timeout", 1, "--json").stdout)
    assert fields["days_off"]["A"].count("Lieu") == 1
    assert fields["roster"]["A"][fields["days_off"]["A"].index("Lieu")] is None


def test_a_repair_keeps_the_kinds_and_lists_one_that_moves():
    staff = [["Name"], ["A"], ["B"]]
    demand = [["Shift", "Day", "Minimum"], ["Day", march(2), 1]]
    ward = inrc2.read_ward(ward_with(Staff=staff, Demand=demand, Limits=WEEKLY_F1))
    off = [None] * 14
    shifts = {"A": [None, "Day", *off[2:]], "B": off}
    kinds = {"A": ["Paid", None, "F1", *off[3:-1], "F1"], "B": [None, "F1", *off[2:-1], "F1"]}
    mended = inrc2.repair(ward, inrc2.WardRoster(shifts, kinds), "A", march(2))
    assert mended.score.feasible
    assert mended.roster.days_off["A"] == kinds["A"]
    told = [change for change in mended.changes if change.person == "B"]
    assert [(change.day_off_before, change.after, change.day_off_after) for change in told] == [
        ("F1", "Day", None),
        (None, None, "F1"),
    ]


@pytest.mark.parametrize(
    ("row", "cause"),
    [(["Day"], "A2: 'Day' already means"), (["X", None, "Yes", "Sun"], "D2: leave is given")],
)
def test_a_mistake_in_days_off(row, cause):
    with pytest.raises(inrc2.InputError, match=f"Days off'?!{cause}"):
        model(ward_with(**{"Days off": [KINDS[0], row]}))
