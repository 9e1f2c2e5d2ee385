"""What a cell of Fixed or Roster may hold: our words and letters, and those of the sheet Codes."""

from collections.abc import Collection
from functools import partial

from inrc2.errors import nearest, quoted
from inrc2.planner.model import LEAVE, OFF, Value
from inrc2.planner.words import abbreviations
from inrc2.workbook.reading import cells
from inrc2.workbook.reading.tables import Reader

CODE_COLUMNS = ("Code", "Means")
SICK = "\tSick"
AWAY = "×"
_MOST_CODES = 500
_SHORTEST_SLIP = 4  # Letters. AL is no slip of L.


def sick_word(shifts: Collection[str]) -> str:
    """A ward may have a shift called Sick."""
    return "Sick leave" if "sick" in map(str.casefold, shifts) else "Sick"


def plain_words(shifts: Collection[str]) -> dict[str, Value]:
    return {"Off": OFF, "Leave": LEAVE, sick_word(shifts): SICK} | {
        shift: shift for shift in shifts
    }


class Codes:
    def __init__(self, reader: Reader, shifts: Collection[str]) -> None:
        self._words = plain_words(shifts)
        printed: dict[str, Value] = {
            code: shift for shift, code in abbreviations(list(shifts)).items()
        }
        printed |= {"-": OFF, "–": OFF, ".": OFF, AWAY: LEAVE}
        # Of two meanings, a word's comes first, and then the planner's.
        self._levels = [self._words, self._read_own(reader), printed]

    def meanings(self, text: str) -> list[Value]:
        """One, unless the text is unknown or in doubt."""
        for known in self._levels:
            if text in known:
                return [known[text]]
            if alike := {known[code] for code in known if code.casefold() == text.casefold()}:
                return list(alike)
        # We print a small x for leave. Many wards' capital X is a day off.
        return [LEAVE] if text == "x" else []

    def refusal(self, text: str, count: int) -> str:
        where = f", here and in {count - 1} more of this sheet's cells" if count > 1 else ""
        near = nearest(text, self._words, likeness=0.75) if len(text) >= _SHORTEST_SLIP else None
        advice = f"did you mean {near!r}? If not, say" if near else "say"
        unknown = f"unknown shift or code {quoted(text)}{where}"
        return f"{unknown}; {advice} on the sheet Codes what it means"

    def _read_own(self, reader: Reader) -> dict[str, Value]:
        table = reader.table("Codes", CODE_COLUMNS)
        meanings = {}
        for code, line in (table.by_name("Code", _MOST_CODES) if table else {}).items():
            word = line.need(
                "Means", partial(cells.one_of, known=self._words, what="shift or word")
            )
            taken = [known for known in self._words if known.casefold() == code.casefold()]
            if word and taken and taken != [word]:
                line.mistake("Code", f"{code!r} already means {taken[0]}")
            elif word:
                meanings[code] = self._words[word]
        return meanings
