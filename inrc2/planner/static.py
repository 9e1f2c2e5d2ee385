"""The static problem: plans an official instance with all its weeks known, and bounds its cost."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from inrc2._support.clock import Clock
from inrc2.errors import InputError
from inrc2.horizon.branch_and_price import solve_roots
from inrc2.horizon.problem import HARD_COST
from inrc2.horizon.search import HorizonSearch
from inrc2.official.feasibility import Conflict
from inrc2.official.feasibility.conflict import least_bad
from inrc2.official.model import Instance, Roster, checks
from inrc2.official.scoring import Score, score
from inrc2.official.team import Team
from inrc2.planner.compiling.part import EngineSettings, Part, parts_of
from inrc2.planner.running import Options, Running
from inrc2.planner.sources.official import grid_of, rosters_of, ward_of

_RESCUE_AFTER = 0.1  # Of the work, without a feasible roster.


@dataclass(frozen=True)
class PlanResult:
    """The rosters of an instance whose weeks were all known, and their evaluation.

    Attributes
    ----------
    rosters
        One for each week.
    score
        The reference scorer's evaluation.
    conflict
        Set only if the horizon is proved impossible.
    lower_bound
        No feasible roster costs less. None if there is a conflict.
    repeatable
        False if the time limit or an interruption ended the search before its work limit.
    interrupted
        Whether `stop` ended the search.
    trace
        The share of the work and the best cost, at each improvement.
    """

    rosters: tuple[Roster, ...]
    score: Score
    conflict: Conflict | None
    lower_bound: int | None
    repeatable: bool
    interrupted: bool
    trace: list[tuple[float, float]] = field(repr=False)  # (share of the work, best cost)

    @property
    def gap(self) -> float | None:
        """The most that any roster could save, in percent of this one's cost."""
        if self.lower_bound is None or not self.score.feasible:
            return None
        return 100 * (self.score.total - self.lower_bound) / (self.score.total or 1)


@dataclass(frozen=True)
class Bound:
    """A lower bound on an instance's cost.

    Attributes
    ----------
    lower_bound
        No roster costs less. It is rounded up to a cost that a roster can have.
    relaxation
        The bound before rounding.
    converged
        If true, that is the linear relaxation's optimum, and more time cannot raise it.
    """

    lower_bound: int  # Rounded up to a cost that a roster can have.
    relaxation: float
    converged: bool  # If so, more time cannot raise it.


def default_timeout(instance: Instance) -> float:
    nurses, weeks = len(instance.scenario.nurses), len(instance.weeks)
    return min(max(nurses / 5 if weeks <= 4 else nurses * weeks / 8, 2.0), 120.0)


def plan_instance(
    instance: Instance, options: Options, start: Iterable[Roster] | None
) -> PlanResult:
    running = Running(ward_of(instance), options, default_timeout(instance))
    start_rosters = None if start is None else tuple(start)
    start_score = None if start_rosters is None else score(instance, start_rosters)
    search = running.begin(running.compile(running.ward, EngineSettings()))
    clock = running.clock
    if start_rosters:
        running.adopt(grid_of(instance, start_rosters)[0])
    running.run(_RESCUE_AFTER)
    conflict = _rescue(instance, running.parts, search, clock)
    running.run(1)
    proved = None if conflict or search.bound >= HARD_COST else round(search.bound)

    rosters = rosters_of(instance, running.roles())
    evaluation = score(instance, rosters)
    if start_rosters and start_score and _rank(start_score) <= _rank(evaluation):
        rosters, evaluation = start_rosters, start_score
    repeatable, interrupted = clock.repeatable, clock.interrupted
    return PlanResult(rosters, evaluation, conflict, proved, repeatable, interrupted, running.trace)


def _rank(evaluation: Score) -> tuple[int, int]:
    return sum(evaluation.hard.values()), evaluation.total


def lower_bound(instance: Instance, timeout: float = 30) -> Bound:
    """Prove how low a cost can go, even with all weeks known.

    Parameters
    ----------
    instance
        It must have all the weeks that are left of its horizon.
    timeout
        In CPU seconds. The bound holds whenever the time runs out.

    Returns
    -------
    Bound
        The best bound found.

    Raises
    ------
    InputError
        If weeks are missing, or the timeout is not positive.
    """
    checks.instance_of(instance, Instance, "the instance")
    if (left := instance.scenario.weeks - instance.history.week) != len(instance.weeks):
        raise InputError(f"a bound needs all {left} remaining weeks, not {len(instance.weeks)}")
    checks.seconds(timeout)
    clock = Clock(timeout)
    trees = solve_roots(
        [part.problem for part in parts_of(ward_of(instance), EngineSettings())], clock
    )
    return Bound(
        round(sum(tree.bound for tree in trees)),
        sum(tree.relaxed_bound for tree in trees),
        all(tree.converged for tree in trees),
    )


def _rescue(
    instance: Instance, parts: Sequence[Part], search: HorizonSearch, clock: Clock
) -> Conflict | None:
    """Hands each part that is still infeasible the exact model's least bad roster."""
    conflict = None
    for part, engine in zip(parts, search.engines, strict=True):
        if not engine.best.violations or clock.over():
            continue
        # A team puts its nurses, shifts and skills in the same order as a part.
        team = Team(instance.scenario, instance.history, instance.weeks[0], part.skills)
        minimum = part.problem.demand.target[1, :, 1:]
        values, missing, part_conflict = least_bad(team, minimum, lambda: clock.deadline(0.5))
        if values is not None:
            engine.adopt(values, clock)
        engine.least_violations, conflict = missing or 0, conflict or part_conflict
        clock.ran_out |= missing is None
    return conflict
