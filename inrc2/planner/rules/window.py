"""Rules that keep one person's total within limits in every window, such as any seven days."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial
from math import ceil

import numpy as np

from inrc2._support.arrays import Floats, Ints
from inrc2.planner.calendar import Per
from inrc2.planner.clock import DAY
from inrc2.planner.compiling.counting import add_counted
from inrc2.planner.compiling.tables import ScheduleTables, violation_costs
from inrc2.planner.compiling.tallies import LONGEST_MEMORY, Tally
from inrc2.planner.compiling.window_sums import WindowBound, WindowSumMachine, window_counter
from inrc2.planner.days import PersonDays
from inrc2.planner.evaluation import Breach
from inrc2.planner.model import MUST, UNKNOWN, Person, RuleFields, Value, Values, WardModel
from inrc2.planner.rules.base import PersonalRule
from inrc2.planner.rules.count import Limit, days_called_for, lowered_minimum
from inrc2.planner.rules.measures import Measure
from inrc2.planner.rules.rests import Rests, TimeOffDuty, rests_in
from inrc2.planner.words import hours


@dataclass(frozen=True, kw_only=True)
class WindowLimit(PersonalRule):
    """Where a window reaches past what is known, unknown days count at their most favourable."""

    measure: Measure
    per: Per
    low: int | None = None
    high: int | None = None

    @property
    def looks_back(self) -> int:
        return self.per.days + isinstance(self.measure, TimeOffDuty)

    @cached_property
    def counted(self) -> Measure:
        return self.measure.only_during(self.during)

    def bounds(self, ward: WardModel, person: Person, is_upper: bool) -> list[WindowBound]:
        """Of the windows in which the rule can be broken."""
        bounds = self._upper_bounds(ward, person) if is_upper else self._lower_bounds(ward, person)
        return [bound for bound in bounds if any(map(self.applies_on, bound.window))]

    def _upper_bounds(self, ward: WardModel, person: Person) -> Iterator[WindowBound]:
        if self.high is None:
            return
        settled = self._settled_amounts(ward, person)
        known = range(-len(person.past.days), max(settled, default=ward.days - 1) + 1)
        for window in ward.derived(_widest_windows, self.per, known):
            later = sum(amount for day, amount in settled.items() if day in window)
            yield WindowBound(window, self.high, later)

    def _settled_amounts(self, ward: WardModel, person: Person) -> dict[int, int]:
        """By day after the period: what it is sure to add, whatever the roster is."""
        measure = self.counted
        if isinstance(measure, TimeOffDuty) or not person.future.possible:
            return {}
        least = {
            day: measure.extreme(ward, possible, day, most=False)
            for day, possible in person.future.possible.items()
            if day < ward.days + self.per.days
        }
        days = PersonDays(ward, person, [None] * ward.days).assuming(least)
        return {day: amount for day in least if (amount := self._later_amount(days, day))}

    def _later_amount(self, days: PersonDays, day: int) -> int:
        ward, weekend = days.ward, self.measure.weekend
        amount = self.counted.amount_on(days, day)
        if amount and weekend and day - weekend.index(ward.calendar.weekday(day)) < ward.days:
            return 0  # A weekend that begins in the period is counted there.
        return amount

    def _lower_bounds(self, ward: WardModel, person: Person) -> Iterator[WindowBound]:
        if not self.low:
            return
        measure = self.counted
        assumed = self._most_favourable(ward, person)
        for window in ward.calendar.windows(self.per):
            low = self._minimum_in(ward, person, window)
            later = range(ward.days, window.stop)
            if measure.is_additive:
                counting = (day for day in later if measure.counts_on(ward, day))
                amount = sum(measure.worth(ward, assumed[day], day) for day in counting)
                yield WindowBound(window, low, amount)
            else:
                yield WindowBound(window, low, later_values=tuple(assumed[day] for day in later))

    def _minimum_in(self, ward: WardModel, person: Person, window: range) -> int:
        low = lowered_minimum(ward, person, self.measure, self.low or 0, window, self.during)
        if isinstance(self.measure, Rests) and low > 1:
            # Unknown days are taken to be free, but shifts on them could cut one rest into several.
            known = range(-len(person.past.days), ward.days)
            unknown_minutes = DAY * sum(day not in known for day in window)
            return max(low - unknown_minutes // self.measure.length, 1)
        return low

    def _most_favourable(self, ward: WardModel, person: Person) -> dict[int, Value]:
        """For a lower limit: the values of the unknown past, and of the days after the period."""
        before = range(-self.per.days, -len(person.past.days))
        possible = dict.fromkeys(before, ward.values)
        for day in range(ward.days, ward.days + self.per.days):
            possible[day] = ward.possible_after(person, day)
        return {
            day: ward.derived(_most_of, self.measure, values, day)
            for day, values in possible.items()
        }

    def evaluate(self, days: PersonDays) -> Iterator[Breach]:
        violations = [*self._shortfalls(days), *self._excesses(days)]
        return iter(sorted(violations, key=lambda found: (found.days.start, found.days.stop)))

    def _shortfalls(self, days: PersonDays) -> Iterator[Breach]:
        ward, person = days.ward, days.person
        if not (bounds := self.bounds(ward, person, is_upper=False)):
            return
        at_best = days.assuming(self._most_favourable(ward, person))
        totals = self.counted.totals(at_best, [bound.window for bound in bounds])
        for (window, low, *_), total in zip(bounds, totals, strict=True):
            if total < low:
                has = self._has(days, total, window)
                if window.stop > ward.days or window.start < -len(person.past.days):
                    has += " at best"
                if isinstance(self.measure, Rests) and not total:
                    has += f", as the longest is {hours(max(rests_in(at_best, window)))}"
                reason = f"{has}; at least {round(low / self.measure.unit, 2):g} wanted"
                amount = (low - total) / self.measure.unit
                yield self.violation(days, amount, reason, _inside(ward, window))

    def _excesses(self, days: PersonDays) -> Iterator[Breach]:
        ward, measure = days.ward, self.counted
        if not (bounds := self.bounds(ward, days.person, is_upper=True)):
            return
        known_since = -len(days.person.past.days)
        starts = [max(bound.window.start, known_since) for bound in bounds]
        stops = [min(bound.window.stop, ward.days) for bound in bounds]
        so_far = measure.totals(days, list(map(range, starts, stops)))
        past = measure.totals(days, [range(min(start, 0), 0) for start in starts])
        for index, (window, high, later, _) in enumerate(bounds):
            total = so_far[index] + later
            # The past has paid for its own days, and the next period will for its own.
            if (excess := min(total - high, so_far[index] - past[index])) > 0:
                has = self._has(days, total, window)
                if later:
                    has += ", with what is settled after the period"
                reason = f"{has}; at most {round(high / measure.unit, 2):g} wanted"
                yield self.violation(days, excess / measure.unit, reason, _inside(ward, window))

    def _has(self, days: PersonDays, total: int, window: range) -> str:
        has = f"{self.measure.describe(total)} in {self.per.describe()}"
        first_known = max(window.start, -len(days.person.past.days))
        if first_known < 0:
            has += f" from {days.ward.calendar.day_name(first_known)}"
        return has

    def compile(self, tables: ScheduleTables) -> None:
        """Into the automaton while that stays small. Else each window is a side constraint."""
        ward = tables.ward
        for is_upper in (False, True):
            if not (bounds := tuple(self.bounds(ward, tables.person, is_upper))):
                continue
            machine = ward.derived(_machine, replace(self, who=frozenset()), is_upper, bounds)
            past_sums, memory = self._in_past(tables, is_upper)
            start = machine.start(past_sums, memory)
            dualise = partial(self._dualise, tables, is_upper, bounds, past_sums, memory)
            tables.add_machine(self, machine, start, bars=True, fallback=dualise)

    def ceiling(self, ward: WardModel, person: Person) -> tuple[Measure, float] | None:
        """Over many periods, on average."""
        if self.high is None or isinstance(self.measure, TimeOffDuty):
            return None
        return self.counted, self.high * ward.days / (self.per.days or ward.days)

    def calls_for(self, ward: WardModel, kind: str) -> float:
        apart = ceil(len(ward.calendar.windows(self.per)) / self.per.length)
        return apart * days_called_for(self.measure, self.low, self.high, kind)

    def _in_past(self, tables: ScheduleTables, is_upper: bool) -> tuple[dict[range, int], Hashable]:
        """What each window that has begun holds on the first morning, and the tally's memory."""
        ward, past = tables.ward, tables.person.past
        tally = ward.derived(_tally, self.counted)
        assumed = {} if is_upper else self._most_favourable(ward, tables.person)
        # An upper limit's windows begin where the known days do.
        since = -len(past.days) if is_upper else -self.per.days
        memory = tally.start
        days = {}  # By day: the morning's memory, the facts and the value.
        for day in range(since - LONGEST_MEMORY, 0):
            value, facts = assumed.get(day, past.on(day)), tally.facts(day)
            days[day] = memory, facts, value
            memory = tally.remembered(memory, facts, value)
            if is_upper and value == UNKNOWN and isinstance(self.measure, Rests):
                memory = 0

        @cache
        def total_from(first: int) -> int:
            counted = range(first, 0)
            return sum(tally.amount(*days[day], tally.elapsed(counted, day)) for day in counted)

        begun = (window for window in ward.calendar.windows(self.per) if window.start < 0)
        return {window: total_from(max(window.start, since)) for window in begun}, memory

    def _dualise(
        self,
        tables: ScheduleTables,
        is_upper: bool,
        bounds: tuple[WindowBound, ...],
        past_sums: dict[range, int],
        memory: Hashable,
    ) -> None:
        ward, measure = tables.ward, self.counted
        tally = ward.derived(_tally, measure)
        totals = measure.possible_totals(ward, self.per.days)

        def cost_of(left: int, totals: Ints | Floats) -> Floats:
            beyond = totals - left if is_upper else left - totals
            return violation_costs(self.weight, np.maximum(beyond, 0) / measure.unit)

        costs = cache(partial(cost_of, totals=totals))
        for bound in bounds:
            left = max(bound.limit - bound.later - past_sums.get(bound.window, 0), 0)
            if measure.is_additive:
                days = _inside(ward, bound.window)
                tables.add_side_constraint(measure.amounts(tables, days), costs(left), days.start)
            else:
                counter = ward.derived(window_counter, tally, bound)
                start = tally.start if counter.first_day else memory
                add_counted(tables, self, counter, start, counter.first_day, partial(cost_of, left))
        if self.weight != MUST or not measure.is_additive:
            return
        if not is_upper and tables.dead_end_cost:
            self._keep_pace(tables, bounds)
        if is_upper and tables.extra_days:
            self._hold_on_extra_days(tables, past_sums)

    def _hold_on_extra_days(self, tables: ScheduleTables, past_sums: dict[range, int]) -> None:
        ward, measure = tables.ward, self.counted
        totals = measure.possible_totals(ward, self.per.days)
        for window in ward.calendar.windows(self.per, tables.extra_days):
            days = range(max(window.start, 0), min(window.stop, ward.days + tables.extra_days))
            if days.stop > ward.days and (window.stop == days.stop or self.per.unit != "day"):
                beyond = np.maximum(totals + past_sums.get(window, 0) - (self.high or 0), 0)
                cost = tables.dead_end_cost * (beyond > 0) * (1 + beyond / measure.top(ward))
                amounts = measure.amounts(tables, days)
                tables.add_side_constraint(amounts, cost, days.start, is_advice=True)

    def _keep_pace(self, tables: ScheduleTables, bounds: tuple[WindowBound, ...]) -> None:
        """A window that the period's end cuts should leave no more than twice its pace to do."""
        ward, measure = tables.ward, self.counted
        totals = measure.possible_totals(ward, self.per.days)
        for window, low, *_ in bounds:
            if window.start < 0 or window.stop <= ward.days:
                continue
            days = _inside(ward, window)
            days_left = window.stop - ward.days
            due = low - 2 * low * days_left // len(window)
            cost = tables.dead_end_cost * np.maximum(due - totals, 0) / max(measure.top(ward), 1)
            tables.add_side_constraint(
                measure.amounts(tables, days), cost, days.start, is_advice=True
            )


def limit_on(
    ward: WardModel,
    fields: RuleFields,
    measure: Measure,
    per: Per | None,
    low: int | None,
    high: int | None,
) -> PersonalRule:
    """Without `per`, over the period. The engine has a counter of its own only for all weekends."""
    during = fields.get("during")
    if per is None and during and during.issuperset(range(ward.days)):
        fields, during = fields | {"during": None}, None
    if per is None and (measure.is_additive or (measure.weekend and during is None)):
        return Limit(**fields, measure=measure, low=low, high=high)
    return WindowLimit(**fields, measure=measure, per=per or Per("period"), low=low, high=high)


def _inside(ward: WardModel, window: range) -> range:
    return range(max(window.start, 0), min(window.stop, ward.days))


def _widest_windows(ward: WardModel, per: Per, known: range) -> list[range]:
    """One whose known days all lie in another is left out, as it could only repeat an excess."""
    cut = {
        window: range(max(window.start, known.start), min(window.stop, known.stop))
        for window in ward.calendar.windows(per)
    }
    longest_from = {days.start: days.stop for days in cut.values()}
    by_stop: dict[int, range] = {}  # By the day before which it stops.
    for window, days in cut.items():
        if days.stop == longest_from[days.start]:
            by_stop.setdefault(days.stop, window)
    return list(by_stop.values())


def _most_of(ward: WardModel, measure: Measure, possible: Values, day: int) -> Value:
    return measure.extreme(ward, possible, day, most=True)


def _tally(ward: WardModel, measure: Measure) -> Tally:
    return measure.tally(ward)


def _machine(
    ward: WardModel, rule: WindowLimit, is_upper: bool, bounds: tuple[WindowBound, ...]
) -> WindowSumMachine:
    measure = rule.counted
    top = measure.top(ward)
    return WindowSumMachine(
        ward,
        ward.derived(_tally, measure),
        rule.per,
        limit=(rule.high if is_upper else rule.low) or 0,
        is_upper=is_upper,
        bounds={bound.window: bound for bound in bounds},
        most_on=lambda day: top * measure.counts_on(ward, day),
        unit=measure.unit,
        weight=rule.weight,
    )
