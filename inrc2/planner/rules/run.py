"""Rules on the length of a run: days in a row that all have one of some values."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from inrc2.horizon.automata import DAILY, Transition
from inrc2.official.scoring.timeline import Run, runs
from inrc2.planner.compiling.patterns import Steps, charge_endings
from inrc2.planner.compiling.tables import LOOK_AHEAD, ScheduleTables, violation_cost
from inrc2.planner.days import PersonDays
from inrc2.planner.evaluation import Breach
from inrc2.planner.model import Person, Value, Values, WardModel
from inrc2.planner.rules.base import PersonalRule, one_day
from inrc2.planner.rules.measures import Measure
from inrc2.planner.words import counted

_FAR = 14  # Days. Nobody works this far past their maximum to reach a shift's.


@dataclass(frozen=True, kw_only=True)
class _RunRule(PersonalRule):
    of: Measure
    length: int

    @property
    def looks_back(self) -> int:
        return self.length + 1

    def carried(self, ward: WardModel, person: Person) -> int:
        """The days that the run has lasted when the period starts."""
        past = person.past
        if not past.run or past.on(-1) not in self.of.values:
            return 0
        if self.of.values == ward.work and not self.of.shift:
            return past.work_run
        length = past.run
        while past.on(-length - 1) in self.of.values:
            length += 1
        return length

    def runs_in(self, days: PersonDays) -> Iterator[Run]:
        active = [value in self.of.values for value in days.values]
        return runs(active, self.carried(days.ward, days.person))

    def days_ahead(self, ward: WardModel, person: Person, surely: bool) -> int:
        """For how long a run goes on after the period: surely, or at most. Up to `length`."""
        for ahead in range(self.length):
            possible = ward.possible_after(person, ward.days + ahead)
            if not (possible <= self.of.values if surely else possible & self.of.values):
                return ahead
        return self.length

    def _reason(self, run: Run, ahead: int, bound: str) -> str:
        has = counted(run.length + ahead, self.of.noun, self.of.plural)
        settled = ", with what is settled after the period" if ahead else ""
        return f"has {has} in a row{settled}; at {bound} {self.length} wanted"


@dataclass(frozen=True, kw_only=True)
class ShortestRun(_RunRule):
    ends_with_period: bool = False  # A run that reaches the last day counts as over.

    def evaluate(self, days: PersonDays) -> Iterator[Breach]:
        ward, person = days.ward, days.person
        for run in self.runs_in(days):
            may_go_on = run.days.stop == ward.days and not self.ends_with_period
            ahead = self.days_ahead(ward, person, surely=False) if may_go_on else 0
            start_unknown = run.length == person.past.known + run.days.stop
            short = self.length - run.length - ahead
            if short > 0 and not start_unknown and self.applies_on(run.days.stop - 1):
                reason = self._reason(run, ahead, "least")
                yield self.violation(days, short, reason, run.days or one_day(0), self.of.shift)

    def compile(self, tables: ScheduleTables) -> None:
        if self.length < 2:
            return
        # A run as long as all the days known may have begun before them.
        known = min(tables.person.past.known, self.length)
        kinds = tables.ward.derived(_run_days, self, known)
        machine = _ShortestRunMachine(
            kinds, self.of.values, self.length, violation_cost(self.weight)
        )
        carried = self.carried(tables.ward, tables.person)
        tables.add_machine(self, machine, min(carried, self.length))
        if not self.ends_with_period and self.applies_on(tables.ward.days - 1):
            charge_endings(tables, self, self._endings(tables.ward, tables.person))

    def _endings(self, ward: WardModel, person: Person) -> Iterator[Steps]:
        """Each run that is too short comes once for each day that it lacks."""
        needed = self.length - self.days_ahead(ward, person, surely=False)
        for length in range(1, needed):
            steps = (ward.values - self.of.values, *[self.of.values] * length)
            yield from [steps] * (needed - length)


class _RunDay(NamedTuple):
    excused_length: int  # A run of this length on that morning is never too short.
    ends_runs: bool  # Every run counts as over after that day.
    applied_yesterday: bool


def _run_days(ward: WardModel, rule: ShortestRun, known: int) -> tuple[_RunDay, ...]:
    last_day = ward.days - 1 if rule.ends_with_period else None
    return tuple(
        _RunDay(min(known + day, rule.length), day == last_day, rule.applies_on(day - 1))
        for day in range(ward.days)
    )


@dataclass(frozen=True)
class _ShortestRunMachine:
    """The state is the run's length so far, up to the shortest allowed."""

    kinds: tuple[_RunDay, ...]
    of: Values
    length: int
    weight: float
    cycle = DAILY

    def transition(self, state: int, day: _RunDay, value: Value) -> Transition:
        if value in self.of:
            length = min(state + 1, self.length)
            return Transition(length, self.weight * (self.length - length) if day.ends_runs else 0)
        if state in (0, day.excused_length) or not day.applied_yesterday:
            return Transition(0)
        return Transition(0, self.weight * (self.length - state))


@dataclass(frozen=True, kw_only=True)
class LongestRun(_RunRule):
    def evaluate(self, days: PersonDays) -> Iterator[Breach]:
        for run in self.runs_in(days):
            # The past has paid for its own days.
            beyond = run.days[max(len(run.days) - (run.length - self.length), 0) :]
            extra = sum(map(self.applies_on, beyond))
            ahead = 0
            if run.days.stop == days.ward.days and self.applies_on(days.ward.days):
                ahead = self.days_ahead(days.ward, days.person, surely=True)
                extra += max(min(run.length, self.length) + ahead - self.length, 0)
            if extra:
                reason = self._reason(run, ahead, "most")
                yield self.violation(days, extra, reason, run.days, self.of.shift)

    def compile(self, tables: ScheduleTables) -> None:
        ward = tables.ward
        is_out_of_reach = any(
            other.weight
            and not other.during
            and self.of.values <= other.of.values
            and self.length > other.length + _FAR
            for other in ward.rules_of(tables.person.name, LongestRun)
        )
        reach = _FAR if is_out_of_reach else ward.days
        if reach > _FAR and self.length > _FAR:
            self._add_machine(tables, reach, fallback=partial(self._add_machine, tables, _FAR))
        else:
            self._add_machine(tables, reach)
        if self.applies_on(ward.days):
            ahead = self.days_ahead(ward, tables.person, surely=True)
            too_long = range(self.length - ahead + 1, self.length + 1)
            charge_endings(tables, self, [(self.of.values,) * length for length in too_long])

    def _add_machine(
        self, tables: ScheduleTables, reach: int, fallback: Callable[[], None] | None = None
    ) -> None:
        kinds = tables.ward.derived(_days_applying, self)
        machine = _LongestRunMachine(
            kinds, self.of.values, self.length, violation_cost(self.weight), reach
        )
        start = machine.capped(self.carried(tables.ward, tables.person))
        tables.add_machine(self, machine, start, fallback=fallback)


def _days_applying(ward: WardModel, rule: LongestRun) -> tuple[bool, ...]:
    return tuple(map(rule.applies_on, range(ward.days + LOOK_AHEAD)))


@dataclass(frozen=True)
class _LongestRunMachine:
    """The state is the run's length so far, unless the maximum is further off than `reach`."""

    kinds: tuple[bool, ...]  # Whether the rule applies.
    of: Values
    length: int
    weight: float
    reach: int
    cycle = DAILY

    def capped(self, count: int) -> int:
        return 0 if self.length - count > self.reach else min(count, self.length)

    def transition(self, state: int, applies: bool, value: Value) -> Transition:
        if value not in self.of:
            return Transition(0)
        is_too_long = applies and state == self.length
        return Transition(self.capped(state + 1), self.weight if is_too_long else 0)
