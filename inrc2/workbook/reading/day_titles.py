"""The dates that head the columns of Fixed and Roster.

Making a sheet a table turns each date into the text that it showed, such as 7 or Sun 7 Mar. Those
two forms are our own, so we know the rest of the date.
"""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, timedelta

from inrc2._support.xlsx.sheet import Cell
from inrc2._support.xlsx.tables import UNTITLED, in_a_header
from inrc2.planner.words import MONTHS
from inrc2.workbook.reading import cells

_FARTHEST = timedelta(300)  # Less than a year, so that a wrong weekday finds no date.
_SHORTEST_MONTH = 28
_DAY = re.compile(r"([^\W\d]*)[ .]*(\d\d?)(?:st|nd|rd|th)?[ .]*([^\W\d]*)\.?")


@dataclass(frozen=True)
class DayTitles:
    first_day: date  # The period's.
    numbered: Sequence[date] = ()  # Those that we wrote into this sheet, showing the day alone.

    def date_of(self, cell: Cell, previous: date | None) -> date | None:
        """None unless the title is a text in one of our forms. `previous` is on its left."""
        if not isinstance(cell.value, str):
            return None
        text = cells.text(cell.value)
        return self._numbered(text, previous) if text.isdigit() else self._without_year(text)

    def _numbered(self, text: str, previous: date | None) -> date | None:
        if previous in self.numbered[_SHORTEST_MONTH - 1 : -1]:
            # Titles must differ, so Excel appends a number to a day that comes again.
            following = self.numbered[self.numbered.index(previous) + 1]
            if text.startswith(str(following.day)):
                return following
        firsts = (when for when in self.numbered if str(when.day) == text)
        return next(firsts, None)

    def _without_year(self, text: str) -> date | None:
        """The weekday tells the year."""
        match = _DAY.fullmatch(text)
        if not match or (month := match[3][:3].title()) not in MONTHS:
            return None
        for year in range(self.first_day.year - 1, self.first_day.year + 2):
            with suppress(ValueError):
                when = date(year, MONTHS.index(month) + 1, int(match[2]))
                is_near = abs(when - self.first_day) <= _FARTHEST
                if is_near and when.weekday() == cells.weekday(match[1]):
                    return when
        return None


def is_part_of_a_date(cell: Cell) -> bool:
    """Such as 27, Sat 27 or 27 Feb; or what a table has made of a date in another language."""
    text = cells.text(cell.value)
    match = _DAY.fullmatch(text)
    if not match or not 1 <= int(match[2]) <= 31 or UNTITLED.fullmatch(text):
        return False
    if cell.has_time_format and in_a_header(cell.sheet, cell.row, cell.column):
        return True
    words = filter(None, (match[1], match[3]))
    return all(cells.weekday(word) is not None or word[:3].title() in MONTHS for word in words)
