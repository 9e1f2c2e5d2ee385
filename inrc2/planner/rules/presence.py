"""Rules on who of a group is present together, whatever role they fill. Each becomes tallies."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from inrc2.horizon.problem import BINDING, Tally
from inrc2.planner.days import Days
from inrc2.planner.lowering.row import RowTables
from inrc2.planner.model import MUST, Rule, Values, WardModel
from inrc2.planner.rules.base import charged, one_day
from inrc2.planner.verdict import Breach
from inrc2.planner.words import either, listed

PRESENCE = 10 * BINDING  # Between cover, which gives way first, and a person's own rules.
_FEW_TO_SPARE = 1
_DAYS_KEPT_READY = 2  # The usual rest after nights.


class Occasion(NamedTuple):
    day: int
    values: Values  # Who has one of these is present.
    called: str  # Such as "on Night".


@dataclass(frozen=True, kw_only=True)
class GroupRule(Rule):
    occasions: tuple[Occasion, ...]
    binding_cost: float = PRESENCE

    @property
    def joins(self) -> frozenset[str]:
        """The people who must be planned together."""
        return self.who

    def judge_occasion(self, occasion: Occasion, everyone: Mapping[str, Days]) -> Iterator[Breach]:
        raise NotImplementedError

    def lower(self, rows: list[RowTables]) -> Iterator[Tally]:
        raise NotImplementedError

    def look_ahead(self, rows: list[RowTables]) -> None:
        """Asks people to end the period so that the next can keep this rule."""

    def judge(self, everyone: Mapping[str, Days]) -> Iterator[Breach]:
        for occasion in self.occasions:
            yield from self.judge_occasion(occasion, everyone)

    def _tally_weight(self) -> float:
        return self.binding_cost if self.weight == MUST else self.weight


def present(names: frozenset[str], occasion: Occasion, everyone: Mapping[str, Days]) -> list[str]:
    return sorted(name for name in names if everyone[name].seen_on(occasion.day) in occasion.values)


@dataclass(frozen=True, kw_only=True)
class Headcount(GroupRule):
    """None sets no limit."""

    group: str  # What the planner called `who`.
    low: int | None = None
    high: int | None = None

    def judge_occasion(self, occasion: Occasion, everyone: Mapping[str, Days]) -> Iterator[Breach]:
        names = present(self.who, occasion, everyone)
        for limit, sign, bound in ((self.low, -1, "least"), (self.high, 1, "most")):
            if limit is None or (beyond := sign * (len(names) - limit)) <= 0:
                continue
            if names:
                has = f"{listed(names)} {'is' if len(names) == 1 else 'are'} {occasion.called}"
                reason = f"{has}; at {bound} {limit} of {self.group} wanted"
            else:
                reason = f"Nobody of {self.group} is {occasion.called}; at least {limit} wanted"
            breach = charged(self.name, self.weight, beyond, reason, one_day(occasion.day))
            yield replace(breach, people=tuple(names))

    def look_ahead(self, rows: list[RowTables]) -> None:
        """All of a small group could end the period needing rest. So enough of them must not."""
        members = [row for row in rows if row.person.name in self.who]
        if self.weight != MUST or not self.low or not 0 < len(members) - self.low <= _FEW_TO_SPARE:
            return
        ward = members[0].ward
        # They take it in turn, from period to period.
        turn = ward.first_day.toordinal() // ward.days if ward.first_day else 0
        for ahead in range(_DAYS_KEPT_READY):
            like_it = [one for one in self.occasions if one.day == ward.days + ahead - 7]
            if len(like_it) != 1:  # One person cannot stand ready for several shifts.
                continue
            for place in range(self.low):
                row = members[(turn + place) % len(members)]
                row.ahead[ahead] &= row.among(like_it[0].values)

    def lower(self, rows: list[RowTables]) -> Iterator[Tally]:
        members = {nurse: row for nurse, row in enumerate(rows) if row.person.name in self.who}
        for day, values, _ in self.occasions:
            amounts = {nurse: row.presence(day, values) for nurse, row in members.items()}
            yield Tally(day, amounts, self.low, self.high, self._tally_weight())


@dataclass(frozen=True, kw_only=True)
class Escort(GroupRule):
    """Each person of `who` is present only if one of the `escorts` is."""

    escorts: frozenset[str]
    escort_words: tuple[str, ...]

    @property
    def joins(self) -> frozenset[str]:
        return self.who | self.escorts

    def judge_occasion(self, occasion: Occasion, everyone: Mapping[str, Days]) -> Iterator[Breach]:
        escorts = present(self.escorts, occasion, everyone)
        for name in present(self.who, occasion, everyone):
            if escorts in ([], [name]):
                reason = f"is {occasion.called} without {either(self.escort_words)}"
                shift = everyone[name].row[occasion.day]
                yield charged(self.name, self.weight, 1, reason, one_day(occasion.day), name, shift)

    def lower(self, rows: list[RowTables]) -> Iterator[Tally]:
        """The person, less their escorts, is at most 0."""
        escorts = {nurse: row for nurse, row in enumerate(rows) if row.person.name in self.escorts}
        escorted = {nurse: row for nurse, row in enumerate(rows) if row.person.name in self.who}
        for day, values, _ in self.occasions:
            against = {nurse: -row.presence(day, values) for nurse, row in escorts.items()}
            for nurse, row in escorted.items():
                amounts = against | {nurse: row.presence(day, values)}
                yield Tally(day, amounts, None, 0, self._tally_weight())


def group_rules(ward: WardModel) -> list[GroupRule]:
    return [rule for rule in ward.rules if isinstance(rule, GroupRule) and rule.weight and rule.who]
