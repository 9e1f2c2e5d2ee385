"""What the forecast and the guard learn from demand that is unlike the organisers'."""

from dataclasses import replace

import numpy as np
import pytest

import inrc2
from inrc2.official.generator import DemandPattern, generate
from inrc2.weekly.estimate.forecast import Forecast
from inrc2.weekly.estimate.guard import monday_guard
from inrc2.weekly.estimate.patterns import Trend, day_factors
from tests.helpers import QUICK, many_skills, ward, weekly_case
from tests.weekly.estimate.common import team_of


def forecast_and_truth(pattern, weeks_seen):
    """Next week's optimal cover, each [day, shift, skill]. A large ward has little noise."""
    instance, _ = generate(1000, weeks=6, pattern=pattern)
    team = team_of(instance)
    forecast = Forecast(team, instance.weeks[:weeks_seen])
    return forecast.mean_and_deviation()[0][1], team.demand(instance.weeks[weeks_seen])[1]


def test_busy_weekdays_are_learnt_from_one_week():
    forecast, truth = forecast_and_truth(DemandPattern((1.6, 1, 0.6, 1, 1.3, 0.8, 0.3)), 1)
    assert forecast.sum(axis=(1, 2)) == pytest.approx(truth.sum(axis=(1, 2)), rel=0.15)


@pytest.mark.parametrize("trend", [-0.2, 0.2])
def test_a_trend_goes_on(trend):
    forecast, truth = forecast_and_truth(DemandPattern(trend=trend), 3)
    assert forecast.sum() == pytest.approx(truth.sum(), rel=0.04)


def test_a_scarce_skills_day_is_learnt_and_does_not_raise_the_others():
    forecast, truth = forecast_and_truth(DemandPattern(scarce=(("Student", 2),)), 1)
    student = 3
    assert forecast[2, :, student] == pytest.approx(truth[2, :, student], abs=7)
    others = [0, 1, 3, 4]
    assert forecast[others, :, student].sum() == pytest.approx(truth[others, :, student].sum(), 0.1)


def test_demand_that_keeps_repeating_is_expected_again():
    forecast, truth = forecast_and_truth(DemandPattern(repeat=True), 4)
    assert forecast == pytest.approx(truth, abs=0.1)


def test_the_organisers_demand_shows_no_trend_and_hardly_a_busy_day(official):
    folder = official("text") / "n060w4"
    weeks = [inrc2.read_week(folder / f"WD-n060w4-{number}.txt") for number in range(10)]
    cover = np.array(
        [[schedule.optimal for schedule in week.requirements] for week in weeks], float
    )
    cover = cover.swapaxes(1, 2).reshape(10, 7, 4, 4)
    for seen in range(1, 11):
        assert Trend.fit(cover[:seen]).slope == 0
        assert day_factors(cover[:seen]) == pytest.approx(np.ones(7), abs=0.06)


def test_samples_follow_the_patterns_as_the_mean_does():
    pattern = DemandPattern((1.6, 1, 0.6, 1, 1.3, 0.8, 0.3), 0.2, (("Lead", 0),))
    instance, _ = generate(60, pattern=pattern)
    forecast = Forecast(team_of(instance), instance.weeks[:3])
    samples = forecast.sample(240, np.random.default_rng(1))
    assert (samples == samples.round()).all() and (samples[:, 0] <= samples[:, 1]).all()
    assert samples.mean(axis=0) == pytest.approx(forecast.mean_and_deviation()[0], abs=0.25)


def test_weeks_without_any_demand_can_be_forecast():
    empty, busy = ward(weeks=4), ward(weeks=4, demand={(0, "E", "K"): (1, 1)})
    for weeks in (empty.weeks, [*busy.weeks[:1], *empty.weeks], [*empty.weeks, *busy.weeks[:1]]):
        forecast = Forecast(team_of(empty), weeks)
        assert np.isfinite(forecast.mean_and_deviation(3)).all()
        assert forecast.sample(12, np.random.default_rng(1)).max() <= 3


def test_the_guard_expects_a_monday_like_the_first():
    instance = weekly_case("monday-clinic")
    team = team_of(instance)
    guard = monday_guard(team, Forecast(team, instance.weeks[:1]), weight=600)
    # Early and Day need 14 of the 16. So a third nurse whom Sunday blocks is likely to be missing.
    early_and_day = guard.cost[1]
    assert early_and_day[3] - early_and_day[2] > 600 / 2 > 5 * early_and_day[2]


def test_the_guard_of_a_ward_with_many_skills_stays_small():
    instance = many_skills(60, 16, 30, 4)
    team = team_of(instance)
    assert len(monday_guard(team, Forecast(team, instance.weeks), weight=600).cost) == 128


@pytest.mark.slow
def test_rising_demand():
    """The best static plan costs 820, and a forecast of steady demand gave 990."""
    parameters = replace(QUICK["parameters"], work_rate=0.1)
    result = inrc2.simulate(weekly_case("rising-demand"), timeout=10, parameters=parameters)
    assert result.score.feasible and result.score.total <= 940
