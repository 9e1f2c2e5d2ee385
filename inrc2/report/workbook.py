"""A roster as a workbook of its own, or written into the planner's."""

from copy import copy
from typing import Any

from inrc2._support.workbooks import Book, add_table, put, stored_cells
from inrc2.errors import warn
from inrc2.official.model import DAYS
from inrc2.planner.workbook import cells
from inrc2.planner.workbook.grids import COVER, TOTALS
from inrc2.planner.workbook.memory import Memory, write_memory
from inrc2.planner.workbook.tables import Reader, Table
from inrc2.report.sheet import HEADER_ROW, WEEKEND_SHADE, RosterSheet
from inrc2.report.view import View

_FINDINGS = "inrc2 findings"


def workbook(view: View) -> bytes:
    RosterSheet(book := Book(), view, 0)
    _unprinted_table(book, "Cover", _cover(view))
    _unprinted_table(book, "Violations", _breaches(view))
    _unprinted_table(book, "Nurses", _people(view))
    return book.to_bytes()


def with_roster(book: Book, view: View, memory: Memory) -> bytes:
    """The planner's workbook, with this roster in place of any earlier one."""
    reader = Reader(book, quiet=True)
    old, table = reader.sheet("Roster"), reader.table("Roster", ["Name"], TOTALS, dated=True)
    index = book.sheets.index(old) if old else 0
    if old:
        old.title = "Roster before"
    new = RosterSheet(book, view, index)
    if old and _carry_over(reader, old, table, new, view):
        book.sheets.remove(old)
    elif old:
        warn(f"its Roster held more than a roster, and is kept as {old.title!r}", book.path)
    if _FINDINGS in book.sheets.sheetnames:
        del book.sheets[_FINDINGS]
    findings = _unprinted_table(book, _FINDINGS, _breaches(view))
    book.sheets.move_sheet(findings, index + 1 - book.sheets.index(findings))
    published = {name: list(row) for name, row in view.roster.items()}
    revisions = {name: list(row) for name, row in view.revisions.items()}
    changed = {name: dict(row) for name, row in view.changed.items()}
    leave = {row.name: sorted(row.person.leave) for row in view.rows}
    write_memory(
        book, Memory(view.ward.first_day, published, revisions, changed, memory.continued, leave)
    )
    for sheet in book.sheets.worksheets:
        sheet.sheet_view.tabSelected = sheet is new.sheet
    book.sheets.active = new.sheet
    return book.to_bytes()


def _unprinted_table(book: Book, name: str, rows: list[list[object]]) -> Any:
    """Its print area is an empty cell, so that no penalty reaches the wall with the roster."""
    sheet = add_table(book, name, rows)
    sheet.print_area = f"A{len(rows) + 2}"
    return sheet


def _carry_over(
    reader: Reader, old: Any, table: Table | None, new: RosterSheet, view: View
) -> bool:
    """Copies the planner's notes, colours and columns. False if something has no place to go."""
    if not table or not table.columns:
        return not reader.filled_rows(old)
    numbers = {row.name.casefold(): number for number, row in enumerate(view.rows, HEADER_ROW + 1)}
    names = {
        line.number: cells.text(reader.book.value(line.filled.get("Name") or old["A1"]))
        for line in table.lines
    }
    rows = {
        number: numbers[name.casefold()]
        for number, name in names.items()
        if name.casefold() in numbers
    }
    rows[table.header] = HEADER_ROW
    ours = {c.value: c.column for c in new.sheet[HEADER_ROW] if c.value is not None}
    columns = {column: ours[title] for title, column in table.columns.items() if title in ours}
    cover = next((number for number, name in names.items() if name == COVER), None)
    below = range(cover, cover + 3 * len(view.ward._shifts) + 3) if cover else range(0)
    whole = not (old._charts or old._images)
    for cell in stored_cells(old):
        is_ours = cell.column in table.columns.values()
        typed = cell.value is not None and not is_ours and cell.data_type != "f"
        theirs = cell.comment and not _is_our_text(cell.comment.text)
        if cell.row == table.header and typed:
            columns[cell.column] = max(new.last_column, *columns.values()) + 1
        if cell.row in rows and cell.column in columns:
            place = new.sheet.cell(rows[cell.row], columns[cell.column])
            if not is_ours:
                put(new.sheet, place.row, place.column, reader.book.value(cell))._style = copy(
                    cell._style
                )
                whole &= cell.data_type != "f"
            elif cell.fill.fill_type == "solid" and cell.fill.fgColor.rgb != WEEKEND_SHADE:
                place.fill = copy(cell.fill)
            if theirs:
                place.comment = copy(cell.comment)
        else:
            title = (
                cover
                and cell.row < table.header
                and (cell.row == table.header - 1 or cell.column == 2)
            )
            whole &= not theirs and (
                cell.value is None or bool(title) or (is_ours and cell.row in below)
            )
    return whole


def _is_our_text(text: str) -> bool:
    """By its text, as spreadsheets lose a note's author. One that someone added to is theirs."""
    endings = ("Pinned.", "Binding.")
    return all(
        line.endswith(endings) or ". Cost " in line or line.startswith("Changed; ")
        for line in text.splitlines()
    )


def _cover(view: View) -> list[list[object]]:
    dated = ["Date"] * bool(view.ward.first_day)
    rows: list[list[object]] = [
        ["Week", "Day", "Shift", "Skill", "Present", "Minimum", "Optimal", "Short", *dated]
    ]
    for column in view.columns:
        when = view.ward._first_week + column.day // 7 + 1, DAYS[column.weekday]
        for (shift, skill), line in view.cover.items():
            cell = line[column.day]
            figures = cell.present, cell.minimum, cell.ideal, max(cell.ideal - cell.present, 0)
            rows.append([*when, shift, skill, *figures, *[column.date] * len(dated)])
    return rows


def _breaches(view: View) -> list[list[object]]:
    header: list[object] = ["Rule", "When", "Nurse", "Reason", "Cost"]
    return [header] + [
        [one.rule, view.when(one), one.person, one.reason, "hard" if one.binding else one.cost]
        for one in view.breaches
    ]


def _people(view: View) -> list[list[object]]:
    header: list[object] = ["Nurse", "Contract", "Skills", "Assignments", "Minimum", "Maximum"]
    header += ["Weekends", "Weekends allowed", "Requests", "Granted", "Cost"]
    return [header] + [
        [
            *(row.name, person.contract.name, ", ".join(person.skills)),
            *(person.past.shifts + totals.shifts, *row.targets.shift_limits),
            *(person.past.weekends + totals.weekends, person.contract.max_weekends),
            *(totals.wishes, totals.wishes - totals.refused, row.cost),
        ]
        for row in view.rows
        for person, totals in [(row.person, row.totals)]
    ]
