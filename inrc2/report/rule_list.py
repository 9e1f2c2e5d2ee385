"""A ward's rules as plain text."""

from collections.abc import Sequence
from itertools import groupby

from inrc2.planner.calendar import stretches
from inrc2.planner.model import WardModel
from inrc2.planner.statements import RuleStatement
from inrc2.planner.words import MONTHS


def rule_lines(ward: WardModel, statements: Sequence[RuleStatement]) -> list[str]:
    lines = [f"{ward.name}, {ward.calendar.span(range(ward.days))}."]
    for is_hard, of_kind in groupby(statements, lambda statement: statement.binding):
        lines += ["", "Binding rules" if is_hard else "Rules that may give way"]
        for statement in of_kind:
            weight = "" if is_hard else f" (weight {statement.weight:g})"
            lines.append(f"  {statement.rule}{weight}: {statement.sentence}")
            lines.append(f"    {who_and_when(ward, statement)}")
    return lines


def who_and_when(ward: WardModel, statement: RuleStatement) -> str:
    return f"Who: {_people(ward, statement.people)}. When: {_days(ward, statement.days)}."


def _people(ward: WardModel, names: Sequence[str]) -> str:
    if len(names) == len(ward.people):
        return "everyone"
    return ", ".join(names) or "nobody"


def _days(ward: WardModel, days: Sequence[int]) -> str:
    """Such as 1, 3, 5–7 Mar; 2 Apr."""
    if len(days) == ward.days:
        return "every day"
    if not days:
        return "no day of this period"
    dates = [when for day in days if (when := ward.calendar.date_of(day))]
    if not dates:
        return f"days {_runs_in_words([day + 1 for day in days])}"
    months = groupby(dates, lambda when: MONTHS[when.month - 1])
    return "; ".join(
        f"{_runs_in_words([when.day for when in some])} {month}" for month, some in months
    )


def _runs_in_words(numbers: Sequence[int]) -> str:
    return ", ".join(
        f"{run[0]}–{run[-1]}" if run[1:] else str(run[0]) for run in stretches(numbers)
    )
