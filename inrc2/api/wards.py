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
    """Rosters all days at once, in `timeout` CPU seconds over all `jobs` threads.

    The result is never worse than `start`. Once `stop()` is true, the best so far is returned.
    `on_progress` gets the share done and the best cost, or None while no roster is feasible.
    It ends early once a lower bound shows that no roster is better; `bound` spends more on that.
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
    """Records `absent` as sick from `first` to `last`, and restores the hard rules.

    Nothing before `first` changes. Without `last`, the absence is one day. With `improve`, the soft
    rules are weighed too, against a cost for each changed cell.
    """
    names = [absent] if isinstance(absent, str) else list(absent or ())
    request = RepairRequest(names, first, last, improve)
    return mend(model_of(ward), roster, request, Options(timeout, seed))


def validate(ward: Ward, roster: Grid) -> Verdict:
    """Scores a roster: for each name, each day's shift or None. People fill the best skills."""
    return evaluate(model_of(ward), roster)
