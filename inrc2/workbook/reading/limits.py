"""The sheet Limits."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

from inrc2.errors import InputError, quoted, suggestion
from inrc2.planner import limits
from inrc2.planner.calendar import Per, WeekShape
from inrc2.planner.model import FREE, Rule
from inrc2.planner.rules import measures
from inrc2.planner.rules.count import Limit
from inrc2.planner.rules.measures import Measure
from inrc2.planner.rules.share import FairShare
from inrc2.planner.rules.window import WindowLimit
from inrc2.workbook.reading import cells
from inrc2.workbook.reading.days import day_list
from inrc2.workbook.reading.house_rules import HouseRow
from inrc2.workbook.reading.tables import Line
from inrc2.workbook.reading.words import What

LIMIT_COLUMNS = ("Name", "Who", "Count", "Day", "Per", "Min", "Max", "Weight", "Fair")


def share_title(week: WeekShape, line: Line) -> str | None:
    """Under which Staff carries the balance of a Fair row. It stays if the row moves."""
    values = {title: cell.value for title, cell in line.filled.items()}
    with suppress(InputError):
        if cells.flag(values.get("Fair")) and "Count" in values:
            days = f" on {day_list(week, values['Day']).describe()}" if "Day" in values else ""
            return f"Fair {cells.text(values['Count'])}{days}"
    return None


def limit_rules(row: HouseRow) -> Iterator[Rule]:
    line = row.line
    fields = row.rule_fields(row.who())
    measure = line.need("Count", partial(_measure, row))
    per = line.get("Per", _per)
    fair = line.get("Fair", cells.flag)
    days = row.days()
    if not measure:
        return
    low, high = row.bounds(cells.minutes if measure.in_minutes else cells.count)
    if days and measure.weekend:
        line.mistake("Day", "Weekends are counted whole, so Day must be empty")
    elif days:
        measure = replace(
            measure, days=days.days_in_reach(row.period), qualifier=f" on {days.describe()}"
        )
    if not line.filled.keys() & {"Min", "Max"} and not fair:
        line.mistake("Max", "this row needs a Min, a Max, or Yes under Fair")
    _note_idle(row, measure, per, low, high)

    if fair and per:
        line.mistake("Per", "a fair share is of the whole period, so Per must be empty")
    elif fair and measure.values & FREE:
        line.mistake("Fair", "only work can be shared out, so count shifts, Hours or Weekends")
    elif fair:
        yield FairShare(**fields, measure=measure, title=share_title(row.ward.week, line) or "")
    if not low and high is None:
        return
    if per is None:
        yield Limit(**fields, measure=measure, low=low, high=high)
    elif row.is_within_limit(
        "Per", len(fields["who"]) * len(row.ward.calendar.windows(per)) * per.days
    ):
        yield WindowLimit(**fields, measure=measure, per=per, low=low, high=high)


def _measure(row: HouseRow, value: object) -> Measure:
    ours = {"hour": measures.hours_worked, "weekend": measures.weekends_worked}
    word = cells.text(value)
    make = ours.get(word.casefold().removesuffix("s"))
    if make and word.casefold().endswith("s"):
        row.words.refuse_if_shift(word)
        return make(row.ward)
    return days_with(row, row.words.what(word, ["Hours", "Weekends"]))


def days_with(row: HouseRow, what: What) -> Measure:
    if what.words in row.ward.shifts:
        return measures.shifts_called(what.words)
    usual = {
        "Work": measures.shifts_worked(row.ward),
        "Off": measures.DAYS_OFF,
        "Free": Measure("free day", FREE),
    }
    return usual.get(what.words) or Measure(
        f"day of {what.words}", what.values, f"days of {what.words}"
    )


def _per(value: object) -> Per | None:
    word = re.sub("^(per|each|every|any) ", "", cells.key(value))
    one_unit = {"month": Per("month"), "week": Per("week"), "day": Per("day")}
    if word == "period" or word in one_unit:
        return one_unit.get(word)
    if not (counted := re.fullmatch(r"([1-9]\d{0,8}) ?(day|week|month)s?", word)):
        hint = suggestion(word, ["Period", "Month", "Week", "7 days", "2 weeks", "2 months"])
        raise InputError(f"unknown window {quoted(cells.text(value))}{hint}")
    per = one_unit[counted[2]]._replace(length=int(counted[1]))
    if per.days > limits.WINDOW_DAYS:
        raise InputError(f"it is longer than the limit of {limits.WINDOW_DAYS} days")
    return per


def _note_idle(
    row: HouseRow, measure: Measure, per: Per | None, low: int | None, high: int | None
) -> None:
    ward = row.ward
    known = ward.days + max((len(person.past.days) for person in ward.people.values()), default=0)
    longest = per.days if per else ward.days
    if not measure.values:
        row.matches_nothing("Count", "no day can be that")
    elif low and per and per.unit != "month" and per.days > known:
        row.matches_nothing("Min", f"a Min needs whole windows, and only {known} days are known")
    elif low == 0 and high is None:
        row.matches_nothing("Min", "every count is at least 0")
    elif high is not None and not low and high >= longest * measure.top(ward):
        row.matches_nothing("Max", f"nobody can get above that in {longest} days")
    if "Weight" not in row.line.filled and row.line.get("Fair", cells.flag):
        row.line.reader.warn(row.line.where("Weight"), "without a Weight, this fair share binds")
