"""Chains the weeks of an instance, as the official Simulator does."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from inrc2.official.model import History, Instance, Roster, checks
from inrc2.official.scoring import Score, next_history, score
from inrc2.weekly.parameters import Parameters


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
) -> Simulation:
    """Solves week after week in this process. `timeout` is in CPU seconds for each week."""
    from inrc2.weekly.custom import remembered
    from inrc2.weekly.solver import solve_week

    def solve(index: int, history: History) -> Roster:
        roster = solve_week(
            instance.scenario,
            history,
            instance.weeks[index],
            timeout=timeout,
            seed=seed,
            earlier_weeks=remembered(instance.weeks[:index]),
            parameters=parameters,
        ).roster
        if on_week:
            on_week(roster)
        return roster

    checks.instance_of(instance, Instance, "the instance")
    return chain(instance, solve)


def chain(instance: Instance, solve: Callable[[int, History], Roster]) -> Simulation:
    history, rosters = instance.history, []
    for index, week in enumerate(instance.weeks):
        rosters.append(solve(index, history))
        if not score(Instance(instance.scenario, history, (week,)), rosters[-1:]).feasible:
            break
        history = next_history(instance.scenario, history, rosters[-1])
    return Simulation(tuple(rosters), score(first_weeks(instance, len(rosters)), rosters))


def first_weeks(instance: Instance, count: int) -> Instance:
    return replace(instance, weeks=instance.weeks[:count])
