"""What a planner types or pastes into the grid: shifts, wishes and leave, or pins."""

from collections import defaultdict
from collections.abc import Mapping

from inrc2._support.xlsx.book import Workbook
from inrc2.errors import InputError, quoted
from inrc2.planner.model import OFF, SICK, Value, WardModel
from inrc2.planner.ward_roster import Entry
from inrc2.workbench.revision import Revision
from inrc2.workbook.editing.wishes import add_wishes, put_pins, remove_wishes
from inrc2.workbook.reading.codes import word_for
from inrc2.workbook.reading.ward_file import WardFile
from inrc2.workbook.reading.wishes import WishWord, wish_word

TypedCells = Mapping[tuple[str, int], str]  # By name and day. An empty text clears the cell.


def with_shifts(revision: Revision, typed: TypedCells) -> Revision:
    """Leave and sickness go to the sheet Wishes, as they do when typed into the sheet Roster."""
    source, _ = revision.require_ward()
    entries = {cell: _entry_in(source, cell, text) for cell, text in typed.items()}
    absences = {
        (name, day): WishWord(entry)
        for (name, day), entry in entries.items()
        if _is_absence(source.ward, entry.value) and not source.ward.people[name].is_away(day)
    }
    if absences:
        revision = _with_wish_words(revision, absences, is_hard=False)
    edits = {
        cell: entry for cell, entry in entries.items() if not _is_absence(source.ward, entry.value)
    }
    return revision.with_edits(edits) if edits else revision


def with_wishes(revision: Revision, typed: TypedCells, is_hard: bool) -> Revision:
    """A wish takes the place of the day's others, unless it only says what is not wanted."""
    source, _ = revision.require_ward()
    words = {cell: _wish_in(source, cell, text) if text else None for cell, text in typed.items()}
    return _with_wish_words(revision, words, is_hard)


def with_pins(revision: Revision, typed: TypedCells) -> Revision:
    """The roster gets what is pinned."""
    source, _ = revision.require_ward()
    entries = {cell: _entry_in(source, cell, text) for cell, text in typed.items() if text}
    if any(_is_absence(source.ward, entry.value) for entry in entries.values()):
        raise InputError("leave and sickness need no pin; enter them under Wishes")
    words = dict.fromkeys(typed) | {
        cell: word_for(source.ward, *entry) for cell, entry in entries.items()
    }
    pinned = _checked(revision.with_sheets_changed(lambda book: put_pins(book, source, words)))
    return pinned.with_edits(entries) if pinned.has_roster and entries else pinned


def _with_wish_words(
    revision: Revision, words: Mapping[tuple[str, int], WishWord | None], is_hard: bool
) -> Revision:
    source, _ = revision.require_ward()
    ward = source.ward
    replaced: dict[str, list[int]] = defaultdict(list)
    added: dict[WishWord, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    freed: dict[tuple[str, int], None] = {}  # The days whose pins give way.
    for (name, day), word in words.items():
        if not word or (word.wanted and word.entry.value != SICK):
            replaced[name].append(day)
        if word:
            added[word][name].append(day)
        is_pinned = day in ward.people[name].pins
        is_fixed_leave = day in ward.people[name].leave and (not word or word.wanted)
        if is_fixed_leave or (word and is_pinned and word.entry.value in ward.leave_values):
            freed[name, day] = None

    def change(book: Workbook) -> None:
        remove_wishes(book, source, replaced)
        put_pins(book, source, freed)
        for word, days in added.items():
            text = _word_in_wishes(ward, word)
            add_wishes(
                book, source.period, days, text, is_hard and not _is_absence(ward, word.entry.value)
            )

    changed = _checked(revision.with_sheets_changed(change))
    scored = changed.require_ward()[1]
    shifts_on_leave = {
        (name, day): Entry(OFF)
        for name, day in words
        if scored.ward.people[name].is_away(day) and scored.entries[name][day].value
    }
    return (
        changed.with_edits(shifts_on_leave) if shifts_on_leave and changed.has_roster else changed
    )


def _word_in_wishes(ward: WardModel, word: WishWord) -> str:
    return ("" if word.wanted else "Not ") + word_for(ward, *word.entry)


def _is_absence(ward: WardModel, value: Value) -> bool:
    return value == SICK or value in ward.leave_values


def _entry_in(source: WardFile, cell: tuple[str, int], text: str) -> Entry:
    try:
        entry = source.codes.entry(text) if text else Entry(OFF)
    except InputError as error:
        if not error.cause.startswith("unknown shift or code"):
            raise
        words = ", ".join([*source.ward.shifts, *source.ward.days_off])
        raise InputError(
            f"{quoted(text)} is no shift here; type one of {words}, Off or Leave"
        ) from None
    name, day = cell
    if entry.skill and entry.skill not in source.ward.people[name].post_on(day).skills:
        raise InputError(f"{name} does not have the skill {entry.skill!r} then")
    return entry


def _wish_in(source: WardFile, cell: tuple[str, int], text: str) -> WishWord:
    """The printed letters will do too."""
    is_negative = text.casefold().startswith("not ")
    entry = _entry_in(source, cell, text[len("not ") :].strip() if is_negative else text)
    text = _word_in_wishes(source.ward, WishWord(entry, wanted=not is_negative))
    return wish_word(source.ward, source.codes, text)


def _checked(revision: Revision) -> Revision:
    if revision.mistakes:
        raise InputError(f"that cannot be entered here. {revision.mistakes[0]}")
    return revision
