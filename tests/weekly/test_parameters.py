"""Every parameter that the manual lists takes effect."""

import tomllib
from functools import cache

import pytest

from inrc2 import Parameters
from inrc2.official.generator import generate
from inrc2.weekly.parameters import changed, parse_parameters
from inrc2.weekly.preparation import WeekOptions
from inrc2.weekly.simulator import first_weeks
from inrc2.weekly.solver import search_week

WEEK = first_weeks(generate(12, weeks=3)[0], 1)
BASE = {
    "work_rate": 0.1,
    "search": {"child_work": 0.05},
    "thesis": {"generations": 150, "replace_elite_every": 5, "descend_every": 4},
}
OTHER_VALUES = {
    "preset": "thesis",
    "estimate": "thesis",
    "work_rate": 0.01,
    "lookahead": {
        "share": 0.1,
        "weeks": 2,
        "samples": 2,
        "iterations": 10,
        "temperature": 5.0,
        "forecast_width": 1.0,
        "crowding": 0.5,
        "guard": 10000.0,
    },
    "search": {
        "population": 15,
        "elite_share": 0.6,
        "mutant_share": 0.5,
        "elite_bias": 0.5,
        "child_work": 0.1,
        "first_temperature": 10.0,
        "child_temperature": 6.0,
        "last_temperature": 2.0,
        "decoder_temperature": 20.0,
        "hard_weight": 2.0,
    },
    "thesis": {
        "population": 20,
        "elite_share": 0.4,
        "mutant_share": 0.4,
        "generations": 20,
        "replace_elite_every": 2,
        "descend_every": 1,
        "hard_weight": 50.0,
    },
}


def lines(table):
    """Each parameter as a line of TOML."""
    for key, value in table.items():
        if isinstance(value, dict):
            yield from (f"{key}.{line}" for line in lines(value))
        else:
            yield f"{key} = {value!r}"


@cache
def course(parameters):
    """All that shows of a search."""
    solved = search_week(WEEK, WeekOptions(10, parameters=parameters, replay="none"))
    return solved.result.roster, solved.work, [cost for _, cost in solved.trace]


def test_none_is_left_out_here():
    written = tomllib.loads(Parameters().to_toml())
    del written["version"]
    assert [line.split()[0] for line in lines(OTHER_VALUES)] == [
        line.split()[0] for line in lines(written)
    ]


@pytest.mark.slow
@pytest.mark.parametrize("line", list(lines(OTHER_VALUES)))
def test_a_parameter_changes_the_search(line):
    preset = "thesis" if line.startswith("thesis.") else "default"
    base = changed(Parameters(preset=preset), BASE)
    assert course(parse_parameters(line, "p.toml", base)) != course(base)


def test_the_other_presets_parameters_change_nothing():
    base = changed(Parameters(), BASE)
    assert course(changed(base, {"thesis": OTHER_VALUES["thesis"]})) == course(base)
