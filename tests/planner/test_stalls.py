"""No rule holds a plan up while its automata are built."""

from datetime import timedelta

import pytest

import inrc2
from inrc2._support.work import WorkMeter
from inrc2.planner.compiling.part import EngineSettings, parts_of
from tests.planner.common import LITTLE, MONDAY, case, model


@pytest.mark.parametrize("name", ["long-windows", "many-limits"])
def test_rules_that_fit_no_automaton_take_no_more_work_than_allowed(name):
    meter = WorkMeter()
    parts_of(model(case(f"engine/{name}")), EngineSettings(optional_work=2e8), meter=meter)
    assert 0 < meter.spent < 2.5e8


def test_an_interrupt_ends_the_building_and_the_roster_is_still_judged():
    meter = WorkMeter(must_stop=lambda: True)
    parts_of(model(case("engine/many-limits")), EngineSettings(), meter=meter)
    assert meter.spent < 1e7

    ward = inrc2.read_ward(case("engine/many-limits"))
    result = inrc2.plan(ward, stop=lambda: True)
    assert result.interrupted
    assert result.score.total == inrc2.validate(ward, result.roster).total


@pytest.mark.slow
@pytest.mark.parametrize(
    "row",
    [
        ["Weekends", "13 weeks", None, 7],
        ["Clear days", "8 weeks", 16, None],
        ["35 hours rest", "6 weeks", 6, None],
    ],
)
def test_a_count_that_is_no_sum_is_planned_in_long_windows(row):
    """A quarter's 13 weekends need 52 of the 56 that the eight people may work."""
    content = case("engine/long-windows")
    content["Period"][2][1] = MONDAY + timedelta(90)
    content["Demand"] = [["Shift", "Minimum"], ["Early", 2], ["Late", 1], ["Night", 1]]
    content["Contracts"][1][1] = 28
    content["Limits"] = [["Count", "Per", "Min", "Max"], row]
    assert inrc2.plan(inrc2.read_ward(content), **LITTLE | {"timeout": 300}).score.feasible
