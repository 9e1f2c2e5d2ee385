"""Rules that keep one person's total within limits."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from math import ceil, floor, inf

import numpy as np

from inrc2.planner.compiling.running_total import LONGEST_PERIOD, RunningTotal, TotalLimit
from inrc2.planner.compiling.tables import ScheduleTables, violation_cost, violation_costs
from inrc2.planner.compiling.window_sums import WindowBound, window_counter
from inrc2.planner.days import PersonDays
from inrc2.planner.evaluation import Breach
from inrc2.planner.growth import Growth
from inrc2.planner.model import MUST, OFF, Person, WardModel
from inrc2.planner.rules.base import WHOLE_PERIOD, PersonalRule, one_day
from inrc2.planner.rules.measures import LIMIT_RANK, Measure, hours_paid
from inrc2.planner.rules.rests import TimeOffDuty
from inrc2.planner.workload import present_share

_ROUNDING = 1e-6
_FEW_STEPS = (
    5  # A limit on some days that is no higher may join the automaton, and spare the lanes.
)


@dataclass(frozen=True, kw_only=True)
class Limit(PersonalRule):
    """None sets no limit."""

    measure: Measure
    low: int | None = None
    high: int | None = None
    lowered: bool = False  # Leave lowers the upper limit too.
    carried: int = 0  # What an official history has counted already.
    growth: Growth = Growth.LINEAR

    @cached_property
    def counted(self) -> Measure:
        return self.measure.only_during(self.during)

    def limits(self, ward: WardModel, person: Person) -> tuple[int | None, int | None]:
        low, high = self.low, self.high
        if low is not None:
            low = lowered_minimum(ward, person, self.measure, low, range(ward.days), self.during)
        if high is not None and self.lowered:
            # A weekday of leave may be worth more than a seventh of a week, but takes no more.
            present = sum(self.applies_on(day) for day in set(range(ward.days)) - person.leave)
            share = max(present_share(ward, person, during=self.during), present / ward.days)
            high = ceil(high * share - _ROUNDING)
        return low, high

    def evaluate(self, days: PersonDays) -> Iterator[Breach]:
        measure, unit = self.counted, self.measure.unit
        total = self.carried + measure.total(days, range(days.ward.days))
        low, high = self.limits(days.ward, days.person)
        if low is not None and total < low:
            reason = f"{measure.describe(total)}; at least {round(low / unit, 2):g} wanted"
            yield self.violation(days, self.growth.of((low - total) / unit), reason, WHOLE_PERIOD)
        if high is not None and total > high:
            reason = f"{measure.describe(total)}; at most {round(high / unit, 2):g} wanted"
            yield self.violation(days, self.growth.of((total - high) / unit), reason, WHOLE_PERIOD)

    def compile(self, tables: ScheduleTables) -> None:
        measure = self.counted
        low, high = self.limits(tables.ward, tables.person)
        counts_days = not (measure.in_minutes or measure.units or measure.weekend)
        if high == 0 and counts_days and not self.carried and self.growth is Growth.LINEAR:
            # Each such day is a violation of its own, so nothing needs counting.
            tables.cost += violation_cost(self.weight) * measure.amounts(
                tables, range(tables.ward.days)
            )
            for day in tables.days_ahead if self.weight == MUST and tables.extra_days else ():
                tables.bar_ahead(day, measure.amounts(tables, one_day(day))[0] > 0)
            return
        if not low and (high is None or self._is_out_of_reach(tables, high)):
            return
        totals = self.carried + measure.possible_totals(tables.ward)
        beyond = np.maximum((low or 0) - totals, 0)
        if high is not None:
            beyond += np.maximum(totals - high, 0)
        rank = LIMIT_RANK, inf if high is None else high, measure.noun  # The tightest first.
        cost = violation_costs(self.weight, self.growth.of_each(beyond / measure.unit))
        is_on_some_days = self.measure.days is not None and not (measure.weekend or measure.between)
        bound = TotalLimit(low or high or 0, not low, self.weight, self.growth, measure.unit)
        is_small = bound.limit <= _FEW_STEPS * measure.step(tables.ward)
        has_both_limits = bool(low) and high is not None
        if not is_on_some_days:
            measure.add_cost(tables, cost, rank)
        elif has_both_limits or not is_small or tables.ward.days > LONGEST_PERIOD:
            measure.add_counter(tables, cost, rank)
        else:
            machine = tables.ward.derived(_running_total, measure, bound)
            fallback = partial(measure.add_counter, tables, cost, rank)
            tables.add_machine(self, machine, (None, 0), fallback=fallback)

    def ceiling(self, ward: WardModel, person: Person) -> tuple[Measure, float] | None:
        high = self.limits(ward, person)[1]
        return None if high is None else (self.counted, high)

    def calls_for(self, ward: WardModel, kind: str) -> float:
        return days_called_for(self.measure, self.low, self.high, kind)

    def _is_out_of_reach(self, tables: ScheduleTables, high: int) -> bool:
        """Whether a hard limit on hours already keeps one shift within this cap."""
        ward, measure = tables.ward, self.counted
        if measure.shift is None or measure.days is not None:
            return False
        length = ward.shifts[measure.shift].minutes
        for other in limits_on(ward, tables.person, hours_paid(ward)):
            most = other.limits(ward, tables.person)[1]
            if other.weight == MUST and most is not None and length and most // length <= high:
                return True
        return False


def _running_total(ward: WardModel, measure: Measure, bound: TotalLimit) -> RunningTotal:
    period = range(ward.days)
    counter = window_counter(ward, measure.tally(ward), WindowBound(period, bound.limit))
    most_on = [measure.top(ward) * measure.counts_on(ward, day) for day in period]
    return RunningTotal(counter, most_on, bound)


def days_called_for(measure: Measure, low: int | None, high: int | None, kind: str) -> float:
    """In one window. Hours that are due call for no day off."""
    if measure.in_minutes or (kind in measure.values) == (OFF in measure.values):
        return 0
    if kind in measure.values:
        return low or 0
    return 0 if high is None else inf


def lowered_minimum(
    ward: WardModel,
    person: Person,
    measure: Measure,
    low: int,
    window: range,
    during: frozenset[int] | None = None,
) -> int:
    """Absence lowers a minimum by its share of the days that count, unless it counts itself.

    So do the days outside `during`, on which the rule does not apply.
    """
    counted_days = [day for day in window if measure.counts_on(ward, day)]
    if not counted_days:
        return 0
    if isinstance(measure, TimeOffDuty):
        return low
    applying = [day for day in counted_days if during is None or day in during]
    if measure.values & ward.leave_values:
        return low * len(applying) // len(counted_days)
    if measure.days is None and not measure.weekend:
        return floor(low * present_share(ward, person, window, during) + _ROUNDING)
    present = sum(not person.is_on_leave(day) for day in applying)
    return low * present // len(counted_days)


def limits_on(ward: WardModel, person: Person, measure: Measure) -> list[Limit]:
    """A person's limits on one measure over the whole period."""
    return [rule for rule in ward.rules_of(person.name, Limit) if rule.counted == measure]


def tightest(ward: WardModel, person: Person, measure: Measure) -> tuple[int | None, int | None]:
    """The highest of a person's lower limits on a measure, and the lowest of the upper ones."""
    limits = [rule.limits(ward, person) for rule in limits_on(ward, person, measure)]
    lows = [low for low, _ in limits if low is not None]
    highs = [high for _, high in limits if high is not None]
    return max(lows, default=None), min(highs, default=None)
