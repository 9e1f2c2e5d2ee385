"""Who could take a person's shift, or trade for it."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from inrc2.planner.changes import Difference
from inrc2.planner.days import PersonDays
from inrc2.planner.evaluation import Breach
from inrc2.planner.model import Value
from inrc2.planner.results import Change
from inrc2.planner.rules.base import PersonalRule
from inrc2.planner.scored_roster import Edits, ScoredRoster
from inrc2.planner.ward_roster import Entry

_TRADES_SCORED = 3  # For each person, in full. They are the cheapest by the two people's own rules.


@dataclass(frozen=True)
class Swap:
    """One way for two people to exchange days.

    Attributes
    ----------
    who
        The other person.
    changes
        The cells that would change.
    feasible
        Whether it breaks no hard rule anew.
    cost_change
        What it adds to the roster's cost. It is negative if the roster gets better.
    blocked_by
        The names of the hard rules that it would break.
    breaches
        All violations that it would bring or worsen, the hard ones first.
    """

    who: str
    changes: tuple[Change, ...]
    feasible: bool
    cost_change: float
    blocked_by: tuple[str, ...]
    breaches: tuple[Breach, ...]


def swaps_for(scored: ScoredRoster, name: str, day: int, only: str | None = None) -> list[Swap]:
    """As `inrc2.swap` lists them."""
    trades = _Trades(scored, name, day)
    swaps = []
    for other in [only] if only else scored.ward.people:
        if other == name or scored.entries[other][day].value == scored.entries[name][day].value:
            continue
        swaps.append(same_day := exchange(scored, (name, day), (other, day)))
        if only:
            swaps += [trades.trade(other, later) for later in trades.days_of(other)]
        elif not any(map(_lasts_in_any_trade, same_day.breaches)):
            swaps += trades.best_of(other)
    return sorted(swaps, key=_rank)


def exchange(scored: ScoredRoster, first: tuple[str, int], second: tuple[str, int]) -> Swap:
    """Of two cells, each by name and day."""
    difference = Difference(scored, scored.edited(exchanged(scored, first, second)))
    return Swap(
        second[0],
        difference.changes,
        not difference.blocked_by,
        difference.cost_change,
        difference.blocked_by,
        difference.worse,
    )


def exchanged(scored: ScoredRoster, first: tuple[str, int], second: tuple[str, int]) -> Edits:
    """Two people exchange the days of both cells. One person exchanges their two days."""
    (name, day), (other, other_day) = first, second
    pairs = [(first, second)]
    if name != other:
        pairs = [((name, each), (other, each)) for each in {day, other_day}]
    edits = {}
    for one_cell, other_cell in pairs:
        own, theirs = (scored.entries[who][when].value for who, when in (one_cell, other_cell))
        if own != theirs:
            edits[one_cell], edits[other_cell] = Entry(theirs), Entry(own)
    return edits


def _rank(swap: Swap) -> tuple[int, float, int]:
    return len(swap.blocked_by), swap.cost_change, len(swap.changes)


def _lasts_in_any_trade(violation: Breach) -> bool:
    """What the day's exchange does to that day's cover, no other day can undo."""
    return violation.binding and not violation.person and violation.skill is not None


class _Trades:
    """In a trade, each of two people works one day for the other."""

    def __init__(self, scored: ScoredRoster, name: str, day: int) -> None:
        self._scored = scored
        self._name = name
        self._day = day
        self._cost_to_asker = cache(self._own_cost)

    def days_of(self, other: str) -> Iterator[int]:
        """On which the two could make up for the day."""
        scored, day = self._scored, self._day
        own, theirs = scored.everyone[self._name].schedule, scored.everyone[other].schedule
        if bool(own[day]) == bool(theirs[day]):
            return
        for later in range(scored.ward.days):
            if bool(own[later]) == bool(theirs[day]) and bool(theirs[later]) == bool(own[day]):
                yield later

    def trade(self, other: str, later: int) -> Swap:
        return exchange(self._scored, (self._name, self._day), (other, later))

    def best_of(self, other: str) -> list[Swap]:
        """Empty if none is feasible."""
        entries, day = self._scored.entries, self._day
        own, theirs = entries[self._name], entries[other]
        costs = {}
        for later in self.days_of(other):
            to_asker = self._cost_to_asker(
                self._name, theirs[day].value, later, theirs[later].value
            )
            if to_asker is None:
                continue
            to_other = self._own_cost(other, own[day].value, later, own[later].value)
            if to_other is not None:
                costs[later] = to_asker + to_other
        cheapest = sorted(costs, key=lambda later: (costs[later], abs(later - day)))
        trades = (self.trade(other, later) for later in cheapest[:_TRADES_SCORED])
        return next(([trade] for trade in trades if trade.feasible), [])

    def _own_cost(self, name: str, on_the_day: Value, later: int, then: Value) -> float | None:
        """By the person's own rules. None if it breaks a hard one anew."""
        scored = self._scored
        row = list(scored.everyone[name].row)
        row[self._day], row[later] = on_the_day, then
        days = PersonDays(scored.ward, scored.ward.people[name], row)
        known = scored.violations_of(name)
        rules = scored.ward.rules_of(name, PersonalRule)
        cost = 0.0
        for rule in sorted(rules, key=lambda rule: -rule.weight):
            for violation in rule.evaluate(days) if rule.weight else ():
                if violation.binding and violation not in known:
                    return None
                cost += violation.cost
        return cost
