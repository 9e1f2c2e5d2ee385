import random
from itertools import product

import numpy as np
import pytest

from inrc2 import Roster, score
from inrc2._core.decoder import Decoder
from inrc2._core.rvnd import Descent
from inrc2._core.state import RosterState
from inrc2._core.thesis import TwoKeys
from inrc2._support.work import WorkMeter
from inrc2.horizon.problem import HARD_COST
from inrc2.official.generator import generate
from inrc2.weekly.estimate.tables import by_tables, thesis_rule
from inrc2.weekly.packed import pack, unpack
from inrc2.weekly.parameters import SearchParameters
from inrc2.weekly.search.improvement import WeekImprover
from inrc2.weekly.search.skills import best_skills
from inrc2.weekly.team import WeekTeam
from inrc2.weekly.team_problem import no_guard
from tests.helpers import random_instance
from tests.weekly.estimate.common import problem_of

HARD = 1000


def last_week(instance):
    """Here the thesis's rule is exact, so the objective is the score plus a constant."""
    team = WeekTeam(
        instance.scenario, instance.history, instance.weeks[0], instance.scenario.skills
    )
    return by_tables(team, thesis_rule(team), no_guard(team))


def reference(instance, team, values, skills):
    result = score(instance, [Roster("r", 0, team.named(values, skills))])
    # Unlike the scorer, the search also charges S1 for a nurse missing from a minimum.
    return result.total + HARD * sum(result.hard.values()) + 30 * result.hard["H2"]


def random_roster(state, problem, seed):
    keys = np.random.default_rng(seed).random((problem.team.size, 1, 7))
    return Decoder(state, problem, 50).decode(keys).ravel()


def random_moves(state, team, rng, count):
    """New values on any days, of which a partner may trade any that they hold."""
    while count:
        values = unpack(state.roster())
        nurse, partner = rng.sample(range(team.size), 2)
        trading = rng.random() < 0.6
        for day in rng.sample(range(7), rng.randint(1, 5)):
            if trading and rng.random() < 0.8:
                values[[nurse, partner], day] = values[[partner, nurse], day]
            else:
                values[nurse, day] = rng.randrange(team.values)
        before = np.column_stack([team.last_value[team.contract, team.start], values[:, :-1]])
        if not team.barred[before, values].any():
            count -= 1
            schedules = pack(values).tolist()
            yield (
                (nurse, schedules[nurse], partner, schedules[partner])
                if trading
                else (nurse, schedules[nurse])
            )


@pytest.mark.parametrize("seed", range(30))
def test_a_moves_delta_is_the_reference_scorers_difference(seed):
    instance = random_instance(seed, nurses=3 + seed % 5, shifts=1 + seed % 5, skills=1 + seed % 4)
    problem = last_week(instance)
    team, state, spare = problem.team, RosterState(problem, HARD, 1), RosterState(problem, HARD, 1)
    state.load(random_roster(state, problem, seed))

    def scored():
        values = unpack(state.roster())
        return reference(instance, team, values, best_skills(team, spare, values))

    before = scored()
    for move in random_moves(state, team, random.Random(seed), 40):
        expected, after = state.make_move(*move), scored()
        assert expected == after - before
        before = after


@pytest.mark.parametrize("seed", range(8))
def test_deltas_hold_with_crowding_and_the_guard(seed):
    problem = problem_of(random_instance(seed, nurses=8, weeks=3))
    assert problem.crowding.footprints.any()
    state, fresh = RosterState(problem, 50, 1), RosterState(problem, 50, 1)
    state.load(random_roster(state, problem, seed))
    for move in random_moves(state, problem.team, random.Random(seed), 100):
        before = state.cost + 50 * state.shortfall
        expected = state.make_move(*move)
        fresh.load(state.roster())
        assert expected == pytest.approx(fresh.cost + 50 * fresh.shortfall - before, abs=0.05)


@pytest.mark.parametrize("seed", range(12))
def test_sweeps_and_descent_keep_true_books(seed):
    instance = random_instance(seed, nurses=[2, 9, 70][seed % 3], most=1 + seed)
    problem = last_week(instance)
    team, state = problem.team, RosterState(problem, HARD, seed)
    improver = WeekImprover(problem, SearchParameters(), WorkMeter(), np.random.default_rng(seed))

    def improve(sweeps):
        state.load(pack(improver.improve(unpack(state.roster()), sweeps, True, WorkMeter())))

    offsets, costs = set(), []
    for step in (
        lambda: improve(1),
        lambda: improve(20),
        lambda: Descent(state).run(1e9),
    ):
        step()
        costs.append(state.cost + HARD * state.shortfall)
        values = unpack(state.roster())
        skills = best_skills(team, RosterState(problem, HARD, 0), values)
        offsets.add(reference(instance, team, values, skills) - costs[-1])
    assert len(offsets) == 1
    assert costs[2] <= costs[1]


@pytest.mark.parametrize("seed", range(10))
def test_descent_finds_a_lone_nurses_best_schedule(seed):
    problem = last_week(random_instance(seed, nurses=1, shifts=2))
    state = RosterState(problem, HARD, 1)
    Descent(state).run(1e9)
    found, costs = state.cost + HARD * state.shortfall, []
    for schedule in pack(np.array(list(product(range(3), repeat=7)))):
        state.load(np.array([schedule]))
        costs.append(state.cost + HARD * state.shortfall)
    assert found == min(costs)


@pytest.mark.parametrize("seed", range(15))
def test_the_matching_finds_the_best_skills(seed):
    instance = random_instance(seed, nurses=6, shifts=1, skills=4, minimum_share=0.5)
    problem = last_week(instance)
    team = problem.team
    skills = best_skills(team, RosterState(problem, HARD, 0), np.ones((team.size, 7), int))

    def missing(choice, day):
        cover = np.bincount(choice, minlength=4)
        return [np.maximum(need[day, 0] - cover, 0).sum() for need in (team.minimum, team.optimal)]

    choices = list(product(*map(np.flatnonzero, team.kind_skills[team.kind])))
    for day in range(7):
        assert tuple(skills[:, day]) in choices
        assert (
            missing(skills[:, day], day)
            == np.min([missing(c, day) for c in choices], axis=0).tolist()
        )


@pytest.mark.parametrize("seed", range(10))
def test_any_roster_is_written_back_into_keys(seed):
    problem = last_week(random_instance(seed))
    state = RosterState(problem, HARD, 1)
    roster, cold = random_roster(state, problem, seed), Decoder(state, problem, 0.5)
    assert (cold.decode(cold.encode(roster)[:, None]).ravel() == roster).all()


@pytest.mark.parametrize("seed", range(10))
def test_the_thesis_fitness_follows_the_reference_scorer(seed):
    instance = random_instance(seed)
    problem = last_week(instance)
    kernel = TwoKeys(problem, np.full(problem.team.size, 0.4), HARD, seed)
    population = np.random.default_rng(seed).random((4, problem.team.size, 7, 2))
    before = kernel.fitness(population)[0, 0]
    kernel.improve(population[0], 1e9)
    offsets = set()
    for keys, (cost, _) in zip(population, kernel.fitness(population), strict=True):
        schedules, skills = kernel.decode(keys)
        offsets.add(reference(instance, problem.team, unpack(schedules), skills) - cost)
    assert len(offsets) == 1
    assert kernel.fitness(population)[0, 0] < before


@pytest.mark.parametrize("seed", range(4))
def test_the_sweeps_objective_is_the_week_problems(seed):
    """With end costs, crowding and the guard."""
    problem = problem_of(generate(14, weeks=3, seed=seed)[0])
    improver = WeekImprover(problem, SearchParameters(), WorkMeter(), np.random.default_rng(seed))
    state = RosterState(problem, HARD, 0)
    assert problem.crowding.footprints.any() and problem.guard.cost.any()
    values = np.zeros((problem.team.size, 7), np.intc)
    state.load(pack(improver.improve(values, 30, True, WorkMeter())))
    expected = state.cost + (HARD_COST - 30) * state.shortfall
    assert improver.heuristic.best().cost == pytest.approx(expected, abs=0.05)
