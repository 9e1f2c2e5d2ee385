"""Where the weekly solver loses cost, on drawn sequences, in cost units for each week.

    python benchmarks/where_cost_is_lost.py [SEQUENCES]

Each week's largest team gets a reference week problem, with converged prices.
- Search: what the search of a short run loses on it against a long one, and that against a bound.
- Prices: what a long search loses on it, if it is given a short run's week problem instead.
- Cost-to-go: what a nurse's other plausible endings would really have cost, with the later weeks
  known and priced by their linear relaxation, against what the cost-to-go said.
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from itertools import chain

import numpy as np
from threadpoolctl import threadpool_limits

from inrc2 import (
    Instance,
    Parameters,
    Roster,
    draw_instances,
    named_instance,
    next_history,
    solve_week,
)
from inrc2._core.decoder import Decoder
from inrc2._core.state import RosterState
from inrc2._support.clock import Clock
from inrc2._support.tables import text_table
from inrc2.horizon.branch_and_price import solve_roots
from inrc2.horizon.problem import ScheduleRules
from inrc2.horizon.relaxation import Relaxation
from inrc2.planner.compiling.part import EngineSettings, parts_of
from inrc2.planner.sources.official import ward_of
from inrc2.weekly.budget import PacedMeter, nominal_limit, planned_work
from inrc2.weekly.decisions import Decisions
from inrc2.weekly.estimate import team_problems
from inrc2.weekly.packed import pack, unpack
from inrc2.weekly.search.brkga import Brkga
from inrc2.weekly.team import split_into_teams
from inrc2.weekly.team_problem import TeamProblem

SHARES = (0.025, 0.1)
LONG_WORK = 7e7  # For each nurse: about three times what a tenth of the limit gives the search.
DEFAULTS = Parameters()
CONVERGED = replace(DEFAULTS, lookahead=replace(DEFAULTS.lookahead, iterations=80))
FEATURES = ["end cost", "days worked", "weekend", "Sunday worked", "Sunday's shift bars most"]


def meter_of(seconds: float, nurses: int) -> PacedMeter:
    return PacedMeter(planned_work(seconds, nurses, 1), Clock(np.inf), replay=Decisions())


def search(problem: TeamProblem, work: float, rng):
    meter = meter_of(1, 0)
    meter.limit = work
    brkga = Brkga(problem, DEFAULTS.search, meter, 1, rng)
    for _ in brkga.steps():
        pass
    return brkga.best()[0]


def objective(problem: TeamProblem, values) -> float:
    state = RosterState(problem, 1000, 0)
    state.load(pack(values))
    return state.cost


def ending(team, nurse: int, row) -> tuple[int, int, int]:
    automaton, state = team.automata[team.contract[nurse]], team.start[nurse]
    for value in row:
        state = automaton.next[state, value]
    return state, int(row[5:].any()), int(np.count_nonzero(row))


def week_bound(problem: TeamProblem, week: Instance, values) -> float:
    """The linear relaxation, with crowding replaced by its tangent at these values. The guard is
    taken at its least."""
    team, crowding = problem.team, problem.crowding
    chosen = [crowding.footprint_of[n, *ending(team, n, row)] for n, row in enumerate(values)]
    excess = crowding.footprints[chosen].sum(axis=0).astype(float)
    cost_to_go = problem.cost_to_go + (crowding.footprints @ excess)[crowding.footprint_of]
    floor = cost_to_go.min(axis=(1, 2, 3))
    horizon, members = largest_problem(week), []
    for nurse, member in enumerate(horizon.members):
        # The days worked move into the automaton, whose Sunday step can then pay the cost-to-go.
        automaton = team.automata[team.contract[nurse]]
        state, days, value = np.indices((len(automaton), 7, team.values))
        after, works, worked = (
            automaton.next[state, value],
            value > 0,
            automaton.last_value[state] > 0,
        )
        cost = np.where(automaton.forbidden, np.inf, automaton.cost)[state, value]
        sunday = cost_to_go[nurse, after, 1 * (works | worked), days + works] - floor[nurse]
        sunday += cost + team.split_cost[nurse] * (works != worked)
        following = 7 * after + np.minimum(days + works, 6)
        tables = (np.reshape(t, (2, -1, team.values)) for t in ([following] * 2, [cost, sunday]))
        no_counts = np.zeros((2, 7 * len(automaton), team.values, 1), int)
        rules = ScheduleRules(np.array([0] * 6 + [1]), *tables, no_counts, (1,))
        members.append(
            replace(member, rules=rules, start=7 * team.start[nurse], count_cost=np.zeros((1, 1)))
        )
    (tree,) = solve_roots([replace(horizon, members=tuple(members))], Clock(60))
    unavoidable = floor.sum() + problem.guard.cost.min(axis=1).sum()
    return tree.relaxed_bound + unavoidable - excess @ excess / 2


def endings(problem: TeamProblem, values, rest: Instance, rng) -> list:
    """For plausible endings: the features and the real cost, less the nurse's means."""
    team, points, prices = problem.team, [{} for _ in values], None
    drawn = Decoder(RosterState(problem, 40, 0), problem, 3).decode(rng.random((team.size, 6, 7)))
    for roster in (values, *unpack(drawn).swapaxes(0, 1)):
        skills = team.kind_skills.argmax(axis=1)[team.kind, None].repeat(7, axis=1)
        week = Roster(rest.scenario.name, team.week_number, team.named(roster, skills))
        later = Instance(
            rest.scenario, next_history(rest.scenario, rest.history, week), rest.weeks[1:]
        )
        horizon = largest_problem(later)
        if prices is None:
            prices = solve_roots([horizon], Clock(1.5))[0].prices
        relaxation = Relaxation(horizon)
        for nurse, (row, member) in enumerate(zip(roster, relaxation.problem.members, strict=True)):
            real = relaxation.pricing_problems[nurse].least(
                member, relaxation.reduced_costs(nurse, prices)
            )
            _, weekend, days = key = ending(team, nurse, row)
            bars = team.barred.sum(axis=1)
            features = [days, weekend, row[6] > 0, bars[row[6]] == bars.max()]
            points[nurse][key] = [problem.cost_to_go[nurse, *key], *features, real]
    tables = [np.array(list(own.values())) for own in points]
    return [row for table in tables for row in table - table.mean(axis=0)]


def largest_team(instance: Instance):
    teams = split_into_teams(instance.scenario, instance.history, instance.weeks[0])
    return max(teams, key=lambda team: team.size)


def largest_problem(instance: Instance):
    problems = (part.problem for part in parts_of(ward_of(instance), EngineSettings()))
    return max(problems, key=lambda problem: len(problem.members))


def measure(name: str) -> tuple[list[dict[str, float]], list]:
    threadpool_limits(1)
    instance, rng = named_instance(name), np.random.default_rng(1)
    scenario, history, nurses = instance.scenario, instance.history, len(instance.scenario.nurses)
    losses, points = [], []
    for number, week in enumerate(instance.weeks):
        rest, seen = (
            Instance(scenario, history, instance.weeks[number:]),
            instance.weeks[: number + 1],
        )
        team = largest_team(rest)
        (reference,) = team_problems([team], seen, CONVERGED, meter_of(1e4, nurses), rng)
        best = search(reference, LONG_WORK * team.size, rng)
        least = objective(reference, best)
        week_alone = replace(rest, weeks=(week,))
        loss = {"long search, over the bound": least - week_bound(reference, week_alone, best)}
        for share in SHARES:
            meter = meter_of(share * nominal_limit(nurses), nurses)
            meter.limit *= team.size / nurses
            (short,) = team_problems([team], seen, DEFAULTS, meter, rng)
            found = search(reference, meter.limit - meter.spent, rng)
            loss[f"search at {share:.1%}"] = objective(reference, found) - least
            found = search(short, LONG_WORK * team.size, rng)
            loss[f"prices at {share:.1%}"] = objective(reference, found) - least
        losses.append(loss)
        if rest.weeks[1:]:
            points += endings(reference, best, rest, rng)
        roster = solve_week(
            scenario, history, week, timeout=1, earlier_weeks=seen[:-1], replay="none"
        ).roster
        history = next_history(scenario, history, roster)
    return losses, points


if __name__ == "__main__":
    datasets = ["n030w4", "n040w4", "n050w4", "n060w4"]
    names = draw_instances(datasets, int(sys.argv[1]) if sys.argv[1:] else 4, 12)
    with ProcessPoolExecutor(2) as pool:
        losses, points = (
            list(chain(*part)) for part in zip(*pool.map(measure, names), strict=True)
        )
    rows = [[f"loss in a week, over {len(losses)} weeks", "mean", "standard error"]]
    for key in losses[0]:
        sample = np.array([loss[key] for loss in losses])
        rows.append([key, f"{sample.mean():.1f}", f"{sample.std(ddof=1) / len(sample) ** 0.5:.1f}"])
    print(text_table(rows, markdown=True))
    *features, real = np.transpose(points)
    weights = np.linalg.lstsq(np.transpose(features), real)[0]
    print(f"\nReal cost, regressed over {len(real)} endings (true end costs give 1, 0, ...):")
    print(
        ", ".join(f"{name} {weight:+.2f}" for name, weight in zip(FEATURES, weights, strict=True))
    )
    print(f"Deviation: {real.std():.1f}, and {(real - features[0]).std():.1f} around the end cost.")
