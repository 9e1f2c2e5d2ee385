"""The competition's rules, their weights, and what it means to break one."""

from dataclasses import dataclass

COVER_WEIGHT = 30  # S1
SHIFT_RUN_WEIGHT = 15  # S2
WORK_RUN_WEIGHT = 30  # S2
REST_RUN_WEIGHT = 30  # S3
REQUEST_WEIGHT = 10  # S4
SPLIT_WEEKEND_WEIGHT = 30  # S5
TOTAL_WEIGHT = 20  # S6
WEEKEND_WEIGHT = 30  # S7

HARD_RULES = {
    "H1": "Single assignment per day",
    "H2": "Minimum cover",
    "H3": "Forbidden successions",
    "H4": "Required skill",
}
SOFT_RULES = {
    "S1": "Optimal cover",
    "S2": "Runs of work",
    "S3": "Runs of days off",
    "S4": "Requests",
    "S5": "Complete weekends",
    "S6": "Total assignments",
    "S7": "Working weekends",
}


@dataclass(frozen=True)
class Violation:
    """One violated constraint of the competition.

    Attributes
    ----------
    rule
        H1 to H4, or S1 to S7.
    amount
        By how many days, nurses or assignments.
    cost
        0 for a hard constraint.
    reason
        The violation in words.
    days
        Counted from the first scored Monday. They are empty for a run that ended in the history,
        and for S6 and S7.
    nurse, shift, skill
        Those that it concerns, or None.
    too_many
        Whether a maximum is passed, and not a minimum missed.
    after
        For H3, the shift of the day before.
    """

    rule: str
    amount: int
    cost: int
    reason: str
    days: range
    nurse: str | None = None
    shift: str | None = None
    skill: str | None = None
    too_many: bool = False
    after: str | None = None  # For H3: the shift of the day before.


@dataclass(frozen=True)
class Score:
    """The reference scorer's evaluation of some rosters.

    Attributes
    ----------
    violations
        All of them, hard and soft.
    """

    violations: tuple[Violation, ...]

    @property
    def total(self) -> int:
        """The competition's objective."""
        return sum(violation.cost for violation in self.violations)

    @property
    def feasible(self) -> bool:
        """Whether every hard rule holds."""
        return not any(self.hard.values())

    @property
    def hard(self) -> dict[str, int]:
        """How often each of H1 to H4 is broken."""
        return {r: sum(v.amount for v in self.violations if v.rule == r) for r in HARD_RULES}

    @property
    def costs(self) -> dict[str, int]:
        """The cost of each of S1 to S7."""
        return {r: sum(v.cost for v in self.violations if v.rule == r) for r in SOFT_RULES}
