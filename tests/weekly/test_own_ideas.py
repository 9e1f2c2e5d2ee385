from collections import Counter

import numpy as np
import pytest

from inrc2 import InputError, InputWarning, Parameters, simulate, solve_week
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


def test_a_function_gets_what_it_names():
    (instance, rosters), calls = generate(8, weeks=3), []

    def solver(scenario, history, week, timeout, seed, earlier_weeks, parameters, custom_data, k=0):
        calls.append((timeout, seed, len(earlier_weeks), parameters, dict(custom_data), k))
        custom_data["seen"] = np.arange(history.week + 1)
        return rosters[history.week]

    simulate(instance, solver=solver, timeout=3, seed=5, parameters=Parameters(arguments={"k": 2}))
    assert calls == [
        (3, 5, 0, Parameters(), {}, 2),
        (3, 5, 1, Parameters(), {"seen": [0]}, 2),
        (3, 5, 2, Parameters(), {"seen": [0, 1]}, 2),
    ]


def test_a_functions_own_defaults_hold_as_in_earlier_releases():
    instance, calls = ward(), []

    def estimate(scenario, history, week, seed=7, **more):
        calls.append((seed, more))
        return lambda _: 0

    simulate(instance, estimate=estimate, **QUICK)
    solve_week(instance.scenario, instance.history, instance.weeks[0], estimate=estimate, **QUICK)
    simulate(instance, estimate=estimate, seed=2, **QUICK)
    assert calls == [(7, {}), (7, {}), (2, {})]


@pytest.mark.parametrize(
    ("estimate", "arguments", "message"),
    [
        (lambda scenario, history: 0, {}, "must take the scenario, the history and the week"),
        (lambda s, h, w, weight: 0, {}, "needs 'weight'"),
        (lambda s, h, w, weight=1: 0, {"wieght": 2}, "did you mean 'weight'"),
        (lambda s, h, w, seed=1: 0, {"seed": 2}, "comes from the run"),
        ("idea.py", {}, "must be a function"),
    ],
)
def test_a_call_that_cannot_work_is_explained(estimate, arguments, message):
    with pytest.raises(InputError, match=message):
        simulate(ward(), estimate=estimate, parameters=Parameters(arguments=arguments))


@pytest.mark.parametrize("value", [float("nan"), {1, 2}, 2**70])
def test_custom_data_that_json_would_lose_is_refused(value):
    def estimate(scenario, history, week, custom_data):
        custom_data["kept"] = value
        return lambda _: 0

    with pytest.raises(InputError, match="custom_data cannot be stored"):
        simulate(ward(weeks=2), estimate=estimate, **QUICK)


def test_arguments_survive_their_file_and_are_never_dropped_silently(tmp_path):
    arguments = {"rate": 1e-5, "steps": 3, "greedy": True, "model": 'a "b"\\é\n'}
    (tmp_path / "p.toml").write_text(Parameters(arguments=arguments).to_toml(), "utf-8")
    assert Parameters.load(tmp_path / "p.toml").arguments == arguments
    with pytest.warns(InputWarning, match="are not used"):
        simulate(ward(), parameters=Parameters(work_rate=0.01, arguments=arguments))
    (tmp_path / "p.toml").write_text("[arguments]\nrate = 1\nsizes = [1, 2]\n")
    with pytest.raises(InputError, match=r"p.toml:3: sizes must be a finite number, text"):
        Parameters.load(tmp_path / "p.toml")
