"""What the plan's scorer finds."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Breach:
    """One broken rule. `days` count from the period's first, and are empty for a total."""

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
    """All that a ward's roster breaks."""

    breaches: tuple[Breach, ...]

    @property
    def total(self) -> float:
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
