"""What lies before First day, and after Last day."""

import pytest

import inrc2
from tests.helpers import cli
from tests.planner.common import LITTLE, case, march, save
from tests.planner.small_wards import reasons, small_ward

TO_SATURDAY = {"Last day": march(6)}


def fixed(*cells, first=7):
    return [["Name", *(march(first + day) for day in range(len(cells)))], ["A", *cells]]


def test_a_minimum_is_broken_once_it_can_no_longer_be_met():
    ward = small_ward(TO_SATURDAY, Limits=[["Count", "Per", "Min"], ["Free", "Week", 2]])
    assert not reasons(ward, "DDDDD.")
    assert reasons(ward, "DDDDDD") == ["has 1 free day in a week at best; at least 2 wanted"]
    assert reasons(ward | {"Fixed": fixed("Day")}, "DDDDD.")


def test_a_month_cannot_end_with_a_week_whose_rest_is_lost():
    ward = small_ward(TO_SATURDAY, Limits=[["Count", "Per", "Min"], ["35 hours rest", "Week", 1]])
    assert not reasons(ward, "DDDDD.")
    assert "the longest is 32" in reasons(ward, "DDDDDD")[0]


def test_the_unknown_past_counts_at_its_most_favourable():
    period = {"First day": march(2), "Last day": march(7)}
    ward = small_ward(period, Limits=[["Count", "Per", "Min"], ["Free", "Week", 2]])
    assert not reasons(ward, "DDDDD.")
    assert reasons(ward, "DDDDDD")
    assert reasons(ward | {"Fixed": fixed("Day", first=1)}, "DDDDD.")


@pytest.mark.parametrize(
    ("sheets", "later", "breaking", "keeping"),
    [
        ({"Limits": [["Count", "Per", "Max"], ["Work", "Week", 2]]}, ["Day"], "DD", "D"),
        ({"Staff": [["Name", "Max days in a row"], ["A", 2]]}, ["Day"], "....DD", ".....D"),
        ({"Staff": [["Name", "Min days in a row"], ["A", 2]]}, ["Off"], ".....D", "....DD"),
        ({"Staff": [["Name", "Whole weekends"], ["A", "Yes"]]}, ["Day"], "", ".....D"),
        (
            {"Sequences": [["Who", "Never"], ["A", "Late, Any, Day"]]},
            [None, "Day"],
            ".....L",
            "....L",
        ),
        ({"Sequences": [["After", "Then"], ["Late", "2 Free"]]}, [None, "Day"], ".....L", "....L"),
        (
            {"Sequences": [["After", "Then"], ["Late", "40 hours"]]},
            [None, "Day"],
            ".....L",
            "....L",
        ),
    ],
)
def test_rules_see_the_pins_after_the_period(sheets, later, breaking, keeping):
    ward = small_ward(TO_SATURDAY, **sheets)
    assert not reasons(ward, breaking)
    ward["Fixed"] = fixed(*later)
    assert len(reasons(ward, breaking)) == 1
    assert not reasons(ward, keeping)


def test_only_a_hard_wish_after_the_period_is_seen():
    wishes = [["Name", "From", "Wish", "Weight"], ["A", march(7), "Day", "Must"]]
    assert (
        "Sun 7 Mar is already settled"
        in reasons(small_ward(TO_SATURDAY, Wishes=wishes), ".....N")[0]
    )
    wishes[1][3] = 50
    with pytest.warns(inrc2.InputWarning, match="dated after the period"):
        assert not reasons(small_ward(TO_SATURDAY, Wishes=wishes), ".....N")


@pytest.mark.parametrize("name", ["leave-after-period", "pin-after-period"])
def test_someone_else_takes_the_last_night(name):
    result = inrc2.plan(inrc2.read_ward(case(f"planner/{name}")), **LITTLE)
    assert result.score.feasible
    assert result.roster["A"][-1] is None


def test_the_next_period_can_keep_its_pin(tmp_path):
    path = save(tmp_path / "w.xlsx", case("planner/pin-after-period"))
    cli("plan", path, "--timeout", 1, "--out", path)
    cli("next", path, "--out", path)
    cli("plan", path, "--timeout", 1)
