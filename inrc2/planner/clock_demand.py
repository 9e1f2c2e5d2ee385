"""Demand by the time of day, cut into *stretches*: times in which the same shifts are on duty."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from inrc2.planner.clock import DAY, Span
from inrc2.planner.model import WardModel
from inrc2.planner.rules.cover import ANYONE, CoverKey, Need

DayShift = tuple[int, str]


class ClockNeed(NamedTuple):
    """One row of Demand on one day. It holds alone, at each moment."""

    day: int
    times: Span  # By the clock.
    skill: str
    need: Need


class Stretch(NamedTuple):
    day: int
    times: Span  # By the clock, after that day's midnight.
    skill: str
    need: Need
    shifts: frozenset[DayShift]  # Those that count, and are on duty.
    row: ClockNeed | None = None  # None where it is about extra staff.


def stretches_of(ward: WardModel, row: ClockNeed) -> Iterator[Stretch]:
    """Each period judges those that its own shifts can cover, whichever day's row they are of."""
    need = row.need._replace(over=0)
    for times, shifts in _cut(ward, row.day, row.times):
        if any(0 <= day < ward.days for day, _ in shifts) or (
            not shifts and 0 <= row.day < ward.days
        ):
            yield Stretch(row.day, times, row.skill, need, shifts, row)


def later_stretches_of(ward: WardModel, row: ClockNeed) -> Iterator[Stretch]:
    """Those with a minimum that shifts after the period can cover."""
    for times, shifts in _cut(ward, row.day, row.times) if row.need.minimum else ():
        if any(day >= ward.days for day, _ in shifts):
            yield Stretch(row.day, times, row.skill, row.need, shifts, row)


def shifts_by_the_clock(ward: WardModel, rows: Iterable[ClockNeed]) -> frozenset[DayShift]:
    """Those that are on duty while some row holds."""
    return frozenset(
        shift for row in rows for _, shifts in _cut(ward, row.day, row.times) for shift in shifts
    )


class WantedStaff:
    """How many are wanted at each moment, by all rows together. More than that are extra."""

    def __init__(
        self, ward: WardModel, rows: Sequence[ClockNeed], needs: Mapping[CoverKey, Need]
    ) -> None:
        self.shifts = shifts_by_the_clock(ward, rows)
        self._ward = ward
        self._rows = defaultdict(list)  # By day: those that may hold on it.
        for row in rows:
            for day in range(row.day, row.day + 2):
                shift = (row.day - day) * DAY
                self._rows[day].append((Span(row.times.start + shift, row.times.end + shift), row))
        self._by_shift: dict[DayShift, int] = defaultdict(int)
        for (day, name, _), need in needs.items():
            self._by_shift[day, name] += need.ideal

    def stretches(self, extra_weight: float) -> Iterator[Stretch]:
        for day, times, shifts, by_skill in self._moments():
            ideal = max(sum(by_skill.values()), sum(self._by_shift[shift] for shift in shifts))
            yield Stretch(day, times, ANYONE, Need(0, ideal, None, 0, extra_weight), shifts)

    def expected_cover(self) -> dict[CoverKey, float]:
        """For fair shares: each moment's people, split evenly among the shifts on duty."""
        cover: dict[CoverKey, float] = defaultdict(float)
        for _, times, shifts, by_skill in self._moments():
            wanted = sum(by_skill.values())
            unmet = max(wanted - sum(self._by_shift[shift] for shift in shifts), 0)
            for day, name in shifts if unmet else ():
                length = sum(part.length for part in self._ward.shifts[name].duty)
                share = unmet / wanted / len(shifts) * times.length / length
                for skill, people in by_skill.items() if 0 <= day < self._ward.days else ():
                    cover[day, name, skill] += people * share
        return cover

    def _moments(self) -> Iterator[tuple[int, Span, frozenset[DayShift], dict[str, int]]]:
        for day in range(self._ward.days + 1):
            ends = [end for times, _ in self._rows[day] for end in times]
            for times, on_duty in _cut(self._ward, day, Span(0, DAY), ends):
                shifts = on_duty & self.shifts
                if any(0 <= shift_day < self._ward.days for shift_day, _ in shifts):
                    yield day, times, shifts, self._by_skill(day, times)

    def _by_skill(self, day: int, times: Span) -> dict[str, int]:
        """Those with a skill count as anyone too."""
        wanted = {ANYONE: 0}
        for span, row in self._rows[day]:
            if span.overlap(times):
                wanted[row.skill] = max(wanted.get(row.skill, 0), row.need.ideal)
        skilled = sum(wanted.values()) - wanted[ANYONE]
        return wanted | {ANYONE: max(wanted[ANYONE] - skilled, 0)}


def _cut(
    ward: WardModel, day: int, times: Span, further_cuts: Iterable[int] = ()
) -> Iterator[tuple[Span, frozenset[DayShift]]]:
    """Nobody on a shift that is only given when asked, such as a study day, is on duty."""
    duties = [
        ((day + ahead, name), Span(part.start + ahead * DAY, part.end + ahead * DAY))
        for ahead in (-1, 0, 1)
        for name, shift in ward.shifts.items()
        for part in shift.duty
        if not shift.on_request
    ]
    cuts = {*further_cuts, *(end for _, span in duties for end in span)}
    inside = sorted(cut for cut in cuts if times.start < cut < times.end)
    for ends in pairwise([times.start, *inside, times.end]):
        part = Span(*ends)
        if ward.clock.real(day, part).length:  # Else the clocks skip it.
            yield part, frozenset(shift for shift, span in duties if span.overlap(part))
