"""Weeks, weekends, months, and the words under Day."""

from datetime import date

import pytest

import inrc2
from inrc2.planner.calendar import Per, WardCalendar, WeekShape
from inrc2.planner.rules.cover import cover_of
from inrc2.workbook.reading.days import day_list
from inrc2.workbook.reading.period import Period
from tests.planner.common import LITTLE, march, model
from tests.planner.small_wards import reasons, small_ward

MARCH = Period(first=march(1), days=31, holidays={march(25): "H"})


@pytest.mark.parametrize(
    ("text", "dates"),
    [
        ("2027-03-08 to 2027-03-10, 2027-03-30", [8, 9, 10, 30]),
        ("every 10 days from 2027-05-01", [2, 12, 22]),
        ("Weekend every 3 weeks from 2027-03-27", [6, 7, 27, 28]),
        ("Weekend every 2 weeks from 2027-03-07", [7, 13, 21, 27]),
        ("Mon, Wed every other week from 2026-12-28", [8, 10, 22, 24]),
        ("Thu except Holiday", [4, 11, 18]),
        ("2027-03-22 to 2027-03-28 except Weekend, Holiday", [22, 23, 24, 26]),
        ("every day except 2027-03-02 to 2027-03-30", [1, 31]),
    ],
)
def test_the_days_that_a_cell_names(text, dates):
    assert sorted(day + 1 for day in day_list(WeekShape(), text).days(MARCH)) == dates


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("every 2 days", "every 2 days from 2027-03-01"),
        ("every 3 weeks from 2027-03-06", "names its days"),
        ("every 0 days from 2027-03-06", "from 1 to 366"),
        ("2027-03-09 to 2027-03-01", "before it starts"),
        ("Weekdays except", "with days after it"),
        ("fortnightly", "Mon-Thu"),
    ],
)
def test_a_day_that_cannot_be_read_is_refused_with_its_cell(text, cause):
    with pytest.raises(inrc2.InputError, match=rf"Demand!B2 \(Day\): .*{cause}"):
        model(small_ward(Demand=[["Shift", "Day", "Minimum"], ["Day", text, 1]]))


def test_windows_of_months():
    calendar = WardCalendar(date(2027, 2, 1), 28)
    assert calendar.windows(Per("month")) == [range(28)]
    assert calendar.windows(Per("month", 2)) == [range(-31, 28), range(59)]


def test_weeks_start_where_the_ward_says():
    limits = [["Count", "Per", "Max"], ["Work", "Week", 1]]
    assert not reasons(small_ward(Limits=limits), "......DD")
    from_sunday = small_ward({"Week starts": "Sunday"}, Limits=limits)
    assert reasons(from_sunday, "......DD") == ["works 2 shifts in a week; at most 1 wanted"]


def test_every_rule_on_weekends_follows_the_weekend():
    staff = [["Name", "Whole weekends", "Max weekends"], ["A", "Yes", 1]]
    ward = small_ward({"Weekend": "Sun, Fri-Sat"}, Staff=staff)
    assert not reasons(ward, "....DDD")
    assert reasons(ward, "....D.D") == ["works Friday, but not the whole weekend"]
    assert reasons(ward, "....DDD....DDD") == ["works 2 weekends; at most 1 wanted"]
    assert day_list(model(ward).week, "Weekdays").weekdays == (0, 1, 2, 3)


def test_a_weekend_is_days_in_a_row():
    with pytest.raises(inrc2.InputError, match=r"Period!B3 .*days in a row"):
        model(small_ward({"Weekend": "Fri, Sun"}))


def test_the_narrowest_row_of_demand_wins():
    words = [
        None,
        "Weekdays",
        "Weekdays except 2027-03-01",
        "every 2 days from 2027-03-03",
        "2027-03-04 to 2027-03-08",
        "Holiday",
        "2027-03-07",
    ]
    rows = [["Day", word, minimum] for minimum, word in enumerate(words)]
    ward = small_ward(
        Demand=[["Shift", "Day", "Minimum"], *rows], Holidays=[["Date"], [march(6)], [march(7)]]
    )
    needs = cover_of(model(ward)).needs
    assert [needs[day, "Day", ""].minimum for day in range(1, 14)] == [
        *(2, 3, 4, 4, 5, 6),
        *(4, 3, 2, 3, 2, 3, 0),
    ]


def test_a_cycle_binds_the_plan():
    limits = [["Count", "Day", "Max"], ["Work", "every 2 days from 2027-05-02", 0]]
    ward = small_ward(Limits=limits)
    ward["Rules"].remove(["Ideal cover", 0])
    assert inrc2.plan(inrc2.read_ward(ward), **LITTLE).roster["A"] == [None, "Day"] * 7
