"""A roster as a workbook of its own, and the tables that go with a roster."""

from inrc2._support.files import StrPath
from inrc2._support.xlsx.areas import Area
from inrc2._support.xlsx.book import Workbook
from inrc2._support.xlsx.plain import fill_table
from inrc2._support.xlsx.sheet import Sheet
from inrc2.official.model import DAYS
from inrc2.report.view import View
from inrc2.workbook.writing.roster_sheet import RosterSheet

_MOST_FINDINGS = 50_000  # So that the workbook stays within what we read.


def standalone_workbook(view: View, path: StrPath) -> bytes:
    book = Workbook()
    RosterSheet(book, book.add_sheet("Roster"), view).write()
    fill_unprinted(book, book.add_sheet("Cover"), _cover(view))
    fill_unprinted(book, book.add_sheet("Violations"), violation_table(view))
    fill_unprinted(book, book.add_sheet("Nurses"), _people(view))
    return book.to_bytes(path)


def fill_unprinted(book: Workbook, sheet: Sheet, rows: list[list[object]]) -> None:
    """Its print area is an empty cell, so that no penalty reaches the wall with the roster."""
    fill_table(book, sheet, rows)
    book.set_printing(sheet, [Area(len(rows) + 2, 1, len(rows) + 2, 1)])


def _cover(view: View) -> list[list[object]]:
    dated = ["Date"] if view.ward.first_day else []
    rows: list[list[object]] = [
        ["Week", "Day", "Shift", "Skill", "Present", "Minimum", "Optimal", "Short", *dated]
    ]
    for column in view.columns:
        when = view.ward.first_week + column.day // 7 + 1, DAYS[column.weekday]
        for (shift, skill), line in view.cover.items():
            cell = line[column.day]
            figures = cell.present, cell.minimum, cell.ideal, max(cell.ideal - cell.present, 0)
            rows.append([*when, shift, skill, *figures])
            if dated:
                rows[-1].append(column.date)
    return rows


def violation_table(view: View) -> list[list[object]]:
    header: list[object] = ["Rule", "When", "Nurse", "Reason", "Cost"]
    rows: list[list[object]] = [
        [
            violation.rule,
            view.when(violation),
            violation.person,
            violation.reason,
            "hard" if violation.binding else violation.cost,
        ]
        for violation in view.violations[:_MOST_FINDINGS]
    ]
    if left_out := len(view.violations) - len(rows):
        rows.append([None, None, None, f"and {left_out} more, which `validate` lists", None])
    idle: list[list[object]] = [[None, "Whole period", None, view.idle_remark, None]]
    return [header, *(idle if view.idle_remark else ()), *rows]


def _people(view: View) -> list[list[object]]:
    header: list[object] = ["Nurse", "Contract", "Skills", "Assignments", "Minimum", "Maximum"]
    header += ["Weekends", "Weekends allowed", "Requests", "Granted", "Cost"]
    return [header] + [
        [
            *(row.name, person.contract, ", ".join(person.skills)),
            *(person.past.shifts + totals.shifts, *row.targets.shift_limits),
            *(person.past.weekends + totals.weekends, row.targets.max_weekends),
            *(totals.wishes, totals.wishes - totals.refused, row.cost),
        ]
        for row in view.rows
        for person, totals in [(row.person, row.totals)]
    ]
