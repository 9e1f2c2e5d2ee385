"""Our own hidden sheet: the format's version, and all that we last wrote into the Roster."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from hashlib import sha256
from itertools import count
from typing import cast

import orjson

from inrc2._support.xlsx.book import Workbook
from inrc2.errors import InputError, warn
from inrc2.planner.model import LEAVE, Grid, Value
from inrc2.planner.ward_roster import Entries, Entry, given_skills, row_of
from inrc2.workbook.versions import VERSION

MEMORY_SHEET = "inrc2"
_DIGESTS_IN_A_CELL = 2000
# The lines of that version's notes, and its titles and legends.
_VERSION_1_TEXTS = re.compile(
    r".*(Pinned|Binding)\.|.*\. Cost .*|Changed; .*|.*, \w{3} \d+ \w{3}( to .*)? \d{4}|\S{1,3} = .*"
)


@dataclass(frozen=True)
class Memory:
    """By name and day. It tells the planner's edits from our roster, and calendars what is new."""

    first_day: date | None = None
    published: dict[str, list[Entry]] = field(default_factory=dict)
    revisions: dict[str, list[int]] = field(default_factory=dict)  # How often a cell has changed.
    # What each cell held before the last repair changed it.
    changed: dict[str, dict[int, Entry]] = field(default_factory=dict)
    continued: bool = False  # `next` made this workbook, so rows about the past are no slips.
    leave: dict[str, list[int]] = field(default_factory=dict)  # The days that showed an absence.
    # Digests of our notes and titles in the Roster. Version 1 kept none.
    written: frozenset[str] | None = frozenset()
    # The planner's own sheets and columns that have names of ours.
    left_alone: frozenset[str] = frozenset()
    version: int = VERSION  # Of the format that it was read from.
    missed: dict[str, dict[int, Value]] = field(default_factory=dict)  # What sickness took.
    # Those of the roster that we last wrote, even if Period has been changed since.
    roster_dates: Sequence[date] = ()

    def due_on(self, name: str, day: int) -> list[Value]:
        """What the person was last down for on that day, sickness aside. Empty if unknown."""
        if day in self.missed.get(name, ()):
            return [self.missed[name][day]]
        if day in self.leave.get(name, ()):
            return [LEAVE]
        return [entry.value for entry in self.published.get(name, [])[day : day + 1]]

    def is_ours(self, text: str) -> bool:
        """Spreadsheets lose a note's author. One that someone added to is theirs."""
        if self.written is None:
            return all(map(_VERSION_1_TEXTS.fullmatch, text.splitlines()))
        return digest(text) in self.written

    def revised(self, entries: Entries) -> dict[str, list[int]]:
        """The revisions, once this roster is published."""

        def row(name: str, now: Sequence[Entry]) -> list[int]:
            if len(before := self.published.get(name, ())) != len(now):
                return [0] * len(now)
            return [
                times + old.contradicts(new)
                for times, old, new in zip(self.revisions[name], before, now, strict=True)
            ]

        return {name: row(name, now) for name, now in entries.items()}

    def edits(self, roster: Grid) -> set[tuple[str, int]]:
        """By name and day."""
        skills = given_skills(roster)
        edited = set()
        for name in roster:
            cells = zip(self.published.get(name, ()), row_of(roster, name), strict=False)
            for day, (before, now) in enumerate(cells):
                is_leave = day in self.leave.get(name, ()) and not roster[name][day]
                if not is_leave and before.contradicts(Entry(now, skills.get((name, day), ""))):
                    edited.add((name, day))
        return edited


def digest(text: str) -> str:
    """Whatever a spreadsheet has made of its line ends."""
    return sha256(" ".join(text.split()).encode()).hexdigest()[:12]


def read_memory(book: Workbook, first_day: date) -> Memory:
    if not (sheet := book.find(MEMORY_SHEET)):
        return Memory(first_day)
    version, roster_of, continued = (sheet.value(row, 2) for row in (1, 2, 3))
    if version not in range(1, VERSION + 1):
        raise InputError(f"has format version {version}; upgrade inrc2 to read it", book.path)
    written = None
    if version != 1:
        written = frozenset(
            " ".join(str(cell.value) for cell in sheet.shown() if cell.column == 3).split()
        )
    memory = Memory(
        first_day,
        continued=bool(continued),
        written=written,
        left_alone=frozenset(str(sheet.value(1, 4) or "").split(";")) - {""},
        version=cast(int, version),
    )
    try:
        if first_record := sheet.value(4, 1):
            days = range(len(orjson.loads(str(first_record))[2]))
            dates = [date.fromisoformat(str(roster_of)) + timedelta(day) for day in days]
            memory = replace(memory, roster_dates=dates)
        if roster_of != first_day.isoformat():
            return memory
        for row in count(4):
            if not (text := sheet.value(row, 1)):
                break
            name, known, row_as_places, revisions, changed, leave, *missed = orjson.loads(str(text))
            entries = [Entry(*one) if isinstance(one, list) else Entry(one) for one in known]
            memory.missed[name] = {int(day): entries[place].value for day, place in missed}
            memory.leave[name] = list(map(int, leave))
            memory.published[name] = [entries[place] for place in row_as_places]
            memory.revisions[name] = [int(n) for n, _ in zip(revisions, row_as_places, strict=True)]
            memory.changed[name] = {int(day): entries[place] for day, place in changed}
    except (TypeError, ValueError, LookupError, OverflowError):
        warn(
            f"its hidden sheet {MEMORY_SHEET} is damaged, so edits by hand cannot be told",
            book.path,
        )
        return replace(memory, published={}, revisions={}, changed={}, leave={}, missed={})
    return memory


def write_memory(book: Workbook, memory: Memory) -> None:
    sheet = book.find(MEMORY_SHEET) or book.add_sheet(MEMORY_SHEET, hidden=True)
    for cell in sheet.stored():
        sheet.erase(cell.row, cell.column)
    first_day = memory.first_day and memory.first_day.isoformat()
    head = {"Format version": VERSION, "Roster of": first_day, "Continued": int(memory.continued)}
    for number, (label, value) in enumerate(head.items(), 1):
        sheet.put(number, 1, label)
        sheet.put(number, 2, value)
    sheet.put(1, 4, ";".join(sorted(memory.left_alone)))
    digests = sorted(memory.written or ())
    for number, first in enumerate(range(0, len(digests), _DIGESTS_IN_A_CELL), 1):
        sheet.put(number, 3, " ".join(digests[first : first + _DIGESTS_IN_A_CELL]))
    for number, (name, row) in enumerate(memory.published.items(), 4):
        changed = memory.changed.get(name, {})
        missed = {day: Entry(value) for day, value in memory.missed.get(name, {}).items()}
        entries = list(dict.fromkeys([*row, *changed.values(), *missed.values()]))
        before = [(day, entries.index(entry)) for day, entry in changed.items()]
        record = (
            name,
            [list(entry) if entry.skill else entry.value for entry in entries],
            list(map(entries.index, row)),
            memory.revisions[name],
            before,
            memory.leave[name],
            *((day, entries.index(value)) for day, value in missed.items()),
        )
        sheet.put(number, 1, orjson.dumps(record).decode())
