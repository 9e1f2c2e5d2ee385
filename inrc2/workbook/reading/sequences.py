"""The sheet Sequences."""

import re
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from inrc2.errors import InputError
from inrc2.planner import limits
from inrc2.planner.compiling.patterns import Pattern
from inrc2.planner.model import Rule, RuleFields
from inrc2.planner.rules.after import After
from inrc2.planner.rules.sequence import Never
from inrc2.workbook.reading import cells
from inrc2.workbook.reading.house_rules import HouseRow
from inrc2.workbook.reading.limits import days_with
from inrc2.workbook.reading.words import What

SEQUENCE_COLUMNS = ("Name", "Who", "After", "Then", "Never", "Day", "Weight")


class _RunWords(NamedTuple):
    what: What
    shortest: int = 1
    each: bool = False


def sequence_rules(row: HouseRow) -> Iterator[Rule]:
    line = row.line
    all_fields = row.rule_fields(row.who())
    days = row.days()
    on = days.days_in_reach(row.period) if days else None
    filled = line.filled.keys() & {"After", "Then", "Never"}
    if filled == {"After", "Then"}:
        yield from _after(row, all_fields, on)
    elif filled != {"Never"}:
        place = "Never" if "Never" in filled else "Then" if "After" in filled else "After"
        line.mistake(place, "a row has After and Then, or else Never")
    elif steps := line.get("Never", row.words.sequence):
        if not all(step.values for step in steps):
            row.matches_nothing("Never", "one of its days can be nothing")
        pattern = Pattern(tuple(step.values for step in steps), first_days=on, marked=None)
        yield from (Never(**fields, patterns=(pattern,)) for fields in all_fields)


def _after(
    row: HouseRow, all_fields: list[RuleFields], on: frozenset[int] | None
) -> Iterator[Rule]:
    line = row.line
    run, then = line.get("After", partial(_run, row)), line.get("Then", partial(_then, row))
    if not run or then is None:
        return
    what = run.what
    rule = partial(
        After, of=days_with(row, what), each=run.each, shortest=run.shortest, last_days=on
    )
    if not what.values or (what.values == row.ward.values and not run.each):
        row.matches_nothing("After", "such a run never ends")
    if isinstance(then, list):
        if then[0].values <= what.values and not run.each:
            line.mistake(
                "Then", f"a run of {what.words} has ended only when something else follows"
            )
        words = ", ".join(step.words for step in then)
        steps = tuple(step.values for step in then)
        yield from (rule(**fields, then=steps, then_words=words) for fields in all_fields)
    elif what.values & row.ward.free:
        line.mistake("After", "hours of rest are counted from the end of a shift, so name shifts")
    else:
        yield from (rule(**fields, rest=then) for fields in all_fields)


def _run(row: HouseRow, value: object) -> _RunWords:
    text = cells.text(value)
    each = re.fullmatch(r"(?is)(?:each|every)\s+(.+)", text)
    if each and not row.words.is_known(text):
        return _RunWords(row.words.what(each[1]), each=True)
    shortest, what = row.words.repeated(value)
    return _RunWords(what, max(shortest, 1))


def _then(row: HouseRow, value: object) -> list[What] | int:
    """The days that must follow, or the minutes of rest."""
    text = cells.text(value)
    if text.casefold() not in map(str.casefold, row.ward.shifts):
        if re.fullmatch(r"(?i)[\d.,:]+\s*h(ours?|rs?)?", text):
            return cells.minutes(text, high=limits.REST_HOURS)
        if re.fullmatch(r"[\d.,:]+", text):
            raise InputError(
                f'write "{text} hours" for a rest, or a list of days such as "Free, Free"'
            )
    return row.words.sequence(value)
