"""From a week and a caller's options to each team's problem, with the meter for its search.

`solve_week` and `WeekProblem` both begin here, and so have the same cost-to-go.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike
from threadpoolctl import threadpool_limits

from inrc2._support.clock import Clock, never
from inrc2.errors import InputError, quoted, warn
from inrc2.official.fixed import FixedCells, check_fixed
from inrc2.official.model import Instance, NurseHistory, Roster, Scenario, Week, checks
from inrc2.weekly.budget import PacedMeter, nominal_limit, planned_work, search_seconds
from inrc2.weekly.cost_to_go import CostToGo, EstimatedWeek, origin_of, problems_with
from inrc2.weekly.decisions import Decisions
from inrc2.weekly.estimate import team_problems
from inrc2.weekly.estimate.tables import TeamTables, given_tables, tabulated
from inrc2.weekly.parameters import ARGUMENTS_NOT_USED, Parameters
from inrc2.weekly.team import split_into_teams

AnyCostToGo = CostToGo | Mapping[str, ArrayLike] | Callable[[NurseHistory], float]


@dataclass(frozen=True)
class WeekOptions:
    """As `solve_week` takes them. `used` seconds of the timeout are gone."""

    timeout: float | None = None
    seed: int = 1
    earlier_weeks: Sequence[Week] = ()
    parameters: Parameters | None = None
    stop: Callable[[], bool] | None = None
    replay: str | None = None
    cost_to_go: AnyCostToGo | None = None
    start: Roster | None = None
    fixed: FixedCells | None = None
    used: float = 0.0


def prepare_week(
    instance: Instance, options: WeekOptions
) -> tuple[EstimatedWeek, PacedMeter, np.random.Generator]:
    """The instance has one week."""
    scenario, history, week = instance.scenario, instance.history, instance.weeks[0]
    parameters = options.parameters or Parameters()
    _check(instance, options, parameters)
    meter = _meter(instance, options, parameters)
    rng = np.random.default_rng([int(options.seed) % 2**64, history.week])

    given = options.cost_to_go
    if isinstance(given, CostToGo):
        origin = origin_of(given, scenario, history)
        exact_runs = origin.exact_runs
        teams = split_into_teams(scenario, history, week, options.fixed, exact_runs)
        problems = problems_with(given, origin, teams)
        # The search then has what it would have had after computing this, and so gives the same
        # roster. Of a shorter timeout, it has the same share.
        meter.charge(origin.work * min(meter.limit / origin.work_limit, 1))
    else:
        exact_runs = callable(given)
        tables = None if given is None else _tables(given, scenario)
        teams = split_into_teams(scenario, history, week, options.fixed, exact_runs)
        seen = [*options.earlier_weeks, week]
        with threadpool_limits(1):
            problems = team_problems(teams, seen, parameters, meter, rng, tables)
    estimated = EstimatedWeek(scenario, history, problems, exact_runs, meter.spent, meter.limit)
    return estimated, meter, rng


def _check(instance: Instance, options: WeekOptions, parameters: Parameters) -> None:
    if options.timeout is not None:
        checks.seconds(options.timeout)
    checks.seed(options.seed)
    checks.instance_of(parameters, Parameters, "the parameters")
    if parameters.arguments:
        warn(ARGUMENTS_NOT_USED)
    for earlier in options.earlier_weeks:
        Instance(instance.scenario, instance.history, (earlier,))
    if options.fixed is not None:
        check_fixed(options.fixed, instance.scenario, instance.history)


def _meter(instance: Instance, options: WeekOptions, parameters: Parameters) -> PacedMeter:
    nurses = len(instance.scenario.nurses)
    timeout = options.timeout or nominal_limit(nurses)
    replay = None if options.replay is None else Decisions.parse(options.replay)
    rows = (1 + len(options.earlier_weeks)) * len(instance.weeks[0].requirements)
    seconds = search_seconds(timeout, options.used, nurses, rows) if replay is None else np.inf
    clock = Clock(seconds, options.stop or never)
    return PacedMeter(planned_work(timeout, nurses, parameters.work_rate, rows), clock, replay)


def _tables(given: object, scenario: Scenario) -> TeamTables:
    if callable(given):
        return partial(tabulated, given)
    if isinstance(given, Mapping):
        return given_tables(given, scenario)
    kinds = "a table for each nurse's name, a function of a NurseHistory, or a CostToGo"
    raise InputError(f"an estimate of the cost-to-go must be {kinds}, not {quoted(given)}")
