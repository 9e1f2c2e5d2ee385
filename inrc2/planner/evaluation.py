"""What the plan's scorer finds."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Breach:
    """One violated rule of a ward.

    Attributes
    ----------
    rule
        The rule's name.
    binding
        Whether it is a hard constraint.
    amount
        By how much, in the rule's own unit.
    cost
        0 for a hard constraint.
    reason
        The violation in a planner's words.
    days
        Counted from the period's first. They are empty for a total.
    person, shift, skill
        Those that it concerns, or None.
    people
        Those who violate a rule on a group together.
    """

    rule: str
    binding: bool
    amount: float
    cost: float  # 0 if it is hard.
    reason: str
    days: range = range(0)
    person: str | None = None
    shift: str | None = None
    skill: str | None = None
    people: tuple[str, ...] = ()  # Those who break a rule on a group together.


def plain(number: float) -> float:
    return int(number) if number == int(number) else round(number, 2)


@dataclass(frozen=True)
class Verdict:
    """The evaluation of a ward's roster.

    Attributes
    ----------
    breaches
        All its violations, hard and soft.
    idle_rules
        Each hard rule that applies to nothing in this period, by name and with the reason. That it
        holds says nothing about the roster.
    """

    breaches: tuple[Breach, ...]
    idle_rules: tuple[str, ...] = ()

    @property
    def total(self) -> float:
        """The cost of the soft rules."""
        return plain(sum(violation.cost for violation in self.breaches))

    @property
    def feasible(self) -> bool:
        """Whether every hard rule holds."""
        return not any(violation.binding for violation in self.breaches)

    @property
    def costs(self) -> dict[str, float]:
        """By rule, the dearest first."""
        costs: dict[str, float] = {}
        for violation in self.breaches:
            if violation.cost:
                costs[violation.rule] = plain(costs.get(violation.rule, 0) + violation.cost)
        return dict(sorted(costs.items(), key=lambda item: -item[1]))
