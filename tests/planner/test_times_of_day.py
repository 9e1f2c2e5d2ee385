"""Demand by the time of day, and time off for part of a day."""

import pytest

import inrc2
from inrc2.planner.totals import targets_of
from tests.planner.common import LITTLE, march, model
from tests.planner.small_wards import reasons, small_ward, violations

HEADER = ["Start", "End", "Skill", "Minimum", "Ideal", "Maximum"]
THREE = [["Name", "Skills"], ["A", "Nurse"], ["B"], ["C"]]


def one_day(*rows, **sheets):
    return small_ward({"Last day": march(1)}, Staff=THREE, Demand=[HEADER, *rows], **sheets)


def test_each_moment_counts_on_whatever_shift():
    ward = one_day(["10:00", "18:00", None, 2])
    assert reasons(ward, "D", "L", ".") == [
        "10:00–13:00 has 1 staff on duty; the minimum is 2",
        "16:00–18:00 has 1 staff on duty; the minimum is 2",
    ]


def test_rows_hold_alone_and_a_skill_counts_its_holders():
    ward = one_day(["08:00", "16:00", None, 2], ["08:00", "16:00", "Nurse", 1])
    assert not reasons(ward, "D", "D", ".")
    assert reasons(ward, ".", "D", "D")[0] == "08:00–13:00 has 0 Nurse on duty; the minimum is 1"


def test_a_shortfall_costs_its_weight_for_each_eight_hours():
    ward = one_day(["08:00", "12:00", None, 0, 3], Rules=[["Rule", "Weight"], ["Fair shifts", 0]])
    costs = {(found.rule, found.cost) for found in violations(ward, "D", ".", ".")}
    assert ("Ideal cover", 30) in costs
    assert sum(cost for rule, cost in costs if rule == "Extra staff") == 4


def test_the_past_covers_the_first_morning_and_the_next_period_the_last():
    row = ["07:00", "09:00", None, 1]
    assert "07:00–08:00 has 0 staff" not in str(reasons(one_day(row), "D", "N", "."))
    assert reasons(one_day(row), "D", ".", ".") == [
        "07:00–08:00 on Tue 2 Mar has 0 staff on duty; the minimum is 1"
    ]
    ward = one_day(["07:00", "09:00", None, 1], Fixed=[["Name", march(0)], ["C", "Night"]])
    ward["Shifts"][1][1] = "07:30"
    ward["Demand"][1][0] = "07:30"
    assert reasons(ward, ".", ".", ".") == ["08:00–09:00 has 0 staff on duty; the minimum is 1"]


def test_a_time_that_no_shift_covers_is_said_to_be_one():
    result = inrc2.plan(inrc2.read_ward(one_day(["20:00", "22:00", None, 1])), **LITTLE)
    (gap,) = (found.reason for found in result.score.breaches if found.binding)
    assert gap == "21:00–22:00 has 0 staff on duty; the minimum is 1. No shift is on duty then"


def test_the_plan_meets_it_with_no_more_people_than_it_takes():
    ward = one_day(["08:00", "21:00", None, 1], ["17:00", "19:00", "Nurse", 1])
    ward["Rules"].remove(["Extra staff", 0])
    roster = inrc2.plan(inrc2.read_ward(ward), **LITTLE).roster
    assert roster["A"] == ["Late"]
    assert {*roster["B"], *roster["C"]} == {"Day", None}


def test_a_row_has_a_shift_or_else_times():
    demand = [
        ["Shift", "Start", "End", "Minimum"],
        ["Day", "08:00", "12:00", 1],
        [None, "08:00", None, 1],
    ]
    with pytest.raises(
        inrc2.InputError, match=r"(?s)Demand!B2: a row has a Shift.*C3: End is empty"
    ):
        model(small_ward(Demand=demand))


def part_of_day(wish, hours=None, **sheets):
    header = ["Name", "From", "Wish", "Start", "End", "Hours"]
    return small_ward(Wishes=[header, ["A", march(2), wish, "06:00", "10:00", hours]], **sheets)


def test_time_off_bars_the_shifts_that_overlap_it():
    assert not reasons(part_of_day("Off"), "LL")
    assert reasons(part_of_day("Off"), "N") == ["asked to be off 06:00–10:00 on Tue 2 Mar"]
    assert [found.binding for found in violations(part_of_day("Leave"), ".D")] == [True]


@pytest.mark.parametrize(("hours", "target"), [(None, 76), (2.5, 77.5)])
def test_such_leave_is_worth_its_hours_or_else_its_length(hours, target):
    ward = model(part_of_day("Leave", hours, Staff=[["Name", "Hours per week"], ["A", 40]]))
    assert targets_of(ward, ward.people["A"]).minutes == pytest.approx(60 * target)


def test_only_time_off_has_times():
    with pytest.raises(inrc2.InputError, match="Wishes!D2: only Off and leave"):
        model(part_of_day("Day"))
