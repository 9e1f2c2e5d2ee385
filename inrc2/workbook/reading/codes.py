"""What a cell of Fixed or Roster may hold: our words and letters, and those of the sheet Codes."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping
from functools import partial

from inrc2.errors import InputError, nearest, quoted
from inrc2.planner.model import LEAVE, OFF, SICK, Value, WardModel
from inrc2.planner.rules.cover import cover_of
from inrc2.planner.ward_roster import Entry
from inrc2.planner.words import AWAY, abbreviations
from inrc2.workbook.reading import cells
from inrc2.workbook.reading.tables import Reader

CODE_COLUMNS = ("Code", "Means")
_MOST_CODES = 500
_SHORTEST_SLIP = 4  # Letters. AL is no slip of L.


def sick_word(shifts: Collection[str]) -> str:
    """A ward may have a shift called Sick."""
    return "Sick leave" if "sick" in map(str.casefold, shifts) else "Sick"


def plain_words(ward: WardModel) -> dict[str, Value]:
    ours: dict[str, Value] = {"Off": OFF, "Leave": LEAVE, sick_word(ward.shifts): SICK}
    return ours | {name: name for name in (*ward.shifts, *ward.days_off)}


def word_for(ward: WardModel, value: Value, skill: str = "") -> str:
    """What we write into a cell: the planner's own code, or else our word."""
    ours = sick_word(ward.shifts) if value == SICK else Entry(value).describe()
    word = ward.own_codes.get(value, ours)
    return f"{word}:{skill}" if skill else word


class Codes:
    def __init__(self, ward: WardModel, skills: Collection[str], own: Mapping[str, Value]) -> None:
        self._shifts = ward.shifts
        self._skills = skills
        self._words = plain_words(ward)
        self.own = dict(own)
        printed: dict[str, Value] = {
            code: shift for shift, code in abbreviations(list(ward.shifts)).items()
        }
        printed |= {"-": OFF, "–": OFF, ".": OFF, AWAY: LEAVE}
        # Of two meanings, a word's comes first, and then the planner's.
        self._levels = [self._words, self.own, printed]

    @classmethod
    def of(cls, ward: WardModel) -> "Codes":
        """Of a ward that has been read. It has the first of the planner's codes for each value."""
        own = {code: value for value, code in ward.own_codes.items()}
        return cls(ward, [skill for skill in cover_of(ward).skills if skill], own)

    def own_by_value(self) -> dict[Value, str]:
        """The first of several. But two codes for leave may be two things, which we cannot tell."""
        codes = defaultdict(list)
        for code, value in self.own.items():
            codes[value].append(code)
        return {value: own[0] for value, own in codes.items() if value != LEAVE or len(own) == 1}

    def entry(self, text: str) -> Entry:
        """Such as Day, or Day:ICU."""
        if len(meanings := self._meanings(text)) == 1:
            return Entry(meanings[0])
        for colon in re.finditer(":", text):
            meanings = self._meanings(text[: colon.start()].strip())
            if len(meanings) == 1 and meanings[0] in self._shifts:
                return Entry(meanings[0], cells.one_of(text[colon.end() :], self._skills, "skill"))
        raise InputError(self._refusal(text))

    def _meanings(self, text: str) -> list[Value]:
        """One, unless the text is unknown or in doubt."""
        for known in self._levels:
            if text in known:
                return [known[text]]
            if alike := {known[code] for code in known if code.casefold() == text.casefold()}:
                return list(alike)
        # We print a small x for leave. Many wards' capital X is a day off.
        return [LEAVE] if text == "x" else []

    def _refusal(self, text: str) -> str:
        parts = [self._meanings(part.strip()) for part in re.split(r"[+/&,]", text)]
        if len(parts) > 1 and all(part and part[0] in self._shifts for part in parts):
            return (
                f"{quoted(text)} is several shifts, but a person has one shift a day; "
                "add a double shift to Shifts, and name these under its Counts as"
            )
        near = nearest(text, self._words, likeness=0.75) if len(text) >= _SHORTEST_SLIP else None
        advice = f"did you mean {near!r}? If not, say" if near else "say"
        return f"unknown shift or code {quoted(text)}; {advice} on the sheet Codes what it means"


def read_own_codes(reader: Reader, ward: WardModel) -> dict[str, Value]:
    table = reader.table("Codes", CODE_COLUMNS)
    words = plain_words(ward)
    meanings = {}
    for code, line in (table.by_name("Code", _MOST_CODES) if table else {}).items():
        word = line.need("Means", partial(cells.one_of, known=words, what="shift or word"))
        taken = [known for known in words if known.casefold() == code.casefold()]
        if word and taken and taken != [word]:
            line.mistake("Code", f"{code!r} already means {taken[0]}")
        elif word:
            meanings[code] = words[word]
    return meanings
