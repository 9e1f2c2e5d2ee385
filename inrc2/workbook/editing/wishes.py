"""Wishes, leave and pins, entered by person and day."""

import re
from collections.abc import Collection, Mapping
from datetime import date
from functools import partial

from inrc2._support.xlsx.book import Workbook
from inrc2.official.model import DAYS
from inrc2.planner.calendar import stretches
from inrc2.workbook.editing import tables
from inrc2.workbook.editing.text import text_of
from inrc2.workbook.reading import cells
from inrc2.workbook.reading.days import day_list
from inrc2.workbook.reading.period import Period
from inrc2.workbook.reading.tables import Line, Table
from inrc2.workbook.reading.ward_file import WardFile
from inrc2.workbook.reading.wishes import one_date, wish_days

DaysByName = Mapping[str, Collection[int]]


def add_wishes(book: Workbook, period: Period, days: DaysByName, word: str, is_hard: bool) -> None:
    table = tables.table_to_edit(book, "Wishes")
    for name, own in days.items():
        for stretch in stretches(own):
            values = _dates_of(period, stretch)
            values |= {"Name": name, "Wish": word, "Weight": "Must" if is_hard else None}
            tables.append_to(book, table, values)


def remove_wishes(book: Workbook, source: WardFile, days: DaysByName) -> None:
    """A row that is also about other days stays for those."""
    if not (table := tables.find_table(book, "Wishes")):
        return
    for line in table.lines:
        if (name := _name_in(source, line)) and name in days:
            removed = set(wish_days(line, source.period, is_hard=False)).intersection(days[name])
            if removed:
                _remove_days(book, table, line, source.period, removed)


def _remove_days(
    book: Workbook, table: Table, line: Line, period: Period, removed: set[int]
) -> None:
    parse = partial(day_list, period.week)
    first, last = line.get("From", parse), line.get("To", parse)
    assert first
    if start := one_date(first):
        end = (one_date(last) if last else None) or start
        whole = range((start - period.first).days, (end - period.first).days + 1)
        values = tables.values_in(table, line.number)
        left = [_dates_of(period, stretch) for stretch in stretches(set(whole) - removed)]
        if not left:
            tables.clear_row(table, line.number)
            return
        tables.put_values(book, table, line.number, left[0])
        for dates in left[1:]:
            tables.append_to(book, table, {**values, **dates})
        return

    text = text_of(line.filled["From"].value)
    changed: dict[str | date, object] = {}
    if last and not one_date(last):  # From Monday to Thursday, in every week.
        weekdays = cells.weekdays_from(first.weekdays[0], last.weekdays[-1])
        text, changed["To"] = ", ".join(DAYS[weekday] for weekday in weekdays), None
    joiner = ", " if re.search(r"(?i)\bexcept\b", text) else " except "
    changed["From"] = text + joiner + ", ".join(str(period.date_of(day)) for day in sorted(removed))
    tables.put_values(book, table, line.number, changed)


def _dates_of(period: Period, days: range) -> dict[str | date, object]:
    return {"From": period.date_of(days[0]), "To": period.date_of(days[-1]) if days[1:] else None}


def put_pins(book: Workbook, source: WardFile, words: Mapping[tuple[str, int], str | None]) -> None:
    """By name and day. None takes a pin away."""
    if not any(words.values()) and not source.fixed:
        return
    table = tables.table_to_edit(book, "Fixed")
    rows = {_name_in(source, line): line.number for line in table.lines}
    for (name, day), word in sorted(words.items()):
        if word and name not in rows:
            rows[name] = tables.append_to(book, table, {"Name": name})
        if name in rows:
            tables.put_values(book, table, rows[name], {source.period.date_of(day): word})


def _name_in(source: WardFile, line: Line) -> str | None:
    return line.get("Name", partial(cells.one_of, known=source.staff.people, what="name"))
