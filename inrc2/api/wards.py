"""The public `Ward`, and what a program can do with one. The work is done in `planner/`."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, overload

from inrc2.errors import InputError, warn
from inrc2.official.model import Instance, Roster, checks
from inrc2.planner.foresight import PlanResult, plan_instance
from inrc2.planner.model import Grid, WardModel
from inrc2.planner.planning import Change, Outcome, plan_ward
from inrc2.planner.repair import Request, mend
from inrc2.planner.running import Options
from inrc2.planner.scorer import judge
from inrc2.planner.verdict import Verdict
from inrc2.weekly.parameters import Parameters


@dataclass(frozen=True)
class Ward:
    """Staff, shifts, demand, wishes and rules for one period, as `read_ward` returns them."""

    name: str
    days: int
    first_day: date | None  # Without one, the period starts on a Monday.
    _model: WardModel = field(repr=False)

    @property
    def staff(self) -> tuple[str, ...]:
        return tuple(self._model.people)


@dataclass(frozen=True)
class WardResult:
    """A ward's roster, and the scorer's verdict on it.

    `roster` gives each name a shift or None for each day. After a repair, `ward` has the absence.
    """

    ward: Ward
    roster: dict[str, list[str | None]]
    score: Verdict
    changes: tuple[Change, ...] = ()
    repeatable: bool = True
    interrupted: bool = False
    trace: list[tuple[float, float]] = field(default_factory=list, repr=False)
    lower_bound: float | None = None  # No feasible roster costs less. Only a feasible plan has it.


def public_ward(model: WardModel) -> Ward:
    return Ward(model.name, model.days, model.first_day, model)


def model_of(ward: Ward) -> WardModel:
    """The one door from the public class to the model. A caller may have replaced its fields."""
    checks.instance_of(ward, Ward, "the ward")
    model = ward._model  # noqa: SLF001
    if public_ward(model) == ward:
        return model
    return replace(model, name=ward.name, days=ward.days, first_day=ward.first_day)


def public_result(outcome: Outcome) -> WardResult:
    return WardResult(
        public_ward(outcome.ward),
        outcome.roster,
        outcome.verdict,
        outcome.changes,
        outcome.repeatable,
        outcome.interrupted,
        outcome.trace,
        outcome.lower_bound,
    )


def outcome_of(result: WardResult) -> Outcome:
    checks.instance_of(result, WardResult, "the result")
    ward = model_of(result.ward)
    return Outcome(ward, result.roster, result.score, result.changes, trace=result.trace)


def work_rate_of(parameters: Parameters | None) -> float:
    parameters = parameters or Parameters()
    checks.instance_of(parameters, Parameters, "the parameters")
    if parameters != Parameters(work_rate=parameters.work_rate):
        warn("of the parameters, a plan uses only work_rate; the others are the weekly solver's")
    return parameters.work_rate


@overload
def plan(subject: Instance, /, **options: Any) -> PlanResult: ...
@overload
def plan(subject: Ward, /, **options: Any) -> WardResult: ...
def plan(  # type: ignore[misc]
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
    return public_result(plan_ward(model_of(subject), options, start))  # type: ignore[arg-type]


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
    """Records `absent` as sick from `first` to `last`, and restores the binding rules.

    Nothing before `first` changes. Without `last`, the absence is one day. With `improve`, the soft
    rules are weighed too, against a cost for each changed cell.
    """
    names = [absent] if isinstance(absent, str) else list(absent or ())
    request = Request(names, first, last, improve)
    return public_result(mend(model_of(ward), roster, request, Options(timeout, seed)))


def validate(ward: Ward, roster: Grid) -> Verdict:
    """Scores a roster: for each name, each day's shift or None. People fill the best skills."""
    return judge(model_of(ward), roster)
