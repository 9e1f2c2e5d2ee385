"""The sheet Wishes, which holds leave and sickness too."""

from collections.abc import Collection
from dataclasses import replace
from datetime import date, timedelta
from functools import partial
from typing import NamedTuple

from inrc2.planner.clock import Span
from inrc2.planner.model import MUST, OFF, SICK, Person, RuleFields, Value, WardModel
from inrc2.planner.rules.cell import LEAVE_RULE, WISHES, TimeOff, Wish
from inrc2.planner.ward_roster import Entry
from inrc2.workbook.reading import cells
from inrc2.workbook.reading.codes import Codes, plain_words
from inrc2.workbook.reading.day_lists import DateRange, DayList
from inrc2.workbook.reading.days import day_list, note_days
from inrc2.workbook.reading.period import Period
from inrc2.workbook.reading.tables import Line, Reader

WISH_COLUMNS = ("Name", "From", "To", "Wish", "Weight", "Hours", "Start", "End")


class WishWord(NamedTuple):
    """The word under Wish."""

    entry: Entry
    wanted: bool = True


def read_wishes(
    reader: Reader, period: Period, ward: WardModel, codes: Codes, usual: float
) -> tuple[dict[str, Person], list[Wish]]:
    """The people with their absences, and the wishes."""
    table = reader.table("Wishes", ("Name", "From", "Wish"), WISH_COLUMNS)
    people = dict(ward.people)
    wishes: list[Wish] = []
    for line in table.lines if table else ():
        name = line.need("Name", partial(cells.one_of, known=people, what="name"))
        asked = line.need("Wish", partial(wish_word, ward, codes))
        weight = line.get("Weight", cells.weight)
        minutes = line.get("Hours", partial(cells.minutes, high=24))
        value = asked.entry.value if asked else OFF
        is_absence = value == SICK or value in ward.leave_values
        if is_absence and weight not in (None, MUST):
            reader.warn(line.where("Weight"), "leave always binds, so its weight is not read")
        weight = MUST if is_absence else usual if weight is None else weight
        days = wish_days(line, period, is_hard=weight == MUST)
        times = _part_of_day(line, may_have_one=value == OFF or value in ward.leave_values)
        if not name or not asked:
            continue
        if minutes is not None and value not in ward.leave_values:
            reader.warn(line.where("Hours"), "only Leave is worth hours, so these are not read")
        fields = RuleFields(
            name=LEAVE_RULE if is_absence else WISHES, weight=weight, who=frozenset({name})
        )
        if times:
            wishes += [TimeOff(**fields, day=day, times=times) for day in days if weight]
            if is_absence:
                worth = times.length if minutes is None else minutes
                people[name] = _with_part_leave(people[name], days, worth)
        elif is_absence:
            people[name] = with_absence(ward, people[name], days, value, minutes)
        elif weight:
            skill = asked.entry.skill
            wish = partial(Wish, **fields, shift=value, wanted=asked.wanted, skill=skill)
            able = (day for day in days if check_skill(line, "Wish", people[name], day, skill))
            wishes += [wish(day=day) for day in able]
    return people, list(dict.fromkeys(wishes))


def wish_word(ward: WardModel, codes: Codes, value: object) -> WishWord:
    words = plain_words(ward) | codes.own
    known = {word: WishWord(Entry(meaning)) for word, meaning in words.items()}
    for word, meaning in words.items():
        if meaning in ward.work | ward.off_values - {OFF}:
            known[f"Not {word}"] = WishWord(Entry(meaning), wanted=False)
    text = cells.text(value)
    is_known = text.casefold() in map(str.casefold, known)
    if ":" in text and not is_known and not text.casefold().startswith("not "):
        return WishWord(codes.entry(text))
    return known[cells.one_of(value, known, "wish")]


def _part_of_day(line: Line, may_have_one: bool) -> Span | None:
    if not (filled := sorted(line.filled.keys() & {"Start", "End"}, key=str)):
        return None
    if not may_have_one:
        for title in filled:
            line.mistake(title, "only Off and leave can be for part of a day")
        return None
    start, end = line.need("Start", cells.start_time), line.need("End", cells.clock)
    return None if start is None or end is None else Span.running_on(start, end)


def check_skill(line: Line, title: str | date, person: Person, day: int, skill: str) -> bool:
    """Whether the person has the skill that a wish or a pin names, if it names one."""
    has_it = not skill or skill in person.post_on(day).skills
    if not has_it:
        line.mistake(title, f"{person.name} does not have the skill {skill!r} then")
    return has_it


def with_absence(
    ward: WardModel, person: Person, days: Collection[int], kind: Value, minutes: int | None = None
) -> Person:
    """`kind` is SICK, or some leave. `minutes` are what each day is worth."""
    if kind == SICK:  # What it took is known only once the Roster is read.
        return replace(person, sick={**person.sick, **dict.fromkeys(days, SICK)})
    kinds = {}
    if day_off := ward.days_off.get(str(kind)):
        kinds = dict.fromkeys(days, day_off.name)
        minutes = day_off.minutes if minutes is None else minutes
    worth = {} if minutes is None else dict.fromkeys(days, minutes)
    return replace(
        person,
        leave=person.leave.union(days),
        leave_minutes={**person.leave_minutes, **worth},
        leave_kinds={**person.leave_kinds, **kinds},
    )


def _with_part_leave(person: Person, days: Collection[int], minutes: int) -> Person:
    before = person.part_leave_minutes
    worth = {day: before.get(day, 0) + minutes for day in days}
    return replace(person, part_leave_minutes={**before, **worth})


def wish_days(line: Line, period: Period, is_hard: bool) -> list[int]:
    """Rules also see the hard ones that lie after the period."""
    parse = partial(day_list, period.week)
    first = line.need("From", parse)
    last = line.get("To", parse)
    if not first or ("To" in line.filled and not last):
        return []
    days = _from_to(line, first, last) if last else first
    note_days(line, "From", days, period, is_hard)
    return sorted(days.days_ahead(period) if is_hard else days.days(period))


def _from_to(line: Line, first: DayList, last: DayList) -> DayList:
    start, end = one_date(first), one_date(last)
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


def one_date(days: DayList) -> date | None:
    return days.dates[0] if days == DayList(dates=days.dates[:1]) and days.dates else None


def _is_one_stretch(days: DayList) -> bool:
    ends = days.weekdays[:1] + days.weekdays[-1:]
    return bool(ends) and days == DayList(tuple(cells.weekdays_from(*ends)))
