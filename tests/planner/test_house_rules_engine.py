"""The engine against the scorer and against brute force, on drawn wards with house rules."""

from functools import cache
from itertools import product
from math import ceil

import numpy as np
import pytest

from inrc2 import plan
from inrc2._core.sweeps import Sweeper
from inrc2.horizon.problem import HARD_COST
from inrc2.planner.compiling import automata
from inrc2.planner.compiling.part import EngineSettings, parts_of
from inrc2.planner.compiling.tables import PERSONAL
from inrc2.planner.days import PersonDays
from inrc2.planner.results import public_ward
from inrc2.planner.roles import best_roles
from inrc2.planner.rules.cover import cover_of
from inrc2.planner.rules.presence import PRESENCE, group_rules
from inrc2.planner.scorer import days_of, evaluate, person_violations
from inrc2.planner.ward_roster import roster_of
from tests.planner.common import LITTLE, march, model, sheets
from tests.planner.drawn import house_sheets, whole_ward_sheets

pytestmark = pytest.mark.filterwarnings("ignore::inrc2.errors.InputWarning")


def ranked(violations):
    """Cover gives way first, then groups. All rosters that break a person's own rule are alike."""

    def cost(violation):
        if not violation.binding:
            return violation.cost
        if violation.rule.startswith("Together"):
            return PRESENCE * violation.amount
        return PERSONAL if violation.person else HARD_COST * ceil(violation.amount)

    return min(sum(map(cost, violations)), PERSONAL)


@pytest.mark.slow
@pytest.mark.parametrize("room", [150, 0], ids=["in the automaton", "priced"])
def test_the_engines_books_are_the_scorers(monkeypatch, room):
    monkeypatch.setattr(automata, "_room", lambda _: room)
    kinds, kept = set(), 0
    for seed in range(200):
        ward, total, roster = model(house_sheets(seed, 1 + seed % 3, 4 + seed % 14)), 0, {}
        for part in parts_of(ward, EngineSettings()):
            sweeper = Sweeper(part.problem)
            sweeper.run(4, 5.0, 200.0, 0.3)
            total, roster = total + sweeper.cost, roster | part.entries(sweeper.roster())
        violations = evaluate(ward, roster_of(ward, roster)).breaches
        assert min(total, PERSONAL) == pytest.approx(ranked(violations), abs=0.1), seed
        kept += total < PERSONAL
        broken = {violation.rule for violation in violations}
        kinds |= {
            type(rule).__name__ for rule in ward.rules if rule.name in broken and total < PERSONAL
        }
    assert kept > 120
    assert kinds >= {
        "Limit",
        "WindowLimit",
        "FairShare",
        "Never",
        "After",
        "Headcount",
        "Escort",
        "Avoid",
    }


def own_rows(ward, person):
    choices = (
        [None]
        if day in person.leave
        else [person.pins[day]]
        if day in person.pins
        else sorted(ward.work | ward.off_values, key=str)
        for day in range(ward.days)
    )
    return [
        (row, ranked(person_violations(PersonDays(ward, person, row)))) for row in product(*choices)
    ]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(60))
def test_the_engine_bars_no_schedule_that_keeps_the_rules_and_prices_each_one_right(seed):
    ward = model(house_sheets(500 + seed, 1, 5 if seed % 5 == 4 else 7 if seed % 2 else 5))
    (part,) = parts_of(ward, EngineSettings())
    for row, cost in own_rows(ward, ward.people["p0"]):
        values = part.values_of({"p0": row})[0]
        assert min(part.problem.schedule_cost(0, values), PERSONAL) == pytest.approx(
            cost, abs=0.05
        ), row


@pytest.mark.slow
@pytest.mark.parametrize("room", [400, 0], ids=["in the automaton", "priced"])
@pytest.mark.parametrize("seed", range(40))
def test_the_same_holds_for_rules_by_the_clock_and_the_calendar(monkeypatch, seed, room):
    monkeypatch.setattr(automata, "_room", lambda _: room)
    ward = model(house_sheets(seed, 1, 2 + seed % 4, by_law=True))
    (part,) = parts_of(ward, EngineSettings())
    for row, cost in own_rows(ward, ward.people["p0"]):
        priced = part.problem.schedule_cost(0, part.values_of({"p0": row})[0])
        assert min(priced, PERSONAL) == pytest.approx(cost, abs=0.05), row


def drawn_values(part, rng):
    """A roster of the engine's values. It keeps to what is fixed, and mostly to the hard rules."""
    problem = part.problem
    roster = []
    for nurse, member in enumerate(problem.members):
        usable = [np.flatnonzero(costs < costs.min() + PERSONAL / 2) for costs in member.cost]
        tries = [np.array([rng.choice(values) for values in usable], np.intc) for _ in range(30)]
        roster.append(min(tries, key=lambda row: problem.schedule_cost(nurse, row) >= HARD_COST))
    return np.array(roster)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(40))
def test_the_books_agree_on_days_off_roles_posts_and_demand_by_the_clock(seed):
    rng = np.random.default_rng(seed)
    ward = model(whole_ward_sheets(seed, 2 + seed % 3, 3 + seed % 6))
    for _ in range(5):
        total, entries = 0, {}
        for part in parts_of(ward, EngineSettings()):
            values = drawn_values(part, rng)
            sweeper = Sweeper(part.problem)
            sweeper.load(values, 0)
            total, entries = total + sweeper.cost, entries | part.entries(values)
        judged = ranked(evaluate(ward, roster_of(ward, entries)).breaches)
        assert min(total, PERSONAL) == pytest.approx(judged, abs=0.1)


def brute_force(ward):
    cover = cover_of(ward)

    @cache
    def shared(day, shifts):
        grid = {
            name: [None] * day + [shift] for name, shift in zip(ward.people, shifts, strict=True)
        }
        violations = list(cover.evaluate(ward, best_roles(ward, grid)))
        everyone = days_of(ward, grid, {})
        for rule in group_rules(ward):
            violations += rule.evaluate(everyone, [day])
        return ranked(violation for violation in violations if violation.days.start == day)

    best = np.inf
    for choice in product(*(own_rows(ward, person) for person in ward.people.values())):
        if (own := sum(cost for _, cost in choice)) < best:
            days = zip(*(row for row, _ in choice), strict=True)
            best = min(best, own + sum(map(shared, range(ward.days), days)))
    return min(best, PERSONAL)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(60))
def test_tiny_wards_reach_the_brute_force_optimum(seed):
    ward = model(house_sheets(1000 + seed, *[(1, 7), (2, 4), (3, 3), (2, 3)][seed % 4]))
    result = plan(public_ward(ward), **LITTLE | {"timeout": 25})
    assert ranked(result.score.breaches) == pytest.approx(brute_force(ward), abs=0.1)


@pytest.mark.parametrize("seed", [1, 2])
def test_a_small_group_does_not_end_the_period_all_in_need_of_rest(seed):
    """Both leaders would like the last nights, after which neither could work for two days."""
    content = sheets(
        Period=[["First day", march(1)], ["Last day", march(14)]],
        Staff=[["Name", "Groups"], ["A", "Leader"], ["B", "Leader"], ["C"], ["D"], ["E"]],
        Demand=[["Shift", "Minimum"], ["Early", 1], ["Night", 1]],
        Sequences=[["After", "Then"], ["Night", "Free, Free"]],
        Together=[["Who", "Shift", "Min"], ["Leader", "Work", 1]],
        Wishes=[["Name", "From", "Wish"], ["A", march(13), "Night"], ["B", march(14), "Night"]],
    )
    content["Wishes"].append(["A", march(14), "Off"])
    content["Shifts"][0].append("Not followed by")
    content["Shifts"][2].append("Night")
    result = plan(public_ward(model(content)), seed=seed, **LITTLE)
    assert result.score.feasible
    assert any("Night" not in result.roster[name][-2:] for name in "AB")
