"""The sheet Wishes, which holds leave and sickness too."""

from collections.abc import Collection
from dataclasses import replace
from datetime import date, timedelta
from functools import partial

from inrc2.planner.model import LEAVE, MUST, Person, Value
from inrc2.planner.rules.cell import Wish
from inrc2.workbook.reading import cells
from inrc2.workbook.reading.codes import SICK, plain_words
from inrc2.workbook.reading.day_lists import DateRange, DayList
from inrc2.workbook.reading.days import day_list, note_if_outside, read_days
from inrc2.workbook.reading.period import Period
from inrc2.workbook.reading.tables import Line, Reader

WISH_COLUMNS = ("Name", "From", "To", "Wish", "Weight", "Hours")


def read_wishes(
    reader: Reader, period: Period, people: dict[str, Person], shifts: Collection[str], usual: float
) -> tuple[dict[str, Person], list[Wish]]:
    """The people with their absences, and the wishes."""
    table = reader.table("Wishes", ("Name", "From", "Wish"), WISH_COLUMNS)
    people = dict(people)
    wishes = []
    kinds = {word: (value, True) for word, value in plain_words(shifts).items()}
    kinds |= {f"Not {shift}": (shift, False) for shift in shifts}
    for line in table.lines if table else ():
        name = line.need("Name", partial(cells.one_of, known=people, what="name"))
        kind = line.need("Wish", partial(cells.one_of, known=kinds, what="wish"))
        weight = line.get("Weight", cells.weight)
        minutes = line.get("Hours", partial(cells.minutes, high=24))
        is_absence = kind is not None and kinds[kind][0] in (LEAVE, SICK)
        is_hard = is_absence or (usual if weight is None else weight) == MUST
        days = _wish_days(line, period, is_hard)
        if not name or not kind:
            continue
        value, wanted = kinds[kind]
        if minutes is not None and value != LEAVE:
            reader.warn(line.where("Hours"), "only Leave is worth hours, so these are not read")
        if value in (LEAVE, SICK):
            people[name] = _absent(people[name], days, value, minutes)
            if weight not in (None, MUST):
                reader.warn(line.where("Weight"), "leave always binds, so its weight is not read")
        elif weight := usual if weight is None else weight:
            who = frozenset({name})
            wishes += [
                Wish(weight=weight, who=who, day=day, shift=value, wanted=wanted) for day in days
            ]
    return people, list(dict.fromkeys(wishes))


def _absent(person: Person, days: Collection[int], kind: Value, minutes: int | None) -> Person:
    if kind == SICK:  # What it took is known only once the Roster is read.
        return replace(person, sick={**person.sick, **dict.fromkeys(days, SICK)})
    worth = {} if minutes is None else dict.fromkeys(days, minutes)
    return replace(
        person, leave=person.leave.union(days), leave_minutes={**person.leave_minutes, **worth}
    )


def _wish_days(line: Line, period: Period, is_hard: bool) -> list[int]:
    """Rules also see the hard ones that lie after the period."""
    parse = partial(day_list, period.week)
    first = read_days(line, "From", period, is_hard) if line.need("From", parse) else None
    last = line.get("To", parse)
    if not first or ("To" in line.filled and not last):
        return []
    days = _from_to(line, first, last) if last else first
    period.outside.pop(line.where("From"), None)
    note_if_outside(days, period, line.where("From"), is_hard)
    return sorted(days.days_ahead(period) if is_hard else days.days(period))


def _from_to(line: Line, first: DayList, last: DayList) -> DayList:
    start, end = _one_date(first), _one_date(last)
    if start and end and start <= end:
        return DayList(ranges=(DateRange(start, end),))
    if start and end:
        line.mistake("To", f"To, {end}, is before From, {start}")
    elif start:
        line.mistake("To", "after a date in From, To must be a date too")
    elif end:  # Again and again, until that date.
        exceptions = first.exceptions or DayList()
        later = DateRange(end + timedelta(1), date.max)
        return replace(first, exceptions=replace(exceptions, ranges=(*exceptions.ranges, later)))
    elif _is_one_stretch(first) and _is_one_stretch(last):
        return DayList(tuple(cells.weekdays_from(first.weekdays[0], last.weekdays[-1])))
    else:
        line.mistake("To", "after a list of days in From, To must be a date, or empty")
    return DayList()


def _one_date(days: DayList) -> date | None:
    return days.dates[0] if days == DayList(dates=days.dates[:1]) and days.dates else None


def _is_one_stretch(days: DayList) -> bool:
    ends = days.weekdays[:1] + days.weekdays[-1:]
    return bool(ends) and days == DayList(tuple(cells.weekdays_from(*ends)))
