"""Chains the weeks of an instance, as the official Simulator does."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from inrc2.errors import warn
from inrc2.official.model import History, Instance, Roster, Scenario, Week, checks
from inrc2.official.scoring import Score, next_history, score
from inrc2.weekly.budget import nominal_limit
from inrc2.weekly.custom import remembered
from inrc2.weekly.parameters import Parameters
from inrc2.weekly.solver import Estimate, solve_week


@dataclass(frozen=True)
class Simulation:
    """The result of solving an instance week by week.

    Attributes
    ----------
    rosters
        In order. They stop after the first infeasible week, which ends a run.
    score
        The reference scorer's evaluation of them all.
    """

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
    """Solve week after week in this process, as the official Simulator would.

    Parameters
    ----------
    instance
        The scenario, history and weeks.
    timeout
        In CPU seconds for each week. By default, the competition's nominal limit.
    seed
        The same in every week.
    parameters
        The solver's, if not the defaults.
    on_week
        Gets each week's roster as soon as it is made.
    estimate
        Replaces the look-ahead, as in `solve_week`.
    solver
        Replaces our solver altogether. `solver(scenario, history, week)` returns a `Roster`.

    Returns
    -------
    Simulation
        The rosters, and their evaluation.

    Raises
    ------
    InputError
        If an argument is not valid, or a roster does not fit its week.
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
