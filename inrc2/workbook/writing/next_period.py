"""Turns a planned workbook into the following period's."""

import re
from datetime import date, timedelta
from functools import partial
from itertools import product

from inrc2._support.xlsx import lists
from inrc2._support.xlsx.notes import move_notes, read_notes
from inrc2._support.xlsx.sheet import Sheet
from inrc2._support.xlsx.styles import Look
from inrc2._support.xlsx.tables import tables_of
from inrc2._support.xlsx.visibility import show_written
from inrc2.errors import warn
from inrc2.planner.following import balances, next_dates, past_needed, still_owed
from inrc2.planner.model import LEAVE, OFF, SICK, Person, Value
from inrc2.planner.rules.share import FairShare
from inrc2.planner.ward_roster import row_of
from inrc2.workbook.memory import Memory, digest, write_memory
from inrc2.workbook.reading import cells
from inrc2.workbook.reading.codes import word_for
from inrc2.workbook.reading.staff import HOURS_BALANCE, WISHES_BALANCE, balance_column, owed_column
from inrc2.workbook.reading.tables import Reader
from inrc2.workbook.reading.ward_file import WardFile
from inrc2.workbook.writing.absences import record_typed_absences
from inrc2.workbook.writing.columns import DATE, column_of, date_header, write_row
from inrc2.workbook.writing.old_roster import OldRoster
from inrc2.workbook.writing.planned import FINDINGS
from inrc2.workbook.writing.roster_sheet import DAY_NUMBER, GRID

_NOT_PLANNED = "Not planned yet: `inrc2 plan` writes the roster here."


def move_on(source: WardFile) -> tuple[date, date]:
    """Returns the new period's dates."""
    ward = source.ward
    book = source.book
    source.require_roster()
    assert ward.first_day
    first, last = next_dates(ward.first_day, ward.first_day + timedelta(ward.days - 1))
    record_typed_absences(source)
    for label, when in (("First day", first), ("Last day", last)):
        cell = source.period.places[label]
        look = Look() if isinstance(cell.value, date) else DATE
        cell.sheet.put_merged(cell.row, cell.column, when, look)
    _warn_of_rows_that_run_out(source)
    _write_balances(source)
    _write_fixed(source, first, last)
    _drop_leavers(source, first)
    for sheet in book.sheets:
        if lost := sorted(sheet.lost_formulas):
            more = f", and of {len(lost) - 1} more on this sheet" if lost[1:] else ""
            cause = f"the next period has a value in place of this formula{more}"
            warn(f"{sheet.address(*lost[0])}: {cause}", book.path)
    _empty_roster(source, first)
    show_written(book)
    written = frozenset(map(digest, [_NOT_PLANNED, *ward.people]))
    left_alone = source.memory.left_alone
    write_memory(book, Memory(first, continued=True, written=written, left_alone=left_alone))
    return first, last


def _write_balances(source: WardFile) -> None:
    ward = source.ward
    titles = dict.fromkeys(rule.title for rule in ward.rules if isinstance(rule, FairShare))
    roster = source.require_roster()
    for name, balance in balances(ward, roster).items():
        amounts: dict[str, float] = {
            HOURS_BALANCE: round(balance.minutes / 60, 2),
            **{balance_column(title): balance.shares.get(title, 0) for title in titles},
            WISHES_BALANCE: balance.refusals,
            **{owed_column(kind): days for kind, days in still_owed(ward, roster, name).items()},
        }
        *earlier, line = source.staff.lines[name]
        write_row(line.sheet, line.header, line.columns, line.number, amounts)
        for old in earlier:
            for title in old.filled.keys() & amounts.keys():
                old.sheet.put(old.number, old.columns[title], None)
    all_lines = (line for lines in source.staff.lines.values() for line in lines)
    last = max(all_lines, key=lambda line: line.number)
    lists.keep_together(source.book, last.sheet, last.header, last.number, last.columns.values())


def _warn_of_rows_that_run_out(source: WardFile) -> None:
    for where, row in source.period.dated_rows.items():
        if row.last < source.ward.days and not row.is_wish:
            cause = "its dates have run out, so this row holds nothing in the next period"
            warn(f"{where}: {cause}", source.book.path)


def _empty_roster(source: WardFile, first: date) -> None:
    """The sheet stays, for the planner's formulas, columns and page setup."""
    book = source.book
    sheet = Reader(book).sheet("Roster")
    assert sheet
    old = OldRoster(book, sheet, source.ward.people, source.memory)
    places = old.places
    labels = {
        place: sheet.value(*place) for place, (_, kind) in old.roles.items() if kind == "name"
    }
    labels |= {(places.header, column): title for title, column in places.totals.items()}
    for name in places.people.keys() & source.staff.gone_before(first):
        del labels[places.people[name], places.names]
    old.empty(places)
    for place, label in labels.items():
        sheet.put(*place, label)
    # Colours and notes on days were about those dates.
    days = set(product((places.header, *places.people.values()), places.days))
    for place in days:
        sheet.restyle(*place, Look(fill="", border=GRID))
    for column in places.days:
        sheet.restyle(places.header, column, DAY_NUMBER)
    if notes := sorted(days & read_notes(sheet).keys()):
        listed = ", ".join(sheet.address(*place) for place in notes)
        warn(f"{listed}: notes on days stay behind with their period", book.path)
        move_notes(sheet, dict.fromkeys(notes))
    if places.title_row and (places.title_row, places.days[0]) not in old.theirs:
        sheet.put(places.title_row, places.days[0], _NOT_PLANNED)
    if findings := book.find(FINDINGS):
        for cell in findings.shown():
            if cell.row > 1:
                findings.erase(cell.row, cell.column)


def _write_fixed(source: WardFile, first: date, last: date) -> None:
    """The last days worked, and the pins that were set ahead. Other columns stay as they are."""
    ward = source.ward
    roster = source.require_roster()
    old = source.fixed
    sheet = old.table.sheet if old else source.book.add_sheet("Fixed")
    header = old.table.header if old else 1
    columns = old.table.columns if old else {}
    name_column = column_of(sheet, header, columns, "Name")
    date_in = {column: title for title, column in columns.items() if isinstance(title, date)}
    totals = {table.totals.top for table in tables_of(sheet) if table.totals}
    for cell in sheet.shown():
        if cell.column in date_in and cell.row >= header and cell.row not in totals:
            sheet.put(cell.row, cell.column, None)

    dates = _dates_of_fixed(source, first, last)
    while tables_of(sheet) and len(dates) < len(date_in):  # Each of its columns needs a title.
        dates.append(dates[-1] + timedelta(1))
    end = max([*(cell.column for cell in sheet.shown()), *date_in])
    free = [*sorted(date_in), *range(end + 1, end + 1 + len(dates))]
    places = dict(zip(dates, free, strict=False))
    for when, column in places.items():
        date_header(sheet, header, column, when)

    bottom = header
    for name, person in ward.people.items():
        if old and name in old.lines:
            row = old.lines[name].number
        else:
            row = lists.new_row(source.book, sheet, header)
            sheet.put(row, name_column, name)
        bottom = max(bottom, row)
        worked = row_of(roster, name)
        before = old.values.get(name, {}) if old else {}
        for when, column in places.items():
            day = (when - first).days + ward.days
            if 0 <= day < ward.days:
                sheet.put(row, column, word_for(ward, _value_on(person, worked, day)))
            elif when in before:
                sheet.put(row, column, word_for(ward, *before[when]))
    lists.keep_together(source.book, sheet, header, bottom, [name_column, *places.values()])
    _follow_dates(source, sheet, header, date_in, places)


def _dates_of_fixed(source: WardFile, first: date, last: date) -> list[date]:
    ward = source.ward
    before = source.fixed.dates if source.fixed else []
    past = [first - timedelta(back) for back in range(past_needed(ward), 0, -1)]
    known = [when for when in past if when >= first - timedelta(ward.days) or when in before]
    ahead = [first + timedelta(day) for day in range((last - first).days + 1)]
    return sorted({*known, *ahead, *(when for when in before if when > last)})


def _follow_dates(
    source: WardFile, sheet: Sheet, header: int, old: dict[int, date], new: dict[date, int]
) -> None:
    """A note goes with its date, to that date's new column."""
    moves = {}
    for row, column in read_notes(sheet):
        if row >= header and (when := old.get(column)):
            moves[row, column] = (row, new[when]) if when in new else None
            if when not in new:
                cause = f"the note in Fixed about {when} stays behind with that period"
                warn(cause, source.book.path)
    move_notes(sheet, moves)


def _value_on(person: Person, row: list[str | None], day: int) -> Value:
    if row[day]:
        return row[day]
    if day in person.sick:
        return SICK
    return LEAVE if day in person.leave else OFF


def _drop_leavers(source: WardFile, first: date) -> None:
    """Their rows in Staff, Wishes and Fixed are emptied. If a house rule names them, all stay."""
    reader = Reader(source.book)
    rule_texts = [
        cells.key(cell.value)
        for title in ("Limits", "Sequences", "Together")
        if (sheet := reader.sheet(title))
        for cell in sheet.shown()
    ]
    read_name = partial(cells.one_of, known=source.staff.people, what="name")
    for name in source.staff.gone_before(first):
        named = re.compile(rf"(^|[,;] ?){re.escape(cells.key(name))} ?($|[,;])")
        if any(map(named.search, rule_texts)):
            cause = "is not planned, but keeps a row, as a house rule names them"
            warn(f"{name} has left and {cause}", source.book.path)
            continue
        for title in ("Staff", "Wishes", "Fixed"):
            if not (table := reader.table(title, ["Name"])):
                continue
            rows = {line.number for line in table.lines if line.get("Name", read_name) == name}
            for cell in table.sheet.shown():
                if cell.row in rows:
                    table.sheet.put(cell.row, cell.column, None)
        cause = "so their rows in Staff, Wishes and Fixed are not carried over"
        warn(f"{name} has left, {cause}", source.book.path)
