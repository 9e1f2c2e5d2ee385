from collections import Counter

import numpy as np
import pytest

from inrc2 import InputError, InputWarning, simulate
from inrc2.official.generator import generate
from tests.helpers import QUICK, ward


def test_the_search_follows_an_estimate():
    def wanted(days, weekend):
        return 100 * (abs(np.arange(8) - days) + (np.arange(2) != weekend)[:, None])

    tables = {"A": wanted(2, 0), "B": wanted(6, 1)}
    run = simulate(ward(weeks=2, nurses="AB"), estimate=lambda *_: tables, **QUICK)
    for roster in run.rosters:
        assert Counter(assignment.nurse for assignment in roster.assignments) == {"A": 2, "B": 6}
        assert {assignment.nurse for assignment in roster.assignments if assignment.day > 4} == {
            "B"
        }


@pytest.mark.parametrize(
    "tables",
    [None, {}, {"A": [1] * 8}, {"A": np.full((2, 8), np.nan)}, {"A": np.zeros((2, 8)), "Z": 0}],
)
def test_a_wrong_estimate_is_named(tables):
    with pytest.raises(InputError, match=r"estimate|unknown nurse"):
        simulate(ward(), estimate=lambda *_: tables, **QUICK)


def test_a_solver_sees_each_week_and_its_history():
    (instance, rosters), seen = generate(8, weeks=3), []

    def solver(scenario, history, week):
        seen.append(week)
        return rosters[history.week]

    assert simulate(instance, solver=solver).rosters == tuple(rosters)
    assert tuple(seen) == instance.weeks
    with pytest.warns(InputWarning, match="do not reach yours"):
        simulate(instance, solver=solver, timeout=3)
    with pytest.raises(InputError, match="must be a Roster"):
        simulate(instance, solver=lambda *_: None)
