"""Plans an official instance with all its weeks known, and bounds its cost."""

import math
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from inrc2.errors import InputError, warn
from inrc2.horizon.clock import Clock
from inrc2.horizon.official import TeamHorizon, team_horizons
from inrc2.horizon.problem import BINDING
from inrc2.horizon.search import Search, planned_work, search_seconds
from inrc2.official.model import Instance, Roster, checks
from inrc2.official.scoring import Score, score
from inrc2.official.team import in_scenario_order
from inrc2.weekly.parameters import Parameters

if TYPE_CHECKING:
    from inrc2.official.feasibility import Conflict

MOST_JOBS = 256
_RESCUE_AFTER = 0.1  # Of the work, without a feasible roster. The bound comes then too.
_BOUND_SHARE = 0.3  # Of the time.
_COST_STEP = 5  # Every cost is a multiple of this.


@dataclass(frozen=True)
class PlanResult:
    """A roster for each week, and the reference scorer's verdict on them.

    `conflict` is set only if the horizon is proved impossible, and `lower_bound` only if it was
    asked for. `repeatable` is false if the CPU clock or an interruption ended the search.
    """

    rosters: tuple[Roster, ...]
    score: Score
    conflict: "Conflict | None"
    lower_bound: int | None
    repeatable: bool
    interrupted: bool
    _trace: list[tuple[float, float]] = field(repr=False)  # (share of the work, best cost)

    @property
    def gap(self) -> float | None:
        """The most that any roster could save, in percent of this one's cost."""
        if self.lower_bound is None or not self.score.feasible:
            return None
        return 100 * (self.score.total - self.lower_bound) / (self.score.total or 1)


@dataclass(frozen=True)
class Bound:
    lower_bound: int  # Rounded up, as every cost is a multiple of 5.
    relaxation: float
    converged: bool  # If so, more time cannot raise it.


def default_timeout(instance: Instance) -> float:
    nurses, weeks = len(instance.scenario.nurses), len(instance.weeks)
    return min(max(nurses / 5 if weeks <= 4 else nurses * weeks / 8, 2.0), 120.0)


def plan(
    instance: Instance,
    *,
    timeout: float | None = None,
    seed: int = 1,
    start: Iterable[Roster] | None = None,
    jobs: int = 1,
    bound: bool = False,
    parameters: Parameters | None = None,
    stop: Callable[[], bool] | None = None,
    on_progress: Callable[[float, float | None], object] | None = None,
    _used: float = 0.0,
) -> PlanResult:
    """Rosters all the instance's weeks at once, in `timeout` CPU seconds over all `jobs` threads.

    The result is never worse than `start`. Once `stop()` is true, the best so far is returned.
    `on_progress` gets the share done and the best cost, or None while no roster is feasible.
    """
    checks.instance_of(instance, Instance, "the instance")
    timeout = default_timeout(instance) if timeout is None else timeout
    checks.seconds(timeout)
    checks.instance_of(seed, int, "the seed")
    checks.count(jobs, "the number of jobs", low=1, high=MOST_JOBS)
    cells = 7 * len(instance.weeks) * len(instance.scenario.nurses)
    clock = Clock(search_seconds(timeout, _used, cells), stop or bool)
    given = None if start is None else tuple(start)
    candidates = [] if given is None else [(given, score(instance, given))]
    work = planned_work(timeout, cells, work_rate_of(parameters)) * (1 - _BOUND_SHARE * bool(bound))

    teams = team_horizons(instance)
    search = Search([team.problem for team in teams], seed, jobs, work, clock)
    for team, engine in zip(teams, search.engines, strict=True):
        if given:
            engine.adopt(team.values_of(given), clock)
    trace: list[tuple[float, float]] = []

    def on_round() -> None:
        cost = search.cost if search.cost < BINDING else None
        if cost is not None and (not trace or cost < trace[-1][1]):
            trace.append((round(search.progress, 4), cost))
        if on_progress:
            on_progress(search.progress, cost)

    search.run(_RESCUE_AFTER, on_round)
    conflict, proved = _rescue(teams, search, clock), None
    if bound and not conflict:
        until = min(clock.used() + _BOUND_SHARE * clock.seconds * 0.9, clock.seconds)
        search.bounds = [_rounded_up(value) for value, _ in _prove(teams, clock, until)]
        proved = int(sum(search.bounds))
    search.run(1, on_round)

    rosters = _rosters(instance, teams, search)
    candidates.append((rosters, score(instance, rosters)))
    best = min(candidates, key=lambda one: (sum(one[1].hard.values()), one[1].total))
    repeatable = not (clock.ran_out or clock.interrupted)
    return PlanResult(*best, conflict, proved, repeatable, clock.interrupted, trace)


def lower_bound(instance: Instance, timeout: float = 30) -> Bound:
    """Proves that no roster costs less, even with all weeks known."""
    checks.instance_of(instance, Instance, "the instance")
    if (left := instance.scenario.weeks - instance.history.week) != len(instance.weeks):
        raise InputError(f"a bound needs all {left} remaining weeks, not {len(instance.weeks)}")
    clock = Clock(timeout)
    values, converged = zip(*_prove(team_horizons(instance), clock, timeout), strict=True)
    return Bound(sum(map(_rounded_up, values)), sum(values), all(converged))


def work_rate_of(parameters: Parameters | None) -> float:
    parameters = parameters or Parameters()
    checks.instance_of(parameters, Parameters, "the parameters")
    if parameters != Parameters(work_rate=parameters.work_rate):
        warn("of the parameters, a plan uses only work_rate; the others are the weekly solver's")
    return parameters.work_rate


def _rounded_up(bound: float) -> int:
    return _COST_STEP * math.ceil(bound / _COST_STEP - 1e-6)


def _prove(teams: Sequence[TeamHorizon], clock: Clock, until: float) -> list[tuple[float, bool]]:
    from inrc2.horizon.bound import prove

    return [(one.bound, one.converged) for one in prove([t.problem for t in teams], clock, until)]


def _rescue(teams: Sequence[TeamHorizon], search: Search, clock: Clock) -> "Conflict | None":
    """Hands each part that is still infeasible the exact model's least bad roster."""
    conflict = None
    for team, engine in zip(teams, search.engines, strict=True):
        if not engine.best.violations or clock.over():
            continue
        from inrc2.official.feasibility.conflict import least_bad

        values, missing, found = least_bad(
            team.team, team.minimum, lambda: time.thread_time() + 0.5 * clock.left()
        )
        if values is not None:
            engine.adopt(values, clock)
        engine.least_violations, conflict = missing or 0, conflict or found
        clock.ran_out |= missing is None
    return conflict


def _rosters(
    instance: Instance, teams: Sequence[TeamHorizon], search: Search
) -> tuple[Roster, ...]:
    parts = [
        team.named(engine.best.roster, engine.skills())
        for team, engine in zip(teams, search.engines, strict=True)
    ]
    return tuple(
        in_scenario_order(instance.scenario, number, [row for part in week for row in part])
        for number, week in enumerate(zip(*parts, strict=True), instance.history.week)
    )
