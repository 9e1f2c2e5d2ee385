"""Rules on the length of a run: days in a row that all have one of some values."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from inrc2.horizon.automata import Move
from inrc2.official.scoring.timeline import Run, runs
from inrc2.planner.days import Days
from inrc2.planner.lowering.row import RowTables, personal
from inrc2.planner.model import Person, Value, Values, WardModel
from inrc2.planner.rules.base import PersonalRule, one_day
from inrc2.planner.rules.measures import Measure
from inrc2.planner.verdict import Breach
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

    def runs_in(self, days: Days) -> Iterator[Run]:
        active = [value in self.of.values for value in days.values]
        return runs(active, self.carried(days.ward, days.person))

    def told(self, run: Run, bound: str) -> str:
        has = counted(run.length, self.of.noun, self.of.plural)
        return f"has {has} in a row; at {bound} {self.length} wanted"


@dataclass(frozen=True, kw_only=True)
class ShortestRun(_RunRule):
    ends_with_period: bool = False  # A run that reaches the last day counts as over.

    def judge(self, days: Days) -> Iterator[Breach]:
        for run in self.runs_in(days):
            may_go_on = run.days.stop == days.ward.days and not self.ends_with_period
            start_unknown = run.length == days.person.past.known + run.days.stop
            if run.length < self.length and not may_go_on and not start_unknown:
                short = self.length - run.length
                when = run.days or one_day(0)
                yield self.breach(days, short, self.told(run, "least"), when, self.of.shift)

    def lower(self, row: RowTables) -> None:
        if self.length < 2:
            return
        # A run as long as all the days known may have begun before them.
        known = row.person.past.known
        last = row.ward.days - 1 if self.ends_with_period else None
        kinds = tuple((min(known + day, self.length), day == last) for day in range(row.ward.days))
        machine = _Shortest(kinds, self.of.values, self.length, personal(self.weight))
        row.follow(self, machine, min(self.carried(row.ward, row.person), self.length))


@dataclass(frozen=True)
class _Shortest:
    """The state is the run's length so far, up to the shortest allowed."""

    # The length that is excused on that morning, and whether every run ends with that day.
    kinds: tuple[tuple[int, bool], ...]
    of: Values
    length: int
    weight: float
    weekly = False

    def move(self, state: int, kind: tuple[int, bool], value: Value) -> Move:
        excused, is_last = kind
        if value in self.of:
            length = min(state + 1, self.length)
            return Move(length, self.weight * (self.length - length) if is_last else 0)
        if state in (0, excused):
            return Move(0)
        return Move(0, self.weight * (self.length - state))


@dataclass(frozen=True, kw_only=True)
class LongestRun(_RunRule):
    def judge(self, days: Days) -> Iterator[Breach]:
        for run in self.runs_in(days):
            # The past has paid for its own days.
            extra = min(run.length - self.length, len(run.days))
            if extra > 0:
                yield self.breach(days, extra, self.told(run, "most"), run.days, self.of.shift)

    def lower(self, row: RowTables) -> None:
        ward = row.ward
        reach = ward.days
        for other in ward.rules_of(row.person.name, LongestRun):
            if (
                other.weight
                and self.of.values <= other.of.values
                and self.length > other.length + _FAR
            ):
                reach = _FAR
        if reach > _FAR and self.length > _FAR:
            self._follow(row, reach, otherwise=partial(self._follow, row, _FAR))
        else:
            self._follow(row, reach)

    def _follow(
        self, row: RowTables, reach: int, otherwise: Callable[[], None] | None = None
    ) -> None:
        kinds = (None,) * row.ward.days
        machine = _Longest(kinds, self.of.values, self.length, personal(self.weight), reach)
        row.follow(
            self, machine, machine.kept(self.carried(row.ward, row.person)), otherwise=otherwise
        )


@dataclass(frozen=True)
class _Longest:
    """The state is the run's length so far, unless the maximum is further off than `reach`."""

    kinds: tuple[None, ...]
    of: Values
    length: int
    weight: float
    reach: int
    weekly = False

    def kept(self, count: int) -> int:
        return 0 if self.length - count > self.reach else min(count, self.length)

    def move(self, state: int, _: None, value: Value) -> Move:
        if value not in self.of:
            return Move(0)
        return Move(self.kept(state + 1), self.weight if state == self.length else 0)
