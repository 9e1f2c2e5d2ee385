from dataclasses import replace
from itertools import product

import numpy as np
import pytest

import inrc2
from inrc2 import Range
from inrc2.official.generator import generate
from inrc2.weekly.estimate.forecast import Forecast
from inrc2.weekly.estimate.guard import monday_guard
from inrc2.weekly.estimate.scope import make_scope
from inrc2.weekly.estimate.tables import thesis_rule
from tests.helpers import ward
from tests.weekly.estimate.common import problem_of, team_of


def test_the_thesis_rule_on_its_own_example():
    """Limits of (12, 20) over four weeks give (3, 5); after five days worked, they give (2, 5)."""
    instance = ward(weeks=4, total=Range(12, 20))
    assert thesis_rule(team_of(instance))[0, 0, 0].tolist() == [60, 40, 20, 0, 0, 0, 20, 40]
    later = ward(weeks=3, total=Range(12, 20), done=(5, 2), weekends=2)
    assert thesis_rule(team_of(later))[0, 0].tolist() == [
        [40, 20, 0, 0, 0, 0, 20, 40],
        [70, 50, 30, 30, 30, 30, 50, 70],
    ]


def test_shifts_share_their_demand_unless_they_clearly_differ():
    def mean(early, night):
        demand = {(d, s, "K"): (0, n[d]) for d in range(5) for s, n in (("E", early), ("N", night))}
        instance = ward(demand=demand)
        forecast, _ = Forecast(team_of(instance), instance.weeks).mean_and_deviation()
        return forecast[1, :5, :, 0].mean(axis=0)

    # With odds of 1 to 10, next week is this one again, in which they have 2.4 and 2.
    pooled = (10 * 2.2 + np.array([2.4, 2])) / 11
    assert mean([1, 3, 2, 4, 2], [3, 1, 2, 1, 3]) == pytest.approx(pooled)
    assert mean([9, 10, 9, 10, 9], [1, 2, 1, 2, 1]) == pytest.approx([9.4, 1.4], abs=0.05)


def test_samples_keep_the_forecasts_mean():
    instance = generate(60)[0]
    forecast = Forecast(team_of(instance), instance.weeks)
    samples = forecast.sample(80, np.random.default_rng(1))
    assert (samples[:, 0] <= samples[:, 1]).all()
    assert samples.mean(axis=0) == pytest.approx(forecast.mean_and_deviation()[0], abs=0.25)


def test_the_guard_charges_the_expected_shortfall():
    demand = {(day, shift, "K"): (2, 2) for day, shift in product(range(7), "EN")}
    instance = ward(weeks=2, nurses="ABCD", demand=demand)
    team = team_of(instance)
    guard = monday_guard(team, Forecast(team, instance.weeks), weight=100)
    assert guard.blocks[0, :, 0].tolist() == [0, 0, 1]
    assert guard.cost[0] == pytest.approx([0, 0, 5, 105, 205])


def test_a_scarce_shift_is_priced_above_an_idle_one():
    demand = {(day, "E", "K"): (0, 9) for day in range(7)}
    prices = problem_of(ward(weeks=2, nurses="AB", demand=demand), iterations=30).prices
    assert prices[:, :, 0] == pytest.approx(np.tile([30, 0], (7, 1)), abs=0.5)


def test_a_plan_fits_its_budget_or_there_is_none():
    team, parameters = team_of(generate(60, weeks=32)[0]), inrc2.Parameters().lookahead
    plans = [make_scope(team, parameters, work, work) for work in (1e6, 2e8, 1e11)]
    assert plans[0] is None
    assert plans[1].work <= 2e8
    assert len(plans[1].samples) < len(plans[2].samples) == parameters.weeks - 1


@pytest.mark.slow
def test_the_lookahead_beats_the_thesis_rule():
    instance, parameters = inrc2.example_instance(), inrc2.Parameters(work_rate=0.01)
    ahead, myopic = (
        inrc2.simulate(
            instance, timeout=40, parameters=replace(parameters, estimate=estimate)
        ).score
        for estimate in ("lookahead", "thesis")
    )
    assert ahead.feasible
    assert ahead.total < 0.95 * myopic.total
