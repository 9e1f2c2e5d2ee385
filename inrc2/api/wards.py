"""What a program can do with a ward. The work is done in `planner/`."""

from collections.abc import Callable, Iterable
from datetime import date
from typing import TypedDict, Unpack, overload

from inrc2.errors import InputError, warn
from inrc2.official.model import Instance, Roster, checks
from inrc2.planner.evaluation import Verdict
from inrc2.planner.model import Grid
from inrc2.planner.planning import plan_ward
from inrc2.planner.repair import RepairRequest, mend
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
    subject: Ward, /, *, start: Grid | None = None, **options: Unpack[PlanOptions]
) -> WardResult: ...
def plan(
    subject: Instance | Ward,
    /,
    *,
    timeout: float | None = None,
    seed: int = 1,
    start: Iterable[Roster] | Grid | None = None,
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
    if isinstance(subject, Instance):
        return plan_instance(subject, options, start)  # type: ignore[arg-type]
    if not isinstance(subject, Ward):
        kind = type(subject).__name__
        raise InputError(f"only an Instance or a Ward can be planned, not a {kind}")
    return plan_ward(model_of(subject), options, start)  # type: ignore[arg-type]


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
