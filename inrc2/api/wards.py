"""What a program can do with a ward. The work is done in `planner/`."""

from collections.abc import Callable, Iterable, Mapping
from datetime import date
from typing import TypedDict, Unpack, overload

from inrc2.errors import InputError, warn
from inrc2.official.model import Instance, Roster, checks
from inrc2.planner.alternatives import alternatives_of
from inrc2.planner.evaluation import Verdict
from inrc2.planner.model import Grid
from inrc2.planner.planning import plan_ward
from inrc2.planner.repair import RepairRequest, day_of, mend
from inrc2.planner.replanning import WhatMayChange, plan_again
from inrc2.planner.results import Ward, WardResult, model_of
from inrc2.planner.running import Options
from inrc2.planner.scorer import evaluate
from inrc2.planner.statements import RuleStatement, statements_of
from inrc2.planner.static import PlanResult, plan_instance
from inrc2.weekly.parameters import Parameters


def work_rate_of(parameters: Parameters | None) -> float:
    parameters = parameters or Parameters()
    checks.instance_of(parameters, Parameters, "the parameters")
    if parameters != Parameters(work_rate=parameters.work_rate):
        warn("of the parameters, a plan uses only work_rate; the others are the weekly solver's")
    return parameters.work_rate


class PlanOptions(TypedDict, total=False):
    """The keywords that `plan` takes for both kinds of subject."""

    timeout: float | None
    seed: int
    jobs: int
    bound: bool
    parameters: Parameters | None
    stop: Callable[[], bool] | None
    on_progress: Callable[[float, float | None], object] | None


@overload
def plan(
    subject: Instance, /, *, start: Iterable[Roster] | None = None, **options: Unpack[PlanOptions]
) -> PlanResult: ...
@overload
def plan(
    subject: Ward,
    /,
    *,
    start: Grid | None = None,
    keep: bool = False,
    first: date | None = None,
    only: Iterable[str] | None = None,
    **options: Unpack[PlanOptions],
) -> WardResult: ...
def plan(
    subject: Instance | Ward,
    /,
    *,
    timeout: float | None = None,
    seed: int = 1,
    start: Iterable[Roster] | Grid | None = None,
    keep: bool = False,
    first: date | None = None,
    only: Iterable[str] | None = None,
    jobs: int = 1,
    bound: bool = False,
    parameters: Parameters | None = None,
    stop: Callable[[], bool] | None = None,
    on_progress: Callable[[float, float | None], object] | None = None,
) -> PlanResult | WardResult:
    """Roster all days at once.

    The search ends early once a lower bound shows that no roster is better.

    Parameters
    ----------
    subject
        An official instance, whose weeks are then all known, or a ward.
    timeout
        In CPU seconds, over all threads. By default, it grows with the size.
    seed
        The same seed gives the same roster, if the result is `repeatable`.
    start
        A solution to improve. The result is never worse.
    keep
        For a ward: change `start` as little as pays, at the weight of Changed cell for each cell.
    first
        For a ward: the first day of `start` that may change.
    only
        For a ward: the names of the people whose days in `start` may change.
    jobs
        The number of threads.
    bound
        Whether to spend more of the time on the lower bound.
    parameters
        Only their `work_rate` is used.
    stop
        Once this returns true, the best roster so far is returned.
    on_progress
        Gets the share done and the best cost, or None while no roster is feasible.

    Returns
    -------
    PlanResult or WardResult
        The first for an instance, and the second for a ward.

    Raises
    ------
    InputError
        If an argument is not valid, or `start` does not fit.
    """
    options = Options(timeout, seed, jobs, work_rate_of(parameters), stop, on_progress, bound=bound)
    is_limited = keep or first is not None or only is not None
    if is_limited and not (isinstance(subject, Ward) and isinstance(start, Mapping)):
        raise InputError("keep, first and only need a ward, and its roster as start")
    if isinstance(subject, Instance):
        return plan_instance(subject, options, start)  # type: ignore[arg-type]
    if not isinstance(subject, Ward):
        kind = type(subject).__name__
        raise InputError(f"only an Instance or a Ward can be planned, not a {kind}")
    ward = model_of(subject)
    if not is_limited:
        return plan_ward(ward, options, start)  # type: ignore[arg-type]
    names = None if only is None else [only] if isinstance(only, str) else list(only)
    scope = WhatMayChange(keep, day_of(ward, first) if first else 0, names)
    return plan_again(ward, start, scope, options)  # type: ignore[arg-type]


def plan_alternatives(
    ward: Ward,
    count: int = 3,
    *,
    timeout: float | None = None,
    seed: int = 1,
    parameters: Parameters | None = None,
    stop: Callable[[], bool] | None = None,
) -> list[WardResult]:
    """Plan several rosters that really differ.

    The first is the usual plan. Each further one gives more weight to one of the first's dearest
    rules. All are scored by the ward's true weights.

    Parameters
    ----------
    ward
        Its rules.
    count
        How many are wanted, up to 5.
    timeout
        In CPU seconds, for all together. By default, each gets a plan's usual time.
    seed
        Of the random numbers.
    parameters
        Only their `work_rate` is used.
    stop
        Once this returns true, the rosters so far are returned.

    Returns
    -------
    list of WardResult
        Any two differ in at least a twentieth of their cells, so there may be fewer than `count`.

    Raises
    ------
    InputError
        If an argument is not valid.
    """
    options = Options(timeout, seed, work_rate=work_rate_of(parameters), stop=stop)
    return alternatives_of(model_of(ward), count, options)


def repair(
    ward: Ward,
    roster: Grid,
    absent: str | Iterable[str] | None = None,
    first: date | None = None,
    last: date | None = None,
    *,
    timeout: float | None = None,
    seed: int = 1,
    improve: bool = False,
) -> WardResult:
    """Record an absence, and restore the hard rules with as few changes as can be.

    Parameters
    ----------
    ward
        It must have dates, if any are given here.
    roster
        For each name, each day's shift or None. A `WardRoster` can say more.
    absent
        Who is sick: a name, or several.
    first
        The absence's first day. Nothing before it changes.
    last
        Its last day, if that is not the first.
    timeout
        In CPU seconds. By default, the search is short.
    seed
        Of the random numbers.
    improve
        Whether to weigh the soft rules too, against a cost for each changed cell.

    Returns
    -------
    WardResult
        The new roster, its changes, and the ward with the absence.

    Raises
    ------
    InputError
        If a name is unknown, a date lies outside the period, or the roster does not fit.
    """
    names = [absent] if isinstance(absent, str) else list(absent or ())
    request = RepairRequest(names, first, last, improve)
    return mend(model_of(ward), roster, request, Options(timeout, seed))


def validate(ward: Ward, roster: Grid) -> Verdict:
    """Evaluate a ward's roster. People fill the skills that it gives, or else the cheapest.

    Parameters
    ----------
    ward
        Its rules.
    roster
        For each name, each day's shift or None. A `WardRoster` can say more.

    Returns
    -------
    Verdict
        The violations, and their total cost.

    Raises
    ------
    InputError
        If the roster does not fit the ward.
    """
    return evaluate(model_of(ward), roster)


def list_rules(ward: Ward) -> list[RuleStatement]:
    """Say a ward's rules back in plain sentences, as `inrc2 rules` does.

    Parameters
    ----------
    ward
        Its rules.

    Returns
    -------
    list of RuleStatement
        Each rule that is turned on, with its people and days. The hard ones come first.
    """
    return statements_of(model_of(ward))
