"""Chains the weeks of an instance, as the official Simulator does."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from inrc2.errors import warn
from inrc2.official.model import History, Instance, Roster, Scenario, Week, checks
from inrc2.official.scoring import Score, next_history, score
from inrc2.weekly.budget import nominal_limit
from inrc2.weekly.custom import remembered
from inrc2.weekly.estimate.tables import Estimate
from inrc2.weekly.parameters import Parameters
from inrc2.weekly.solver import solve_week


@dataclass(frozen=True)
class Simulation:
    """The rosters in order. They stop after the first infeasible week, which ends a run."""

    rosters: tuple[Roster, ...]
    score: Score


def simulate(
    instance: Instance,
    *,
    timeout: float | None = None,
    seed: int = 1,
    parameters: Parameters | None = None,
    on_week: Callable[[Roster], object] | None = None,
    estimate: Estimate | None = None,
    solver: Callable[[Scenario, History, Week], Roster] | None = None,
) -> Simulation:
    """Solves week after week in this process. `timeout` is in CPU seconds for each week.

    `estimate` is as in `solve_week`. `solver(scenario, history, week)` replaces ours altogether.
    """

    def ours(index: int, history: History) -> Roster:
        seconds = nominal_limit(len(instance.scenario.nurses)) if timeout is None else timeout
        checks.seconds(seconds)
        return solve_week(
            instance.scenario,
            history,
            instance.weeks[index],
            timeout=timeout,
            seed=seed,
            earlier_weeks=remembered(instance.weeks[:index], seconds),
            parameters=parameters,
            estimate=estimate,
        ).roster

    def solve(index: int, history: History) -> Roster:
        roster = (
            solver(instance.scenario, history, instance.weeks[index])
            if solver
            else ours(index, history)
        )
        checks.instance_of(roster, Roster, "what the solver returns")
        if on_week:
            on_week(roster)
        return roster

    checks.instance_of(instance, Instance, "the instance")
    if solver and (timeout, seed, parameters, estimate) != (None, 1, None, None):
        warn("timeout, seed, parameters and estimate are for our solver, and do not reach yours")
    return chain(instance, solve)


def chain(
    instance: Instance,
    solve: Callable[[int, History], Roster],
    on_evaluation: Callable[[Roster, bool], object] = lambda *_: None,
) -> Simulation:
    """`on_evaluation` gets each week's roster, and whether it is feasible."""
    history = instance.history
    rosters = []
    for index, week in enumerate(instance.weeks):
        rosters.append(solve(index, history))
        feasible = score(Instance(instance.scenario, history, (week,)), rosters[-1:]).feasible
        on_evaluation(rosters[-1], feasible)
        if not feasible:
            break
        history = next_history(instance.scenario, history, rosters[-1])
    return Simulation(tuple(rosters), score(first_weeks(instance, len(rosters)), rosters))


def first_weeks(instance: Instance, count: int) -> Instance:
    return replace(instance, weeks=instance.weeks[:count])
