"""A new workbook: every sheet, with notes and drop-down lists."""

from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from typing import Any

from inrc2._support.xlsx import layout
from inrc2._support.xlsx.areas import Area
from inrc2._support.xlsx.book import Workbook
from inrc2._support.xlsx.notes import add_notes
from inrc2._support.xlsx.sheet import Sheet
from inrc2.planner.model import MUST
from inrc2.planner.named_rules import NAMED_RULES
from inrc2.workbook.memory import Memory, write_memory
from inrc2.workbook.reading.codes import CODE_COLUMNS
from inrc2.workbook.reading.contracts import TERM_COLUMNS
from inrc2.workbook.reading.days import HOLIDAY_COLUMNS
from inrc2.workbook.reading.days_off import DAY_OFF_COLUMNS
from inrc2.workbook.reading.demand import DEMAND_COLUMNS
from inrc2.workbook.reading.limits import LIMIT_COLUMNS
from inrc2.workbook.reading.sequences import SEQUENCE_COLUMNS
from inrc2.workbook.reading.shifts import SHIFT_COLUMNS
from inrc2.workbook.reading.together import TOGETHER_COLUMNS
from inrc2.workbook.reading.wishes import WISH_COLUMNS
from inrc2.workbook.versions import LATER_TERMS
from inrc2.workbook.writing.columns import HEADER, LEFT, date_header, write
from inrc2.workbook.writing.guidance import HINTS, NOTES, OFFERS, PERIOD_NOTES, add_lists

SheetRows = Sequence[Mapping[Any, object]]  # Each by its columns' titles.

_LAST_DATE_COLUMN = 78
_LAST_ROW = 2500
TEMPLATE_COLUMNS: dict[str, Sequence[str]] = {
    "Shifts": SHIFT_COLUMNS,
    "Staff": ("Name", "Skills", "Contract", "Hours per week", "Groups", "From", "Until", "Note"),
    "Contracts": ("Contract", *TERM_COLUMNS, *LATER_TERMS),
    "Demand": (*DEMAND_COLUMNS, "Note"),
    "Wishes": (*WISH_COLUMNS, "Note"),
    "Holidays": HOLIDAY_COLUMNS,
    "Days off": DAY_OFF_COLUMNS,
    "Limits": (*LIMIT_COLUMNS, "Note"),
    "Sequences": (*SEQUENCE_COLUMNS, "Note"),
    "Together": (*TOGETHER_COLUMNS, "Note"),
    "Rules": ("Rule", "Weight", "Meaning"),
    "Fixed": ("Name",),
    "Codes": CODE_COLUMNS,
}
_WIDTHS = {"Name": 26, "Skills": 24, "Rule": 24, "Meaning": 90, "Note": 36, "Not followed by": 20}
_WIDTHS |= dict.fromkeys(
    ("From", "To", "Until", "Day", "Date", "Who", "With", "Groups", "After"), 18
) | {
    "Contract": 16,
    "Then": 24,
    "Never": 28,
    "Supernumerary": 16,
}


def new_workbook(
    name: str, first: date, last: date, content: dict[str, SheetRows] | None = None
) -> bytes:
    """`content` gives some sheets' rows. They may have further columns."""
    book = Workbook()
    content = content or {}
    labelled = {"Ward": name, "First day": first, "Last day": last, "Rest hours": 11}
    _fill_period(
        book.add_sheet("Period"), labelled | dict.fromkeys(("Time zone", "Week starts", "Weekend"))
    )
    rules = [
        {
            "Rule": name,
            "Weight": "Must" if rule.default == MUST else rule.default,
            "Meaning": rule.meaning,
        }
        for name, rule in NAMED_RULES.items()
    ]
    content = {"Rules": rules, **content}
    dates = [first + timedelta(day) for day in range((last - first).days + 1)]
    for title, columns in TEMPLATE_COLUMNS.items():
        rows = content.get(title, [])
        further = dates if title == "Fixed" else [column for row in rows for column in row]
        _fill(book.add_sheet(title), list(dict.fromkeys([*columns, *further])), rows)
    add_lists(book, [str(row["Shift"]) for row in content.get("Shifts", [])])
    for sheet in book.sheets:
        layout.fit_to_width(sheet)
    write_memory(book, Memory())
    return book.to_bytes()


def _fill_period(sheet: Sheet, labelled: Mapping[str, object]) -> None:
    for row, (label, value) in enumerate(labelled.items(), 1):
        sheet.put(row, 1, label, HEADER)
        write(sheet, row, 2, value)
        sheet.restyle(row, 2, LEFT)
        if label in PERIOD_NOTES:
            add_notes(sheet, {(row, 1): PERIOD_NOTES[label]})
    layout.set_widths(sheet, {1: 14, 2: 28})
    for row, hint in enumerate(HINTS, len(labelled) + 2):
        sheet.put(row, 1, hint)


def _fill(sheet: Sheet, titles: Sequence[str | date], rows: SheetRows) -> None:
    notes = {}
    for column, title in enumerate(titles, 1):
        if isinstance(title, date):
            date_header(sheet, 1, column, title)
            continue
        sheet.put(1, column, title, HEADER)
        layout.set_widths(sheet, {column: _WIDTHS.get(title, 12)})
        if hint := NOTES.get(sheet.title, {}).get(title):
            notes[1, column] = hint
        if source := OFFERS.get((sheet.title, title)):
            layout.offer(sheet, Area(2, column, _LAST_ROW, column), source)
    add_notes(sheet, notes)
    if sheet.title == "Fixed":
        layout.offer(sheet, Area(2, 2, _LAST_ROW, _LAST_DATE_COLUMN), "PinNames")
    for number, row in enumerate(rows, 2):
        for title, value in row.items():
            if value is not None:
                write(sheet, number, titles.index(title) + 1, value)
    layout.freeze(sheet, rows=1, columns=1)
    layout.set_height(sheet, 1, 32)
