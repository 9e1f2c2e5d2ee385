"""The public `Ward`, and the result of planning or repairing one."""

from dataclasses import dataclass, field, replace
from datetime import date

from inrc2.official.model import checks
from inrc2.planner.evaluation import Verdict
from inrc2.planner.model import WardModel
from inrc2.planner.ward_roster import WardRoster


@dataclass(frozen=True)
class Ward:
    """Staff, shifts, demand, wishes and rules for one period, as `read_ward` returns them.

    Attributes
    ----------
    name
        The ward's name, or else that of its file.
    days
        The length of the period.
    first_day
        The period's first date. Without one, the period starts on a Monday.
    """

    name: str
    days: int
    first_day: date | None
    _model: WardModel = field(repr=False)

    @property
    def staff(self) -> tuple[str, ...]:
        """Everyone's name, in the order of the file."""
        return tuple(self._model.people)


@dataclass(frozen=True)
class Change:
    """One cell that a repair changed.

    Attributes
    ----------
    person
        Whose day it is.
    day
        Counted from 0, the period's first.
    before, after
        The shift's name, or None for a day off.
    day_off_before, day_off_after
        The kind of day off, or None.
    skill_before, skill_after
        The skill filled, or None where the person had no choice of several.
    """

    person: str
    day: int
    before: str | None
    after: str | None
    day_off_before: str | None = None
    day_off_after: str | None = None
    skill_before: str | None = None
    skill_after: str | None = None


@dataclass(frozen=True)
class WardResult:
    """A ward's roster, and its evaluation.

    Attributes
    ----------
    ward
        The ward. After a repair, it includes the absence.
    roster
        For each name, each day's shift or None. It also has the `days_off` and the `skills`.
    score
        The rules that the roster breaks, and its cost.
    changes
        The cells that a repair changed.
    repeatable
        False if the time limit or an interruption ended the search before its work limit.
    interrupted
        Whether `stop` ended the search.
    trace
        The share of the work and the best cost, at each improvement.
    lower_bound
        No feasible roster costs less. Only a feasible plan has one.
    """

    ward: Ward
    roster: WardRoster
    score: Verdict
    changes: tuple[Change, ...] = ()
    repeatable: bool = True
    interrupted: bool = False
    trace: list[tuple[float, float]] = field(default_factory=list, repr=False)
    lower_bound: float | None = None


def public_ward(model: WardModel) -> Ward:
    return Ward(model.name, model.days, model.first_day, model)


def model_of(ward: Ward) -> WardModel:
    """The model behind a public ward, with any fields that a caller has replaced."""
    checks.instance_of(ward, Ward, "the ward")
    model = ward._model  # noqa: SLF001
    if public_ward(model) == ward:
        return model
    return replace(model, name=ward.name, days=ward.days, first_day=ward.first_day)
