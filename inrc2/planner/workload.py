"""How much of a full period each person stands for: their contract's size, and their presence."""

from itertools import groupby
from statistics import fmean

from inrc2.planner.model import LEAVE, Person, WardModel


def on_leave(person: Person, day: int) -> bool:
    return person.past.on(day) == LEAVE if day < 0 else day in person.leave


def present_share(ward: WardModel, person: Person, window: range | None = None) -> float:
    """The share of the period's work, or of a window's, that leave has not taken."""
    days = window or range(ward.days)
    return max(1 - _days_credited(ward, person, days) / len(days), 0)


def _days_credited(ward: WardModel, person: Person, window: range) -> float:
    """A stretch of leave is worth its days, or else its weekdays. Those of one week are a week."""

    def is_usual_leave(day: int) -> bool:
        has_own_worth = day in person.leave_minutes and person.workload
        return on_leave(person, day) and day not in person.unemployed and not has_own_worth

    credited = 0.0
    for usual, stretch in groupby(window, is_usual_leave):
        days = list(stretch)
        if usual:
            weekdays = sum(not ward.calendar.is_weekend(day) for day in days)
            credited += max(len(days), weekdays * 7 / len(ward.week.weekdays))
            continue
        for day in days:
            if day in person.unemployed:
                credited += 1
            elif day in person.leave_minutes and person.workload:
                credited += person.leave_minutes[day] / person.workload * ward.days
    return credited


def size_of(ward: WardModel, person: Person) -> float:
    """Their contract against the ward's mean. One that sets no workload counts as average."""
    return person.workload / ward.derived(_mean_workload) if person.workload else 1.0


def _mean_workload(ward: WardModel) -> float:
    return fmean(person.workload for person in ward.people.values() if person.workload)
