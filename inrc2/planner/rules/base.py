"""What every kind of rule offers."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from inrc2.planner.compiling.tables import ScheduleTables
from inrc2.planner.days import PersonDays
from inrc2.planner.evaluation import Breach, plain
from inrc2.planner.model import MUST, Person, Rule, Value, WardModel
from inrc2.planner.rules.measures import Measure

WHOLE_PERIOD = range(0)  # The days of a violation that is about a total.


@dataclass(frozen=True, kw_only=True)
class PersonalRule(Rule):
    """It holds for each person of `who` apart."""

    def evaluate(self, days: PersonDays) -> Iterator[Breach]:
        raise NotImplementedError

    def compile(self, tables: ScheduleTables) -> None:
        raise NotImplementedError

    def rules_out(self, ward: WardModel, person: Person) -> Iterable[tuple[int, Value]]:
        """The days and shifts that it forbids outright. Fair shares allow for them."""
        return ()

    def ceiling(self, ward: WardModel, person: Person) -> tuple[Measure, float] | None:
        """A total, and the most of it that the rule allows in the period."""
        return None

    def calls_for(self, ward: WardModel, kind: str) -> float:
        """How many days of that kind it may need in the period, where a plain one will not do."""
        return 0

    def violation(
        self, days: PersonDays, amount: float, reason: str, when: range, shift: str | None = None
    ) -> Breach:
        return new_violation(self.name, self.weight, amount, reason, when, days.person.name, shift)


def new_violation(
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
