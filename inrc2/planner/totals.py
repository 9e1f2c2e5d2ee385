"""What a person works and what their rules ask, side by side, as the reports and `next` need it."""

from dataclasses import dataclass

from inrc2.planner.days import PersonDays
from inrc2.planner.model import Person, WardModel
from inrc2.planner.rules import measures
from inrc2.planner.rules.cell import open_wishes
from inrc2.planner.rules.count import tightest
from inrc2.planner.rules.share import FairShare, HoursTarget


@dataclass(frozen=True)
class Totals:
    """Shifts missed through sickness count."""

    shifts: int
    minutes: int
    nights: int
    weekends: int
    refused: int  # Of the wishes that are not hard.
    wishes: int


@dataclass(frozen=True)
class Targets:
    """After leave and the balances. None where no rule sets one."""

    minutes: float | None
    minute_limits: tuple[int | None, int | None]
    shift_limits: tuple[int | None, int | None]
    max_weekends: int | None
    nights: float | None  # The fair shares.
    weekends: float | None


def totals_of(days: PersonDays) -> Totals:
    ward, person = days.ward, days.person
    period = range(ward.days)
    wishes = open_wishes(ward, person)
    return Totals(
        shifts=measures.shifts_worked(ward).total(days, period),
        minutes=measures.hours_paid(ward).total(days, period),
        nights=measures.nights_worked(ward).total(days, period),
        weekends=measures.weekends_worked(ward).total(days, period),
        refused=sum(bool(wish.refused_on(days)) for wish in wishes),
        wishes=len(wishes),
    )


def targets_of(ward: WardModel, person: Person) -> Targets:
    hours = [rule.target(ward, person) for rule in ward.rules_of(person.name, HoursTarget)]
    shares = {
        rule.measure: rule.share(ward, person) for rule in ward.rules_of(person.name, FairShare)
    }
    return Targets(
        minutes=hours[0] if hours else None,
        minute_limits=tightest(ward, person, measures.hours_paid(ward)),
        shift_limits=tightest(ward, person, measures.shifts_worked(ward)),
        max_weekends=tightest(ward, person, measures.weekends_worked(ward))[1],
        nights=shares.get(measures.nights_worked(ward)),
        weekends=shares.get(measures.weekends_worked(ward)),
    )
