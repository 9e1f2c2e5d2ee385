"""What every kind of rule offers."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from inrc2.planner.days import Days
from inrc2.planner.lowering.row import RowTables
from inrc2.planner.model import MUST, Person, Rule, Value, WardModel
from inrc2.planner.rules.measures import Measure
from inrc2.planner.verdict import Breach, plain

WHOLE_PERIOD = range(0)  # The days of a breach that is about a total.


@dataclass(frozen=True, kw_only=True)
class PersonalRule(Rule):
    """It holds for each person of `who` apart."""

    @property
    def looks_back(self) -> int:
        """The days before the period that it can look at."""
        return 0

    def judge(self, days: Days) -> Iterator[Breach]:
        raise NotImplementedError

    def lower(self, row: RowTables) -> None:
        raise NotImplementedError

    def rules_out(self, ward: WardModel, person: Person) -> Iterable[tuple[int, Value]]:
        """The days and shifts that it forbids outright. Fair shares allow for them."""
        return ()

    def ceiling(self, ward: WardModel, person: Person) -> tuple[Measure, float] | None:
        """A total, and the most of it that the rule allows in the period."""
        return None

    def breach(
        self, days: Days, amount: float, reason: str, when: range, shift: str | None = None
    ) -> Breach:
        return charged(self.name, self.weight, amount, reason, when, days.person.name, shift)


def charged(
    rule: str,
    weight: float,
    amount: float,
    reason: str,
    when: range,
    person: str | None = None,
    shift: str | None = None,
    skill: str | None = None,
) -> Breach:
    cost = 0 if weight == MUST else plain(weight * amount)
    return Breach(rule, weight == MUST, amount, cost, reason, when, person, shift, skill)


def one_day(day: int) -> range:
    return range(day, day + 1)
