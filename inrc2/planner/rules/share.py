"""Rules that draw one person's total towards what is fair: their hours, nights and refused wishes.

Each costs the square of the distance, so that the worst-off person matters more than the sum.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from math import ceil, floor
from operator import eq

import numpy as np

from inrc2.planner.capacity import most_of
from inrc2.planner.compiling.tables import ScheduleTables, violation_costs
from inrc2.planner.days import PersonDays
from inrc2.planner.evaluation import Breach
from inrc2.planner.membership import days_in_post
from inrc2.planner.model import MUST, Person, WardModel
from inrc2.planner.rules.base import WHOLE_PERIOD, PersonalRule
from inrc2.planner.rules.cell import open_wishes, refusals_among
from inrc2.planner.rules.cover import cover_of
from inrc2.planner.rules.measures import FAIR_SHARE_RANK, HOURS_RANK, Measure, hours_paid
from inrc2.planner.sharing import fair_shares
from inrc2.planner.words import counted, hours
from inrc2.planner.workload import present_share, size_of

NIGHTS, WEEKENDS, SHIFTS = "Nights", "Weekends", "Shifts"
_HOURS_SCALE = 8 * 60  # Missing the target by this much costs the rule's weight.
_BELOW_EXTRA = 0.75  # Of the weight of Extra staff: the most that a shift gains in all shares.
_ROUNDING = 1e-6


@dataclass(frozen=True, kw_only=True)
class HoursTarget(PersonalRule):
    """That of the Hours per week in the person's posts."""

    def target(self, ward: WardModel, person: Person) -> float:
        """After leave and the balance, and no more than their hard rules allow."""
        return ward.derived(_hours_target, person.name)

    def excess(self, days: PersonDays) -> float:
        worked = self.measure(days.ward).total(days, range(days.ward.days))
        return worked - self.target(days.ward, days.person)

    def measure(self, ward: WardModel) -> Measure:
        return hours_paid(ward).only_during(self.during)

    @staticmethod
    def slack(ward: WardModel) -> float:
        """How far from the target is as good as on it."""
        return min(shift.minutes for shift in ward.shifts.values()) / 2

    def evaluate(self, days: PersonDays) -> Iterator[Breach]:
        ward, person = days.ward, days.person
        worked = self.measure(ward).total(days, range(ward.days))
        target = self.target(ward, person)
        miss = (abs(worked - target) - self.slack(ward)) / _HOURS_SCALE
        if miss > 0:
            reason = f"works {hours(worked)} hours; the target is {target / 60:.1f}"
            yield self.violation(days, miss**2 / size_of(ward, person), reason, WHOLE_PERIOD)

    def compile(self, tables: ScheduleTables) -> None:
        ward = tables.ward
        measure = self.measure(ward)
        distance = abs(measure.possible_totals(ward) - self.target(ward, tables.person))
        miss = np.maximum(distance - self.slack(ward), 0) / _HOURS_SCALE
        cost = violation_costs(self.weight, miss**2 / size_of(ward, tables.person))
        measure.add_cost(tables, cost, (HOURS_RANK,))


def _hours_target(ward: WardModel, name: str) -> float:
    person = ward.people[name]
    due = 0.0
    for post in person.posts_in(range(ward.days)):
        share = present_share(ward, person, during=days_in_post(ward, person, partial(eq, post)))
        due += (post.terms.minutes_per_week or 0) * ward.days / 7 * share
    # Only what the contract adds is cut. Hours that were owed before stay owed.
    allowed = most_of(ward, person, hours_paid(ward), hard_only=True)
    return min(due, allowed) - person.balance.minutes


@dataclass(frozen=True, kw_only=True)
class FairShare(PersonalRule):
    """Of what the demand calls for. Either whole number beside the share is as good as it.

    Staying below costs so little that no extra shift is ever worth giving for it.
    """

    measure: Measure
    title: str  # Under which a person's balance carries it.
    evenly: bool = False  # Whatever the size of the contracts.

    def shares(self, ward: WardModel) -> dict[str, float | None]:
        """Before the balances."""
        return ward.derived(fair_shares, self.measure, self.evenly)

    def size_of(self, ward: WardModel, person: Person) -> float:
        return 1 if self.evenly else size_of(ward, person)

    def share(self, ward: WardModel, person: Person) -> float | None:
        """Less the balance. None for someone who is outside the sharing."""
        share = self.shares(ward)[person.name]
        if share is None:
            return None
        return share - person.balance.shares.get(self.title, 0) * self.measure.unit

    def evaluate(self, days: PersonDays) -> Iterator[Breach]:
        share = self.share(days.ward, days.person)
        if share is None:
            return
        total = self.measure.total(days, range(days.ward.days))
        least, most = self._fair_range(days.ward, share)
        excess = max(total - most, 0) / self._scale()
        shortfall = max(least - total, 0) / self._scale()
        amount = excess**2 + shortfall * self._shortfall_rate(days.ward, days.person)
        if amount > 0:
            fair = max(share, 0) / self.measure.unit
            reason = f"{self.measure.describe(total)}; a fair share is {fair:.1f}"
            yield self.violation(days, amount, reason, WHOLE_PERIOD)

    def compile(self, tables: ScheduleTables) -> None:
        share = self.share(tables.ward, tables.person)
        if share is None:
            return
        totals = self.measure.possible_totals(tables.ward)
        least, most = self._fair_range(tables.ward, share)
        distance = (totals - totals.clip(least, most)) / self._scale()
        rate = self._shortfall_rate(tables.ward, tables.person)
        amounts = np.where(distance > 0, distance**2, -distance * rate)
        self.measure.add_cost(tables, violation_costs(self.weight, amounts), (FAIR_SHARE_RANK,))

    def _shortfall_rate(self, ward: WardModel, person: Person) -> float:
        """In weights. One shift may help all of a person's shares, and still must not pay."""
        if self.weight == MUST:
            return 1
        most_in_a_shift = max(self.measure.top(ward) / self._scale(), 1)
        shares = len(ward.rules_of(person.name, FairShare))
        allowed = _BELOW_EXTRA * cover_of(ward).extra_weight / shares / most_in_a_shift
        return min(allowed / self.weight, 1)

    def _fair_range(self, ward: WardModel, share: float) -> tuple[float, float]:
        if self.measure.in_minutes:
            return share - HoursTarget.slack(ward), max(share + HoursTarget.slack(ward), 0)
        return floor(share + _ROUNDING), max(ceil(share - _ROUNDING), 0)

    def _scale(self) -> int:
        return _HOURS_SCALE if self.measure.in_minutes else 1


@dataclass(frozen=True, kw_only=True)
class FairRefusals(PersonalRule):
    """A person's first refused wish is free, unless their balance says that it is not the first."""

    def evaluate(self, days: PersonDays) -> Iterator[Breach]:
        ward, person = days.ward, days.person
        wishes = open_wishes(ward, person)
        refused = refusals_among(wishes, days)
        beyond = refused + person.balance.refusals - 1
        if refused and beyond > 0:
            reason = f"has {refused} of {counted(len(wishes), 'wish', 'wishes')} refused"
            yield self.violation(days, beyond**2 / size_of(ward, person), reason, WHOLE_PERIOD)

    def compile(self, tables: ScheduleTables) -> None:
        ward, person = tables.ward, tables.person
        wishes = open_wishes(ward, person)
        refusals = np.zeros(tables.cost.shape, int)
        for wish in wishes:
            for day, refuses in wish.refusals(tables).items():
                refusals[day] += refuses
        most = max(len(wishes), refusals.max(axis=1).sum())
        beyond = np.maximum(np.arange(most + 1) + person.balance.refusals - 1, 0)
        beyond[0] = 0
        cost = violation_costs(self.weight, beyond**2 / size_of(ward, person))
        tables.add_side_constraint(refusals, cost)
