"""Solves one week: estimate the rest of the horizon, search, and ask the exact model if need be."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from inrc2.errors import InputError
from inrc2.official.feasibility import Conflict
from inrc2.official.fixed import FixedCells
from inrc2.official.model import History, Instance, Roster, Scenario, Week, checks
from inrc2.official.scoring import Score, score
from inrc2.official.team import in_scenario_order
from inrc2.weekly.budget import PacedMeter, nominal_limit
from inrc2.weekly.layout import WeekLayout
from inrc2.weekly.own_functions import OfferedArguments, bound, left_at_default, without_arguments
from inrc2.weekly.parameters import Parameters
from inrc2.weekly.preparation import AnyCostToGo, WeekOptions, prepare_week
from inrc2.weekly.search import WeekSearch
from inrc2.weekly.search.brkga import Brkga
from inrc2.weekly.search.rescue import rescue_infeasible, rescue_unsafe
from inrc2.weekly.search.thesis import ThesisSearch
from inrc2.weekly.team import WeekTeam
from inrc2.weekly.team_problem import TeamProblem

_RESCUE_AFTER = 0.4  # Of the search's time without a feasible roster.


@dataclass(frozen=True)
class WeekResult:
    """A week's roster, and its evaluation.

    Attributes
    ----------
    roster
        The best roster found, even if it is infeasible.
    score
        The reference scorer's evaluation of this week.
    conflict
        Set only if the week is proved impossible.
    repeatable
        False if the time limit or an interruption ended the search before its work limit.
    interrupted
        Whether `stop` ended the search.
    clock
        What the time limit decided. `solve_week` takes it as `replay`.
    lookahead_dropped
        True if the look-ahead did not fit into the time or the memory, which makes the horizon cost
        far more.
    """

    roster: Roster
    score: Score
    conflict: Conflict | None
    repeatable: bool
    interrupted: bool
    clock: str = "none"
    lookahead_dropped: bool = False


Estimate = Callable[..., AnyCostToGo]
OwnSolver = Callable[..., Roster | WeekResult]


@dataclass(frozen=True)
class SolvedWeek:
    """A result, and what the search's log and `calibrate` need."""

    result: WeekResult
    trace: list[tuple[float, float]]  # (share of the work limit, objective)
    prices: dict[tuple[str, str], list[float]]  # For each (shift, skill), by day.
    work: float  # What was done of the work limit.


def solve_week(
    scenario: Scenario,
    history: History,
    week: Week,
    *,
    timeout: float | None = None,
    seed: int = 1,
    earlier_weeks: Sequence[Week] = (),
    parameters: Parameters | None = None,
    stop: Callable[[], bool] | None = None,
    estimate: Estimate | None = None,
    replay: str | None = None,
    cost_to_go: AnyCostToGo | None = None,
    start: Roster | None = None,
    fixed: FixedCells | None = None,
) -> WeekResult:
    """Solve one week, without knowing the later ones.

    Parameters
    ----------
    scenario
        What stays the same over the horizon.
    history
        The state before the week.
    week
        Its demand and requests.
    timeout
        In CPU seconds. By default, the competition's nominal limit.
    seed
        The same seed gives the same roster, if the result is `repeatable`.
    earlier_weeks
        The weeks before this one, in order. They improve the forecast.
    parameters
        The solver's, if not the defaults.
    stop
        Once this returns true, the best roster so far is returned.
    estimate
        `estimate(scenario, history, week)` returns the `cost_to_go`. Its time is not counted.
        docs/extending.md lists what else it can ask for.
    replay
        An earlier result's `clock`. The search then repeats that one, however long it takes.
    cost_to_go
        Replaces the look-ahead, in any form that `WeekProblem` takes.
    start
        A roster to improve. Unless it breaks H3 or a fixed cell, or may leave a later week
        impossible, the result has no more violations, and with as many no higher objective.
    fixed
        The shift that a nurse must have on a day, or None for a day off, by (nurse, day).

    Returns
    -------
    WeekResult
        The roster, and its evaluation.

    Raises
    ------
    InputError
        If the arguments do not fit together.
    """
    instance = Instance(scenario, history, (week,))
    if estimate:
        if cost_to_go is not None:
            raise InputError("give an estimate or a cost_to_go, not both")
        seconds = nominal_limit(len(scenario.nurses)) if timeout is None else timeout
        not_chosen = left_at_default(timeout, seed, parameters)
        parameters = parameters or Parameters()
        checks.instance_of(parameters, Parameters, "the parameters")
        offer = OfferedArguments(
            seconds, seed, tuple(earlier_weeks), parameters, not_chosen=not_chosen
        )
        cost_to_go = returned_cost_to_go(bound(estimate, instance, offer)())
        parameters = without_arguments(parameters)
    options = WeekOptions(
        timeout, seed, tuple(earlier_weeks), parameters, stop, replay, cost_to_go, start, fixed
    )
    return search_week(instance, options).result


def returned_cost_to_go(returned: AnyCostToGo | None) -> AnyCostToGo:
    """Of a user's estimate. Its form is checked when the week is prepared."""
    if returned is None:
        raise InputError("the estimate returned None, and no cost-to-go")
    return returned


def returned_roster(returned: Roster | WeekResult) -> Roster:
    """Of a user's solver."""
    roster = returned.roster if isinstance(returned, WeekResult) else returned
    checks.instance_of(roster, Roster, "what the solver returns")
    return roster


def search_week(instance: Instance, options: WeekOptions) -> SolvedWeek:
    """The instance has one week."""
    scenario, history = instance.scenario, instance.history
    parameters = options.parameters or Parameters()
    estimated, meter, rng = prepare_week(instance, options)
    problems = estimated.problems
    teams = [problem.team for problem in problems]
    layout = WeekLayout(scenario, teams)
    starts = [] if options.start is None else layout.split(layout.solution(options.start))

    # Each team has random numbers of its own, whatever the estimate and the other teams draw.
    searches = [
        _search(problem, parameters, meter, problem.team.size / len(scenario.nurses), team_rng)
        for problem, team_rng in zip(problems, rng.spawn(len(teams)), strict=True)
    ]
    for team, search, values in zip(teams, searches, starts, strict=False):
        search.adopt(team.with_fixed(values))
    trace, conflict = _take_turns(teams, searches, meter)

    assignments = []
    for team, search in zip(teams, searches, strict=True):
        assignments += team.named(*search.best())
    roster = in_scenario_order(scenario, history.week, assignments)
    evaluation = score(instance, [roster])
    decided = str(meter.decisions)
    dropped = any(problem.lookahead_dropped for problem in problems)
    result = WeekResult(
        roster, evaluation, conflict, meter.repeatable, meter.clock.interrupted, decided, dropped
    )
    return SolvedWeek(result, trace, _prices(problems), meter.spent)


def _search(
    problem: TeamProblem,
    parameters: Parameters,
    meter: PacedMeter,
    share: float,
    rng: np.random.Generator,
) -> WeekSearch:
    if parameters.preset == "thesis":
        return ThesisSearch(problem, parameters.thesis, meter, rng)
    return Brkga(problem, parameters.search, meter, share, rng)


def _take_turns(
    teams: list[WeekTeam], searches: list[WeekSearch], meter: PacedMeter
) -> tuple[list[tuple[float, float]], Conflict | None]:
    """Advances whichever team has had the least work for each nurse."""
    steps = [search.steps() for search in searches]
    work = dict.fromkeys(range(len(teams)), 0.0)
    rescue_at = meter.progress() + _RESCUE_AFTER * (1 - meter.progress())
    trace = [_trace_point(searches, meter)]
    conflict = None
    while work:
        turn = min(work, key=work.__getitem__)
        spent_before = meter.spent
        try:
            next(steps[turn])
            work[turn] += (meter.spent - spent_before) / teams[turn].size
        except StopIteration:
            del work[turn]
        if rescue_at < np.inf and (not work or meter.progress() >= rescue_at):
            conflict = rescue_infeasible(teams, searches, meter)
            rescue_unsafe(searches, meter)
            rescue_at = np.inf
        share, cost = _trace_point(searches, meter)
        if cost != trace[-1][1]:
            trace.append((share, cost))
    return trace, conflict


def _trace_point(searches: list[WeekSearch], meter: PacedMeter) -> tuple[float, float]:
    share = min(meter.spent / meter.limit, 1)
    return round(share, 4), round(sum(search.cost for search in searches), 1)


def _prices(problems: list[TeamProblem]) -> dict[tuple[str, str], list[float]]:
    return {
        (shift.name, skill): problem.prices[:, s, k].round(1).tolist()
        for problem in problems
        if problem.prices is not None
        for s, shift in enumerate(problem.team.shifts)
        for k, skill in enumerate(problem.team.skills)
    }
