"""The Roster sheet as we find it: which of its cells are ours, and which the planner's."""

import re
from collections.abc import Collection
from datetime import date
from itertools import count, product, takewhile

from inrc2._support.xlsx import layout
from inrc2._support.xlsx.areas import Place
from inrc2._support.xlsx.book import Workbook
from inrc2._support.xlsx.notes import move_notes, read_notes
from inrc2._support.xlsx.sheet import Sheet
from inrc2._support.xlsx.styles import Look
from inrc2._support.xlsx.tables import UNTITLED
from inrc2.errors import warn
from inrc2.official.model import DAY_NAMES
from inrc2.workbook.memory import Memory
from inrc2.workbook.reading import cells
from inrc2.workbook.reading.day_titles import DayTitles
from inrc2.workbook.reading.grids import COVER, TOTALS
from inrc2.workbook.reading.tables import Reader, Table
from inrc2.workbook.writing.roster_places import EMPTY, Places

# Our drop-down list and highlights. Most end in a cell of the cover's rows.
_ABOUT_COVER = re.compile(r"\$?[A-Z]+\$?\d+[=<:]\$?[A-Z]+\$?(\d+)")
_ABOUT_A_WORD = re.compile(r'(?s)[A-Z]+\d+&""=".*"')
_ABOUT_ABSENCE = re.compile(r'OR\(([A-Z]+\d+)="Leave",\1="[^"]*"\)')  # Version 2's.
_ABOUT_LEAVE = re.compile(r'B\d+="Leave"')  # Version 1's.
_ROLES_IN_WORDS = 3  # From this version on. Before it, we underlined a shift in a rare skill.


class OldRoster:
    def __init__(
        self, book: Workbook, sheet: Sheet, people: Collection[str], memory: Memory
    ) -> None:
        self.sheet = sheet
        self.places = EMPTY
        self.dates: list[date] = []  # From left to right.
        self._book = book
        self._memory = memory
        shown = sheet.shown()
        reader = Reader(book)
        days = DayTitles(memory.first_day or date.today(), memory.roster_dates)
        table = reader.table("Roster", ["Name"], TOTALS, days)
        if table and table.columns:
            self.dates = [title for title in table.columns if isinstance(title, date)]
            self.places = self._places_in(table, people)
        self.roles = self.places.roles() if self.places is not EMPTY else {}
        self._titles = {
            (cell.row, cell.column)
            for cell in shown
            if cell.row <= self.places.header
            and (memory.is_ours(str(cell.value)) or UNTITLED.fullmatch(str(cell.value)))
        }
        self.theirs = {(cell.row, cell.column) for cell in shown} - self.roles.keys() - self._titles
        # Such a sheet could not be read again with a roster in it.
        ours = {self.places.names, *self.places.days, *self.places.totals.values()}
        end = self.places.cover or max((row for row, _ in self.theirs), default=0) + 1
        self.is_strange = bool(self.theirs) and (
            self.places is EMPTY
            or bool(reader.first_mistakes)
            or any(self.places.header < row < end and column in ours for row, column in self.theirs)
        )

    def _places_in(self, table: Table, people: Collection[str]) -> Places:
        sheet = self.sheet
        known = {name.casefold(): name for name in people}
        rows: dict[str, int] = {}
        cover = None
        for line in table.lines:
            name = cells.text(line.filled["Name"].value) if "Name" in line.filled else ""
            if name == COVER:
                cover = line.number
                break
            has_left = name in self._memory.published or (name and self._memory.is_ours(name))
            if name.casefold() in known or has_left:
                rows.setdefault(
                    name if name in people else known.get(name.casefold(), name), line.number
                )
        names = table.columns["Name"]
        below = count(cover + 1) if cover else ()
        shifts = len(list(takewhile(lambda row: sheet.value(row, names), below)))
        days = [table.columns[when] for when in self.dates]
        above = range(table.header - 1, 0, -1) if days else ()
        weekdays = next((row for row in above if _is_weekday(sheet.value(row, days[0]))), None)
        totals = {title: table.columns[title] for title in TOTALS if title in table.columns}
        return Places(table.header, weekdays, rows, cover, shifts, names, days, totals)

    def empty(self, new: Places) -> set[Place]:
        """Takes away all that we wrote. Returns the cells that keep their role and style."""
        sheet = self.sheet
        new_roles = new.roles()
        kept = {place for place, role in self.roles.items() if new_roles.get(place) == role}
        if new.title_row and self.places.title_row in (None, new.title_row):
            rows = (new.title_row, new.title_row + 1)
            kept |= {place for place in self._titles if place[0] in rows}
        people = set(self.places.people.values())
        days = set(self.places.days)
        if typed := [
            cell for cell in sheet.formulas() if cell.row in people and cell.column in days
        ]:
            warn(f"{typed[0].address}: shifts take the place of formulas here", self._book.path)
        for place in self._titles:
            sheet.split(*place)
        for place in (*self.roles, *self._titles):
            if place in kept:
                sheet.put(*place, None)
            else:
                sheet.erase(*place)
        if self._memory.version < _ROLES_IN_WORDS:
            for place in kept.intersection(product(people, days)):
                sheet.restyle(*place, Look(underline=False))
        notes = read_notes(sheet)
        move_notes(sheet, {place: None for place in notes if self._memory.is_ours(notes[place])})
        layout.drop_rules(sheet, self._is_our_rule)
        # A roster that the planner laid out has none of our styles yet.
        return kept if self.places.cover else set()

    def _is_our_rule(self, formula: str) -> bool:
        if match := _ABOUT_COVER.fullmatch(formula):
            return int(match[1]) in self.places.cover_rows
        if self._memory.written is None and _ABOUT_LEAVE.fullmatch(formula):
            return True
        return bool(_ABOUT_A_WORD.fullmatch(formula) or _ABOUT_ABSENCE.fullmatch(formula))


def _is_weekday(value: object) -> bool:
    return (
        isinstance(value, str) and bool(value) and any(name.startswith(value) for name in DAY_NAMES)
    )
