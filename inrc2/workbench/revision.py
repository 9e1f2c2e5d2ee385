"""One state of the open ward: a workbook, and a roster that may be newer than its sheet Roster."""

import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

from inrc2._support.xlsx.book import Workbook
from inrc2.errors import InputError, InputWarning
from inrc2.planner.evaluation import Verdict
from inrc2.planner.model import OFF, WardModel
from inrc2.planner.scored_roster import Edits, ScoredRoster
from inrc2.planner.shortage import explained
from inrc2.planner.ward_roster import Entries, Entry, roster_of
from inrc2.report.view import View
from inrc2.workbook.memory import MEMORY_SHEET, Memory, read_memory, write_memory
from inrc2.workbook.reading.tables import Mistake, MistakesError
from inrc2.workbook.reading.ward_file import WardFile, open_workbook, read_sheets
from inrc2.workbook.writing.absences import record_typed_absences
from inrc2.workbook.writing.planned import put_roster

Earlier = Mapping[str, Mapping[int, Entry]]  # By name and day: what a cell held before a change.


@dataclass(frozen=True, eq=False)
class Revision:
    """It never changes, so that undo only has to go back to an earlier one."""

    path: Path
    content: bytes
    # Both are None while the workbook has mistakes.
    source: WardFile | None = None
    scored: ScoredRoster | None = None
    mistakes: Sequence[Mistake] = ()
    remarks: Sequence[str] = ()  # The reader's warnings.
    has_roster: bool = False  # If not, `scored` has only the pins.
    is_written: bool = True  # The content's sheet Roster is this roster.
    earlier: Earlier = field(default_factory=dict)

    @classmethod
    def read(cls, path: Path, content: bytes) -> "Revision":
        with collected_warnings(path) as remarks:
            try:
                source = _read_leniently(path, content, remarks)
            except MistakesError as error:
                return cls(path, content, mistakes=error.mistakes, remarks=remarks)
        ward = source.ward
        scored = ScoredRoster.of(ward, roster_of(ward, source.rows or _only_pins(ward)))
        has_roster = bool(source.rows)
        return cls(
            path, content, source, scored, (), remarks, has_roster, True, source.memory.changed
        )

    def require_ward(self) -> tuple[WardFile, ScoredRoster]:
        if not self.source or not self.scored:
            raise InputError("the ward has mistakes; mend them under Set up first")
        return self.source, self.scored

    def require_roster(self) -> ScoredRoster:
        _, scored = self.require_ward()
        if not self.has_roster:
            raise InputError("there is no roster yet; press Plan to make one")
        return scored

    def with_edits(self, edits: Edits) -> "Revision":
        _, scored = self.require_ward()
        return replace(self, scored=scored.edited(edits), has_roster=True, is_written=False)

    def with_marks_since(self, before: "Revision") -> "Revision":
        """The cells that differ are marked as changed, on the page and in the workbook."""
        old, new = before.require_ward()[1], self.require_ward()[1]
        earlier: dict[str, dict[int, Entry]] = {}
        for name, day in old.edits_to(new.entries):
            earlier.setdefault(name, {})[day] = old.entries[name][day]
        return replace(self, earlier=earlier, is_written=False)

    def with_sheets_changed(self, change: Callable[[Workbook], object]) -> "Revision":
        """The roster goes into the workbook first, as what sickness takes is read from there."""
        book = self.workbook()
        change(book)
        return Revision.read(self.path, book.to_bytes(self.path))

    def workbook(self, published: Memory | None = None) -> Workbook:
        """With the roster in it. For saving, `published` is the memory of the file on disk."""
        book = open_workbook(self.path, self.content)
        if self.source and self.source.typed:
            typed_in = read_sheets(book, with_roster=False)
            record_typed_absences(typed_in)
        if (
            self.source
            and self.has_roster
            and (published or self.source.typed or not self.is_written)
        ):
            memory = read_memory(book, self.source.period.first)
            memory = replace(memory, left_alone=self.source.memory.left_alone)
            if published and published.first_day == memory.first_day:
                memory = replace(
                    memory, published=published.published, revisions=published.revisions
                )
            put_roster(book, self.view(memory, explains=published is not None), memory)
        elif not book.find(MEMORY_SHEET):
            write_memory(book, Memory())  # It tells that the formulas' results can be trusted.
        return book

    def view(self, memory: Memory | None = None, explains: bool = False) -> View:
        """If it `explains`, each gap has its reasons, which takes longer."""
        _, scored = self.require_ward()
        ward, roster = scored.ward, scored.roster
        verdict: Verdict = explained(ward, roster) if explains else scored.verdict
        revised = memory.revised if memory else None
        return View(ward.name, ward, roster, verdict, scored.roles, self.earlier, revised)


@dataclass(frozen=True)
class PackedRevision:
    """All that is needed to read a revision again, in a small share of its memory."""

    path: Path
    content: bytes
    entries: Entries | None  # None if the content's sheet Roster has them.
    earlier: Earlier

    @classmethod
    def of(cls, revision: Revision) -> "PackedRevision":
        entries = revision.scored.entries if revision.scored and not revision.is_written else None
        return cls(revision.path, revision.content, entries, revision.earlier)

    def unpacked(self) -> Revision:
        revision = Revision.read(self.path, self.content)
        if self.entries is None:
            return revision
        _, scored = revision.require_ward()
        return replace(revision.with_edits(scored.edits_to(self.entries)), earlier=self.earlier)


@contextmanager
def collected_warnings(path: Path) -> Iterator[list[str]]:
    """The list is complete once the block has ended. One thread at a time may be in one."""
    texts: list[str] = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputWarning)
        try:
            yield texts
        finally:
            ours = (str(found.message) for found in caught if found.category is InputWarning)
            texts += dict.fromkeys(text.removeprefix(f"{path}: ") for text in ours)


def _read_leniently(path: Path, content: bytes, remarks: list[str]) -> WardFile:
    """Mistakes in the sheet Roster alone can be mended in the grid, so they are only remarks."""
    try:
        return read_sheets(open_workbook(path, content), with_roster=True)
    except MistakesError as error:
        source = read_sheets(open_workbook(path, content), with_roster=False)
        if source.rows:
            remarks += (f"{mistake}. The grid leaves it empty" for mistake in error.mistakes)
        return source


def _only_pins(ward: WardModel) -> Entries:
    return {
        name: [
            Entry(OFF)
            if person.is_away(day)
            else Entry(person.pins.get(day), person.pinned_skills.get(day, ""))
            for day in range(ward.days)
        ]
        for name, person in ward.people.items()
    }
