"""A roster, written into the planner's workbook."""

from dataclasses import replace

from inrc2._support.xlsx.book import Workbook
from inrc2._support.xlsx.sheet import Sheet
from inrc2._support.xlsx.visibility import show_written
from inrc2.errors import warn
from inrc2.report.view import View
from inrc2.workbook.memory import Memory, digest, write_memory
from inrc2.workbook.reading.tables import Reader
from inrc2.workbook.writing.old_roster import OldRoster
from inrc2.workbook.writing.roster_places import arranged
from inrc2.workbook.writing.roster_sheet import RosterSheet, wanted_by
from inrc2.workbook.writing.standalone import fill_unprinted, violation_table

FINDINGS = "inrc2 findings"


def put_roster(book: Workbook, view: View, memory: Memory) -> None:
    """In place of any earlier one."""
    roster = _roster_sheet(book, view, memory)
    roster.write()
    findings = book.find(FINDINGS) or book.add_sheet(FINDINGS, book.position(roster.sheet) + 1)
    fill_unprinted(book, findings, violation_table(view))
    show_written(book)
    now = replace(
        memory,
        first_day=view.ward.first_day,
        published={name: list(row) for name, row in view.entries.items()},
        revisions={name: list(row) for name, row in view.revisions.items()},
        changed={name: dict(row) for name, row in view.changed.items()},
        leave={row.name: sorted({*row.person.leave, *row.person.sick}) for row in view.rows},
        missed={row.name: dict(row.person.sick) for row in view.rows},
        written=frozenset(map(digest, roster.remarks)),
    )
    write_memory(book, now)
    book.open_at(roster.sheet)


def _roster_sheet(book: Workbook, view: View, memory: Memory) -> RosterSheet:
    if not (sheet := Reader(book).sheet("Roster")):
        return RosterSheet(book, book.add_sheet("Roster", 0), view)
    old = OldRoster(book, sheet, view.ward.people, memory)
    places = arranged(wanted_by(view), old.places, old.theirs)
    same_dates = old.dates == [column.date for column in view.columns][: len(old.dates)]
    if same_dates and not old.is_strange and old.theirs.isdisjoint(places.roles()):
        moved = any(places.totals.get(title, at) != at for title, at in old.places.totals.items())
        if moved and _has_readers(book, sheet, old):
            warn("the Roster's totals have moved; check your formulas that read them", book.path)
        return RosterSheet(book, sheet, view, places, old.places, old.empty(places))
    position = book.position(sheet)
    book.set_aside(sheet, book.free_title("Roster before"))
    cause = "held more than a roster" if same_dates else "was for other dates"
    warn(f"its Roster {cause}, and is kept as {sheet.title!r}", book.path)
    return RosterSheet(book, book.add_sheet("Roster", position), view)


def _has_readers(book: Workbook, roster: Sheet, old: OldRoster) -> bool:
    references = book.references()
    return any(
        read is roster
        for sheet in book.sheets
        for cell in sheet.formulas()
        if sheet is not roster or (cell.row, cell.column) in old.theirs
        for read, _ in references.of(cell.formula or "", sheet)
    )
