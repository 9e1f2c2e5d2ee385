"""Parts what a reader has found after the period from what lies inside it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from inrc2.planner.model import MUST, OFF, Future, Person, Values, WardModel
from inrc2.planner.rules.cell import Wish


def with_futures(ward: WardModel, wishes: Sequence[Wish]) -> tuple[WardModel, list[Wish]]:
    """Each person's later leave, pins and hard wishes become their `future`.

    Also returns the wishes that are about this period.
    """
    hard_wishes = defaultdict(list)
    for wish in wishes:
        if wish.weight == MUST:
            for name in wish.who:
                hard_wishes[name].append(wish)
    people = {
        name: _within_period(ward, person, _future(ward, person, hard_wishes[name]))
        for name, person in ward.people.items()
    }
    current = [wish for wish in wishes if any(day < ward.days for day in wish.refusing(ward))]
    return replace(ward, people=people), current


def _future(ward: WardModel, person: Person, hard_wishes: list[Wish]) -> Future:
    """Where they contradict each other, leave wins, and then a pin."""
    possible: dict[int, Values] = {}
    for wish in hard_wishes:
        for day, refusing in wish.refusing(ward).items():
            if left := possible.get(day, ward.values) - refusing:
                possible[day] = left
    for day, pin in person.pins.items():
        possible[day] = ward.off_values if pin == OFF else frozenset({pin})
    leave = frozenset(day for day in (*person.leave, *person.sick) if day >= ward.days)
    possible |= {day: frozenset({person.leave_value(day)}) for day in leave}
    return Future({day: possible[day] for day in sorted(possible) if day >= ward.days}, leave)


def _within_period(ward: WardModel, person: Person, future: Future) -> Person:
    period = range(ward.days)
    return replace(
        person,
        future=future,
        leave=person.leave.intersection(period),
        unemployed=person.unemployed.intersection(period),
        pins={day: pin for day, pin in person.pins.items() if day in period},
        pinned_skills={day: skill for day, skill in person.pinned_skills.items() if day in period},
        sick={day: missed for day, missed in person.sick.items() if day in period},
    )
