"""The sheet Limits."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

from inrc2.errors import InputError, quoted, suggestion
from inrc2.planner import limits
from inrc2.planner.calendar import Per, WeekShape
from inrc2.planner.model import Rule, RuleFields
from inrc2.planner.rules import measures
from inrc2.planner.rules.measures import Measure
from inrc2.planner.rules.rests import Rests, clear_days, rests_of
from inrc2.planner.rules.share import FairShare
from inrc2.planner.rules.window import limit_on
from inrc2.workbook.reading import cells
from inrc2.workbook.reading.days import day_list
from inrc2.workbook.reading.house_rules import HouseRow
from inrc2.workbook.reading.tables import Line
from inrc2.workbook.reading.words import What

_COUNTS = ("Hours", "Weekends", "Clear days", "35 hours rest", "Hours 21:00-06:00")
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
    who = row.who()
    all_fields = row.rule_fields(who)
    measure = line.need("Count", partial(_measure, row))
    per = line.get("Per", _per)
    fair = line.get("Fair", cells.flag)
    days = row.days()
    if not measure:
        return
    low, high = row.bounds(cells.minutes if measure.in_minutes else cells.count)
    if days and (measure.weekend or isinstance(measure, Rests)):
        whole = "Weekends" if measure.weekend else "Rests"
        line.mistake("Day", f"{whole} are counted whole, so Day must be empty")
    elif days:
        qualifier = f"{measure.qualifier} on {days.describe()}"
        measure = replace(measure, days=days.days_in_reach(row.period), qualifier=qualifier)
    if not line.filled.keys() & {"Min", "Max"} and not fair:
        line.mistake("Max", "this row needs a Min, a Max, or Yes under Fair")
    _note_idle(row, measure, per, low, high)

    if fair and per:
        line.mistake("Per", "a fair share is of the whole period, so Per must be empty")
    elif fair and measure.values & row.ward.free:
        line.mistake("Fair", "only work can be shared out, so count shifts, Hours or Weekends")
    elif fair:
        fields = RuleFields(name=row.name, weight=row.weight, who=who.names)
        yield FairShare(**fields, measure=measure, title=share_title(row.ward.week, line) or "")
    if not low and high is None:
        return
    windows = row.ward.calendar.windows(per) if per else []
    if row.is_within_limit("Per", len(who.names) * sum(map(len, windows))):
        for fields in all_fields:
            yield limit_on(row.ward, fields, measure, per, low, high)


def _measure(row: HouseRow, value: object) -> Measure:
    ward = row.ward
    word = cells.text(value)
    ours = {
        "hours": measures.hours_worked,
        "weekends": measures.weekends_worked,
        "clear days": clear_days,
    }
    if make := ours.get(word.casefold()):
        row.words.refuse_if_shift(word)
        return make(ward)
    if not row.words.is_known(word):
        if rest := re.fullmatch(r"(?i)([\d.,:]+)\s*h(?:ours?|rs?)?'?\s+(?:of\s+)?rests?", word):
            return rests_of(ward, cells.minutes(rest[1], low=1, high=limits.REST_HOURS))
        if between := re.fullmatch(r"(?i)hours\s+(\d.*)", word):
            return measures.hours_between(ward, cells.time_span(between[1]))
    return days_with(row, row.words.what(word, _COUNTS))


def days_with(row: HouseRow, what: What) -> Measure:
    if what.words in row.ward.shifts:
        return measures.shifts_called(what.words)
    if what.words == "Work":
        return measures.shifts_worked(row.ward)
    nouns = {"Off": ("day off", "days off"), "Free": ("free day", "free days")}
    noun, plural = nouns.get(what.words, (f"day of {what.words}", f"days of {what.words}"))
    verb = "has" if what.values & row.ward.free else "works"
    return Measure(noun, what.values, plural, verb=verb)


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
    unknown = longest - known if measure.is_additive and measure.days is None else 0
    if not measure.values:
        row.matches_nothing("Count", "no day can be that")
    elif (
        low and high is None and per and per.unit != "month" and low <= unknown * measure.top(ward)
    ):
        row.matches_nothing("Min", f"the other days can meet it, and only {known} days are known")
    elif low == 0 and high is None:
        row.matches_nothing("Min", "every count is at least 0")
    elif high is not None and not low and high >= longest * measure.top(ward):
        row.matches_nothing("Max", f"nobody can get above that in {longest} days")
    if "Weight" not in row.line.filled and row.line.get("Fair", cells.flag):
        row.line.reader.warn(row.line.where("Weight"), "without a Weight, this fair share binds")
