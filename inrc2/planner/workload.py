"""How much of a full period each person stands for: their contract's size, and their presence."""

from itertools import groupby
from statistics import fmean

from inrc2.planner.model import Person, WardModel


def present_share(
    ward: WardModel,
    person: Person,
    window: range | None = None,
    during: frozenset[int] | None = None,
) -> float:
    """The share of the period's work, or of a window's, that leave has not taken.

    Days outside `during` count as if the person were not employed on them.
    """
    days = window or range(ward.days)
    absences = person.leave, person.past.leave, person.future.leave, person.unemployed
    if during is None and not person.part_leave_minutes and not any(absences):
        return 1
    outside = {
        day
        for day in days
        if day in person.unemployed or (during is not None and day not in during)
    }
    return max(1 - (len(outside) + _days_of_leave(ward, person, days, outside)) / len(days), 0)


def _days_of_leave(ward: WardModel, person: Person, window: range, outside: set[int]) -> float:
    """A stretch of leave is worth its days, or else its weekdays. Those of one week are a week."""

    def is_usual_leave(day: int) -> bool:
        has_own_worth = day in person.leave_minutes and person.post_on(day).workload
        return person.is_on_leave(day) and day not in outside and not has_own_worth

    credited = 0.0
    for usual, stretch in groupby(window, is_usual_leave):
        days = [day for day in stretch if day not in outside]
        if usual:
            weekdays = sum(not ward.calendar.is_weekend(day) for day in days)
            credited += max(len(days), weekdays * 7 / len(ward.week.weekdays))
            continue
        for day in days:
            worths = person.leave_minutes if person.is_on_leave(day) else person.part_leave_minutes
            if day in worths and (workload := person.post_on(day).workload):
                credited += worths[day] / workload * ward.days
    return credited


def size_of(ward: WardModel, person: Person) -> float:
    """Their contract against the ward's mean. One that sets no workload counts as average."""
    return person.workload / ward.derived(_mean_workload) if person.workload else 1.0


def _mean_workload(ward: WardModel) -> float:
    return fmean(person.workload for person in ward.people.values() if person.workload)
