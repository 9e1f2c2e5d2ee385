"""The machine that counts a person's weekends. It is the first factor of every automaton."""

from dataclasses import dataclass
from typing import NamedTuple

from inrc2.horizon.automata import DAILY, Transition
from inrc2.planner.model import Person, Value, Values, WardModel


class _CountingDay(NamedTuple):
    """A day on which a weekend may be counted."""

    days_before: int  # Of that weekend.
    # The past may have counted it. So it counts today only if this is its first day worked.
    is_begun: bool


@dataclass(frozen=True)
class WeekendCounter:
    """Counts each weekend on its last day. The state is the free days since the last shift."""

    kinds: tuple[_CountingDay | None, ...]
    work: Values
    most: int  # No more free days than these are told apart.
    cycle = DAILY

    def start(self, person: Person) -> int:
        worked = (free for free in range(self.most) if person.past.on(-1 - free) in self.work)
        return next(worked, self.most)

    def transition(self, free_days: int, day: _CountingDay | None, value: Value) -> Transition:
        works = value in self.work
        following = 0 if works else min(free_days + 1, self.most)
        if day is None:
            return Transition(following)
        has_worked = free_days < day.days_before
        counts = works and not has_worked if day.is_begun else works or has_worked
        return Transition(following, 0, int(counts))


def weekend_counter(ward: WardModel) -> WeekendCounter:
    calendar = ward.calendar
    weekend = ward.week.weekend
    kinds: list[_CountingDay | None] = [None] * ward.days
    for days in calendar.weekends:
        is_begun = days.start not in calendar.weekend_starts
        for day in days if is_begun else days[-1:]:
            kinds[day] = _CountingDay(weekend.index(calendar.weekday(day)), is_begun)
    return WeekendCounter(tuple(kinds), ward.work, len(weekend) - 1)
