"""S2 and S3 as linear constraints: the least and the most days in a row.

A binary variable for each day and length says that a run has that length on that day. These form a
flow through the days, whose linear relaxation is far stronger than that of sliding windows.
"""

from dataclasses import dataclass

from inrc2._support.named_program import NamedProgram
from inrc2.official.mip.names import indexed
from inrc2.official.model import Range


@dataclass(frozen=True)
class RunRule:
    """One nurse's limits on the runs of one shift, of work, or of days off."""

    symbol: str  # Begins the names of its variables and constraints.
    indices: tuple[str, ...]  # The nurse, and perhaps the shift.
    active: list[str]  # For each day, the variable that is 1 if the day belongs to such a run.
    continues: list[list[str]]  # For each day, variables that sum to 1 if the day before does too.
    carried: int  # The length of the run that the history leaves open.
    limits: Range
    weight: int

    @property
    def longest(self) -> int:
        """The length that stands for all greater ones, as they cost the same from there on."""
        can_be_too_long = self.carried + len(self.active) > self.limits.maximum
        last_limit = self.limits.maximum if can_be_too_long else self.limits.minimum
        return max(last_limit, 1) + 1

    def name(self, kind: str, *indices: object) -> str:
        return indexed(f"{self.symbol}_{kind}", *self.indices, *indices)


def add_run_rule(program: NamedProgram, rule: RunRule, days: list[str]) -> None:
    yesterday: dict[int, str] = {}  # The variable of each length that a run may have had.
    if rule.carried:
        length = min(rule.carried, rule.longest)
        yesterday[length] = program.variable(rule.name("length", "history", length), binary=True)
        program.equal(rule.name("history"), 1, [yesterday[length]])
    for day, label in enumerate(days):
        yesterday = _add_day(program, rule, day, label, yesterday)


def _add_day(
    program: NamedProgram, rule: RunRule, day: int, label: str, yesterday: dict[int, str]
) -> dict[int, str]:
    """Returns the variable of each length that a run may have on this day."""
    grown_from: dict[int, list[str]] = {}
    for length, variable in yesterday.items():
        grown_from.setdefault(min(length + 1, rule.longest), []).append(variable)

    today = {}
    for length in (1, *grown_from):
        cost = rule.weight if length > rule.limits.maximum else 0
        today[length] = program.variable(rule.name("length", label, length), cost, binary=True)
    program.equal(rule.name("active", label), 0, list(today.values()), [rule.active[day]])
    program.equal(
        rule.name("start", label), 0, [today[1], *rule.continues[day]], [rule.active[day]]
    )

    for length, variables in grown_from.items():
        name = rule.name("grow", label, length)
        missing_days = rule.limits.minimum - (length - 1)
        if missing_days > 0:
            cost = rule.weight * missing_days
            ended = program.variable(rule.name("short", label, length - 1), cost, binary=True)
            program.equal(name, 0, [today[length], ended], variables)
        else:
            program.at_most(name, 0, [today[length]], variables)
    return today
