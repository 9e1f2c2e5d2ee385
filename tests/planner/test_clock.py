"""Shifts as spans of real time."""

from datetime import datetime, timedelta

import pytest

import inrc2
from inrc2.planner.totals import targets_of
from inrc2.workbook.reading import cells
from tests.helpers import cli
from tests.planner.common import case, march, model, save
from tests.planner.small_wards import reasons, small_ward

EASTER_WEEK = {"First day": march(22), "Last day": march(28), "Time zone": "Europe/Oslo"}
SPLIT = [["Shift", "Start", "End", "Break"], ["Day", "07:00", "20:00", "11:00-16:00"]]


def limit(count, per=None, low=None, high=None, day=None):
    return [["Count", "Per", "Min", "Max", "Day"], [count, per, low, high, day]]


@pytest.mark.parametrize("value", ["24:00", 24, timedelta(1), datetime(1900, 1, 1)])
def test_a_start_of_24_is_the_end_of_its_day(value):
    assert cells.start_time(value) == 1440


def test_a_night_from_24(tmp_path):
    path = save(tmp_path / "w.xlsx", case("planner/start-at-24"))
    broken = [found for found in inrc2.validate(*inrc2.read_planned(path)).breaches if found.person]
    assert [found.person for found in broken if found.rule == "Rest hours"] == ["A"]
    cli("report", path, "--out", table := tmp_path / "w.csv")
    assert "A,2027-03-01,Mon,Night,,24:00,08:00,8" in table.read_text("utf-8-sig")


def test_rest_is_in_real_hours_only_with_a_time_zone(tmp_path):
    content = case("planner/clock-change")
    done = cli("plan", save(tmp_path / "w.xlsx", content), "--timeout", 1, expect=1)
    assert "broken in 1 place" in done.stdout
    assert "A has 10 hours of rest between Late and Early, not 11" in done.stdout
    content["Period"].pop()
    cli("plan", save(tmp_path / "w.xlsx", content), "--timeout", 1)


def test_the_autumn_change_gives_an_hour():
    period = {"First day": "2027-10-30", "Last day": "2027-11-01", "Rest hours": 12}
    ward = small_ward(period | {"Time zone": "Europe/Oslo"})
    assert not reasons(ward, "LD")
    assert reasons(ward, ".LD") == ["has 11 hours of rest between Late and Day, not 12"]


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("rest-cell-empty", "not 11, which holds where Period gives no Rest hours"),
        ("rest-cell-zero", "works Night and then Early, which overlap by 2 hours"),
    ],
)
def test_the_message_on_rest(tmp_path, name, said):
    path = save(tmp_path / "w.xlsx", case(f"planner/{name}"))
    assert said in cli("plan", path, "--timeout", 1, expect=1).stdout


def test_shifts_never_overlap_even_if_rest_is_turned_off():
    ward = small_ward()
    ward["Shifts"][1][1] = "07:30"
    ward["Rules"].append(["Rest hours", 0])
    assert reasons(ward, "ND") == ["works Night and then Day, which overlap by 0.5 hours"]


def test_rest_hours_hold_across_a_free_day():
    ward = small_ward({"Rest hours": 24})
    ward["Shifts"][3][2] = "10:00"
    assert reasons(ward, "N.D") == ["has 22 hours of rest between Night and Day, not 24"]


def test_a_break_is_unpaid_off_duty_and_no_rest():
    assert model(small_ward(Shifts=SPLIT)).shifts["Day"].minutes == 8 * 60
    ward = small_ward(Shifts=SPLIT, Limits=limit("Hours 10:00-17:00", high=1))
    assert reasons(ward, "D") == ["works 2 hours at 10:00–17:00; at most 1 wanted"]
    ward = small_ward({"Last day": march(1)}, Shifts=SPLIT, Limits=limit("5 hours rest", low=2))
    assert reasons(ward, "D") == ["has 1 rest of 5 hours in the period; at least 2 wanted"]


def test_a_break_lies_inside_its_shift():
    with pytest.raises(inrc2.InputError, match=r"Shifts!D2: .*inside the shift, 07:00–20:00"):
        model(small_ward(Shifts=[SPLIT[0], ["Day", "07:00", "20:00", "19:00-21:00"]]))


def test_a_split_shift_is_two_events(tmp_path):
    roster = [["Name", march(1)], ["A", "Day"]]
    path = save(
        tmp_path / "w.xlsx", small_ward({"Last day": march(1)}, Shifts=SPLIT, Roster=roster)
    )
    cli("report", path, "--out", tmp_path / "w.ics")
    lines = (tmp_path / "w.ics").read_text().splitlines()
    times = [line.split("T")[-1][:4] for line in lines if line.startswith(("DTSTART", "DTEND"))]
    assert [int(later) - int(times[0]) for later in times] == [0, 400, 900, 1300]


def test_rest_after_each_shift():
    after_run = small_ward(Sequences=[["After", "Then"], ["Day", "36 hours"]])
    after_each = small_ward(Sequences=[["After", "Then"], ["each Day", "36 hours"]])
    assert not reasons(after_run, "DD.D")
    assert reasons(after_each, "DD.D") == ["has 16 hours of rest after Day, not 36"]


def test_weekly_rest_counts_only_the_part_inside_the_week():
    ward = small_ward(Limits=limit("35 hours rest", "Week", low=1))
    assert not reasons(ward, "DDD.DDD")
    assert reasons(ward, "DDDDDD.") == [
        "has 0 rests of 35 hours in a week, as the longest is 32; at least 1 wanted"
    ]


def test_a_change_of_the_clocks_shortens_the_weekly_rest():
    ward = small_ward(EASTER_WEEK, Limits=limit("32 hours rest", "Week", low=1))
    assert "the longest is 31" in reasons(ward, "DDDDDD.")[0]


def test_the_day_on_which_a_night_ends_is_not_clear():
    ward = small_ward(Limits=limit("Clear days", "Week", low=1, day="Sun"))
    assert not reasons(ward, ".....L.")
    assert reasons(ward, ".....N.") == ["has 0 clear days on Sun in a week; at least 1 wanted"]


def test_leave_is_rest_and_lowers_no_minimum_on_it():
    wishes = [["Name", "From", "Wish"], ["A", march(3), "Leave"]]
    ward = small_ward(Limits=limit("Clear days", "Week", low=2), Wishes=wishes)
    assert reasons(ward, "DD.DDDD") == ["has 1 clear day in a week; at least 2 wanted"]
    assert not reasons(ward, "DD.DDD.")


def test_night_hours_are_real_and_paid_hours_are_not():
    ward = small_ward(EASTER_WEEK, Limits=limit("Hours 21:00-06:00", high=1))
    assert reasons(ward, "....N") == ["works 8 hours at 21:00–06:00; at most 1 wanted"]
    assert reasons(ward, ".....N") == ["works 7 hours at 21:00–06:00; at most 1 wanted"]
    ward = small_ward(EASTER_WEEK, Limits=limit("Hours", high=1))
    assert reasons(ward, ".....N") == ["works 10 hours; at most 1 wanted"]


def test_a_count_that_cannot_be_read_gets_examples():
    with pytest.raises(inrc2.InputError, match=r"Limits!A2 .*35 hours rest"):
        model(small_ward(Limits=limit("weekly pause", "Week", low=1)))


def test_someone_who_may_work_no_night_hours_keeps_their_target():
    staff = [["Name", "Hours per week"], ["A", 20]]
    ward = model(small_ward(Staff=staff, Limits=limit("Hours 23:00-06:00", high=0)))
    assert targets_of(ward, ward.people["A"]).minutes == 40 * 60
