"""The most of a total that a person's own rules leave them. It errs on the high side."""

from collections import defaultdict
from math import inf

from inrc2.planner.model import MUST, Person, Value, WardModel
from inrc2.planner.rules.base import PersonalRule
from inrc2.planner.rules.measures import Measure


def open_shifts(ward: WardModel, name: str) -> dict[Value, frozenset[int]]:
    """By shift: the days on which the person may work it, if there are any."""
    person = ward.people[name]
    barred = defaultdict(set)
    for rule in _own_rules(ward, person):
        for day, shift in rule.rules_out(ward, person):
            barred[shift].add(day)
        measure, most = rule.ceiling(ward, person) or (None, inf)
        if measure and most == 0:
            for shift in measure.values:
                counting = (day for day in range(ward.days) if measure.counts_on(ward, day))
                barred[shift] |= {day for day in counting if measure.worth(ward, shift, day)}
    days = {shift: frozenset(range(ward.days)) - barred[shift] for shift in ward.shifts}
    return {shift: open_days for shift, open_days in days.items() if open_days}


def own_weekends(ward: WardModel) -> list[range]:
    """Those who work the end of a weekend mostly began it, so one that the past began is its."""
    calendar = ward.calendar
    return [days for days in calendar.weekends if days.start in calendar.weekend_starts]


def most_of(ward: WardModel, person: Person, measure: Measure, hard_only: bool = False) -> float:
    shifts = ward.derived(open_shifts, person.name)
    counted = {shift: days for shift, days in shifts.items() if shift in measure.values}
    ceilings = ward.derived(_ceilings, person.name, hard_only)
    days = {day for day in set().union(*counted.values()) if measure.counts_on(ward, day)}
    if measure.weekend:
        most: float = sum(not days.isdisjoint(weekend) for weekend in own_weekends(ward))
        return min([most, *(high for capped, high in ceilings if capped.weekend)])

    def most_with(some: list[Value]) -> float:
        """From these shifts together."""
        most: float = len(days) * max(measure.worth(ward, shift) for shift in some)
        for capped, high in ceilings:
            all_days = capped.days is None or capped.days == measure.days
            worths = [capped.worth(ward, shift) for shift in some]
            if all_days and not capped.weekend and all(worths):
                rates = (
                    measure.worth(ward, s) / worth for s, worth in zip(some, worths, strict=True)
                )
                most = min(most, high * max(rates))
        return most

    if not counted:
        return 0
    return min(most_with(list(counted)), sum(most_with([shift]) for shift in counted))


def _ceilings(ward: WardModel, name: str, hard_only: bool) -> list[tuple[Measure, float]]:
    person = ward.people[name]
    rules = [rule for rule in _own_rules(ward, person) if rule.weight == MUST or not hard_only]
    return list(filter(None, (rule.ceiling(ward, person) for rule in rules)))


def _own_rules(ward: WardModel, person: Person) -> list[PersonalRule]:
    return [rule for rule in ward.rules_of(person.name, PersonalRule) if rule.weight]
