"""Finds the tables in a workbook, and collects every mistake in them with its sheet and cell."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple, TypeVar

from inrc2._support.xlsx.book import Workbook
from inrc2._support.xlsx.sheet import Cell, Sheet
from inrc2._support.xlsx.tables import UNTITLED, tables_of
from inrc2.errors import InputError, nearest, not_read, quoted, warn
from inrc2.workbook.reading import cells
from inrc2.workbook.reading.day_titles import DayTitles, is_part_of_a_date
from inrc2.workbook.versions import parts_newer_than

T = TypeVar("T")

_FIRST_SHEETS = (
    "Period",
    "Shifts",
    "Staff",
    "Contracts",
    "Demand",
    "Wishes",
    "Rules",
    "Fixed",
    "Roster",
)
NEWER_SHEETS = sorted(part for part in parts_newer_than(1) if "!" not in part)
SHEETS = (*_FIRST_SHEETS, *NEWER_SHEETS)
REMARKS = ("note", "notes", "comment", "comments", "meaning")  # Columns that are the planner's own.
_SUMS = ("total", "totals")
_LISTS = ("Staff", "Demand", "Wishes", "Fixed")  # Under which planners add things up.
_MOST_MISTAKES = 100
_TITLE_ROWS = 30
# LibreOffice keeps a placeholder unless it is told to calculate.
_NOT_CALCULATED = (
    "this formula has no result yet; open the workbook and save it. "
    "In LibreOffice, press Ctrl+Shift+F9 before you save"
)


class Mistake(NamedTuple):
    where: str  # A cell with its label, such as "Staff!B4 (Skills)", or else a sheet.
    cause: str

    def __str__(self) -> str:
        return f"{self.where}: {self.cause}"


class MistakesError(InputError):
    mistakes: Sequence[Mistake] = ()


class Reader:
    """Warnings wait for `finish`. A *part* is a sheet, or a column such as Staff!Groups."""

    def __init__(self, book: Workbook, left_alone: Collection[str] = ()) -> None:
        self.book = book
        self.left_alone = left_alone  # Parts that are not read.
        self.first_mistakes: dict[str, str] = {}  # By part.
        self._mistakes: dict[Mistake, None] = {}
        self._warnings: dict[str, None] = {}

    def mistake(self, where: str, cause: str, part: str = "") -> None:
        self._mistakes[Mistake(where, cause)] = None
        for part_or_sheet in (part, part.partition("!")[0]):
            self.first_mistakes.setdefault(part_or_sheet, f"{where}: {cause}")

    def warn(self, where: str, cause: str) -> None:
        self._warnings[f"{where}: {cause}"] = None

    def finish(self) -> None:
        for text in self._warnings:
            warn(text, self.book.path)
        if mistakes := list(map(str, self._mistakes)):
            head = "has a mistake:" if len(mistakes) == 1 else f"has {len(mistakes)} mistakes:"
            if len(mistakes) > _MOST_MISTAKES:
                mistakes[_MOST_MISTAKES:] = [f"and {len(mistakes) - _MOST_MISTAKES} more"]
            error = MistakesError("\n  ".join([head, *mistakes]), self.book.path)
            error.mistakes = list(self._mistakes)
            raise error

    def sheet(self, title: str, required: bool = False) -> Sheet | None:
        sheets = self.book.sheets
        matching = [sheet for sheet in sheets if cells.key(sheet.title) == title.lower()]
        others = [s.title for s in sheets if cells.key(s.title) not in map(str.lower, SHEETS)]
        near = None if matching else nearest(title, others, likeness=0.75)
        if len(matching) > 1:
            self.mistake(title, "two sheets have this name")
        elif not matching and required:
            self.mistake(title, "this sheet is missing" + (f"; is it {near!r}?" if near else ""))
        elif near:
            self.warn(near, f"this sheet is not read; to have it read, call it {title!r}")
        return matching[0] if matching else None

    def filled_rows(self, sheet: Sheet) -> dict[int, dict[int, Cell]]:
        """The cells that hold anything, by row and column. A table's totals are no data."""
        totals = [table.totals for table in tables_of(sheet) if table.totals]
        rows: dict[int, dict[int, Cell]] = defaultdict(dict)
        for cell in sheet.shown():
            if totals and any(area.holds(cell.row, cell.column) for area in totals):
                continue
            if cell.value is None or cells.text(cell.value):  # None: a formula without its result.
                rows[cell.row][cell.column] = cell
        return rows

    def read(
        self, cell: Cell, parse: Callable[[Any], T], label: str = "", part: str = ""
    ) -> T | None:
        """None if the cell is wrong, which is then on record."""
        try:
            if cell.value is None:
                raise InputError(_NOT_CALCULATED)
            if cell.is_error:
                raise InputError(f"it shows the error {cell.value}")
            return parse(cell.value)
        except InputError as error:
            self.mistake(cell.address + (f" ({label})" if label else ""), error.cause, part)
            return None

    def table(
        self,
        title: str,
        required: Sequence[str],
        optional: Collection[str] = (),
        days: DayTitles | None = None,
    ) -> "Table | None":
        """The header is the row with most of the titles. With `days`, dates are titles too."""
        if title in self.left_alone:
            return None
        if not (sheet := self.sheet(title, title in ("Shifts", "Staff", "Demand"))):
            return None
        if not (rows := self.filled_rows(sheet)):
            return Table(self, sheet, 1, {}, [])
        known = {cells.key(name): name for name in (*required, *optional)}

        def fit(row: int) -> tuple[int, int, int]:
            titles = {known.get(cells.key(cell.value)) for cell in rows[row].values()}
            return len(titles & set(required)), len(titles - {None}), -row

        top = max(list(rows)[:_TITLE_ROWS], key=fit)
        for column, cell in list(rows[top].items()):
            if UNTITLED.fullmatch(cells.text(cell.value)):
                del rows[top][column]
        columns, strange = self._headings(title, rows[top], known, days)
        missing = [name for name in required if name not in columns]
        is_ours = len(columns) > 1 or "Never" in columns or (required and not missing)
        if title in NEWER_SHEETS and not is_ours:
            cause = (
                f"this sheet is left alone, as it lacks our columns: {', '.join(known.values())}"
            )
            self.warn(sheet.title, cause)
            return None
        for name in missing:
            self.mistake(f"{sheet.title}!A{top}", _missing(name, strange.values()), title)
        if missing:
            return None
        for column, text in strange.items():
            if cells.key(text) not in REMARKS:
                self.warn(rows[top][column].address, not_read("column", text, known.values()))
        below = {number: row for number, row in rows.items() if number > top}
        for number, row in list(below.items()):
            first = next(iter(row.values()))
            if cells.key(first.value) in _SUMS and title in _LISTS:
                self.warn(first.address, "this row is taken for a sum, and is not read")
                del below[number]
        if title != "Roster":
            titled = {
                column: cell for column, cell in rows[top].items() if _starts_in_its_column(cell)
            }
            self._note_untitled(titled, below.values())
        lines = [
            Line(self, title, sheet, top, number, columns, filled)
            for number, row in below.items()
            if (filled := {name: row[column] for name, column in columns.items() if column in row})
            and any(map(_starts_in_its_row, filled.values()))
        ]
        return Table(self, sheet, top, columns, lines)

    def _headings(
        self, title: str, header: dict[int, Cell], known: dict[str, str], days: DayTitles | None
    ) -> tuple[dict[str | date, int], dict[int, str]]:
        """The column of each of our titles, and the other titles by column."""
        columns: dict[str | date, int] = {}
        strange: dict[int, str] = {}
        previous = None
        for column, cell in header.items():
            if not _starts_in_its_column(cell):
                continue
            value = cell.value
            heading: str | date | None = known.get(cells.key(value))
            like_a_date = value is None or re.search(r"\d\D+\d|\d{5}", cells.text(value))
            if f"{title}!{heading}" in self.left_alone:
                continue
            if days and not heading:
                heading = days.date_of(cell, previous)
            if days and not heading and is_part_of_a_date(cell):
                cause = (
                    "a day's number does not tell its month and year; head each column with a date"
                )
                self.mistake(
                    f"{cell.sheet.title}!{cell.row}:{cell.row}", f"{cause}, such as 2027-02-27"
                )
            elif days and not heading and like_a_date:
                heading = self.read(cell, cells.day)
            elif not heading:
                strange[column] = cells.text(value)
            if isinstance(heading, date):
                previous = heading
            if heading and columns.setdefault(heading, column) != column:
                cause = f"the column {quoted(str(heading))} is given twice"
                self.mistake(cell.address, cause, f"{title}!{heading}")
        return columns, strange

    def _note_untitled(self, header: dict[int, Cell], rows: Iterable[dict[int, Cell]]) -> None:
        first_cells: dict[int, Cell] = {}
        for row in rows:
            for column in row.keys() - header.keys():
                if not row[column].merged_from:
                    first_cells.setdefault(column, row[column])
        for cell in first_cells.values():
            self.warn(cell.address, "this column has no title, and is not read")


@dataclass(frozen=True)
class Line:
    """One row of a table."""

    reader: Reader
    table: str  # Our name for the sheet.
    sheet: Sheet
    header: int
    number: int
    columns: dict[str | date, int]
    filled: dict[str | date, Cell]

    def where(self, title: str | date) -> str:
        column = self.columns.get(title) or min(self.columns.values())
        return self.sheet.address(self.number, column)

    def mistake(self, title: str | date, cause: str) -> None:
        self.reader.mistake(self.where(title), cause, f"{self.table}!{title}")

    def get(self, title: str | date, parse: Callable[[Any], T]) -> T | None:
        if title not in self.filled:
            return None
        label = title if isinstance(title, str) else ""
        return self.reader.read(self.filled[title], parse, label, f"{self.table}!{title}")

    def need(self, title: str, parse: Callable[[Any], T]) -> T | None:
        if title not in self.filled:
            self.mistake(title, f"{title} is empty")
        return self.get(title, parse)


@dataclass(frozen=True)
class Table:
    reader: Reader
    sheet: Sheet
    header: int
    columns: dict[str | date, int]
    lines: list[Line]

    def note_missing(self, title: str) -> None:
        """For a column that is needed only where others are missing."""
        titles = (cells.text(cell.value) for cell in self.sheet.shown() if cell.row == self.header)
        self.reader.mistake(f"{self.sheet.title}!A{self.header}", _missing(title, titles))

    def require_a_row(self) -> None:
        if not self.lines:
            where = f"{self.sheet.title}!A{self.header + 1}"
            self.reader.mistake(where, "this sheet needs at least one row")

    def required_rows(self, title: str, most: int) -> dict[str, Line]:
        self.require_a_row()
        return self.by_name(title, most)

    def by_name(self, title: str, most: int) -> dict[str, Line]:
        named: dict[str, Line] = {}
        for line in self.lines[:most]:
            if (name := line.need(title, cells.name)) and named.setdefault(name, line) is not line:
                line.mistake(title, f"{name!r} is already in row {named[name].number}")
        if self.lines[most:]:
            self.lines[most].mistake(title, f"this row is beyond the limit of {most}")
        return named


def _missing(title: str, others: Iterable[str]) -> str:
    near = nearest(title, others)
    return f"the column {title!r} is missing" + (f"; is it {near!r}?" if near else "")


def _starts_in_its_row(cell: Cell) -> bool:
    """A row that only goes on with merged cells from above is no row of its own."""
    return not cell.merged_from or cell.merged_from[0] == cell.row


def _starts_in_its_column(cell: Cell) -> bool:
    return not cell.merged_from or cell.merged_from[1] == cell.column
