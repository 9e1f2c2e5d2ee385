"""Chains the weeks of an instance, as the official Simulator does."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from inrc2.errors import warn
from inrc2.official.model import History, Instance, Roster, checks
from inrc2.official.scoring import Score, next_history, score
from inrc2.weekly.budget import nominal_limit
from inrc2.weekly.custom import remembered
from inrc2.weekly.own_functions import (
    OfferedArguments,
    as_stored,
    bound,
    check_call,
    keywords_of,
    left_at_default,
    without_arguments,
)
from inrc2.weekly.parameters import Parameters
from inrc2.weekly.preparation import WeekOptions
from inrc2.weekly.solver import (
    Estimate,
    OwnSolver,
    returned_cost_to_go,
    returned_roster,
    search_week,
)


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
    solver: OwnSolver | None = None,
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
        Replaces our solver altogether. `solver(scenario, history, week)` returns a `Roster`, or
        a `WeekResult`. docs/extending.md lists what else it and `estimate` can ask for.

    Returns
    -------
    Simulation
        The rosters, and their evaluation.

    Raises
    ------
    InputError
        If an argument is not valid, or a roster does not fit its week.
    """
    checks.instance_of(instance, Instance, "the instance")
    seconds = nominal_limit(len(instance.scenario.nurses)) if timeout is None else timeout
    checks.seconds(seconds)
    not_chosen = left_at_default(timeout, seed, parameters)
    parameters = parameters or Parameters()
    checks.instance_of(parameters, Parameters, "the parameters")
    offer = OfferedArguments(seconds, seed, (), parameters, not_chosen=not_chosen)
    if solver:
        _warn_of_unused(solver, estimate, offer)

    def solve(index: int, history: History) -> Roster:
        nonlocal offer
        week = Instance(instance.scenario, history, (instance.weeks[index],))
        earlier_weeks = remembered(instance.weeks[:index], seconds)
        offer = replace(
            offer, earlier_weeks=earlier_weeks, custom_data=as_stored(offer.custom_data)
        )
        if solver:
            roster = returned_roster(bound(solver, week, offer)())
        else:
            roster = _our_roster(week, estimate, offer)
        if on_week:
            on_week(roster)
        return roster

    return chain(instance, solve)


def _our_roster(week: Instance, estimate: Estimate | None, offer: OfferedArguments) -> Roster:
    options = WeekOptions(offer.timeout, offer.seed, offer.earlier_weeks, offer.parameters)
    if estimate:
        cost_to_go = returned_cost_to_go(bound(estimate, week, offer)())
        parameters = without_arguments(offer.parameters)
        options = replace(options, cost_to_go=cost_to_go, parameters=parameters)
    return search_week(week, options).result.roster


def _warn_of_unused(solver: OwnSolver, estimate: Estimate | None, offer: OfferedArguments) -> None:
    check_call(solver, offer.parameters.arguments)
    unused = {"timeout", "seed", "parameters"}.difference(offer.not_chosen, keywords_of(solver))
    if offer.parameters.arguments and without_arguments(offer.parameters) == Parameters():
        unused.discard("parameters")
    if estimate:
        warn("the estimate is for our solver, and does not reach yours")
    if unused:
        names = ", ".join(sorted(unused))
        warn(f"our solver's options do not reach yours unless it names them: {names}")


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
