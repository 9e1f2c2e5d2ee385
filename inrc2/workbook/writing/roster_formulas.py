"""The Roster's totals and cover, as formulas that follow edits by hand.

Below the people, one row for each shift counts its cover. Formulas take the shifts' names and hours
from there, so a user's text is never part of one.
"""

from collections.abc import Sequence
from dataclasses import replace

from inrc2._support.xlsx.areas import Area, letter, name_of
from inrc2.planner.model import MUST
from inrc2.planner.rules.cover import cover_of
from inrc2.planner.totals import totals_of
from inrc2.report.view import PersonRow, View
from inrc2.workbook.writing.roster_places import Places

_LONGEST = 8000  # Excel takes little more.


class Formulas:
    def __init__(self, view: View, places: Places) -> None:
        self._view = view
        self._places = places
        self.shift_rows = dict(zip(view.ward.shifts, places.cover_rows[1:], strict=False))
        self.shift_names = self._of_shifts(places.names)

    def shift_name(self, shift: str) -> str:
        return f"${letter(self._places.names)}${self.shift_rows[shift]}"

    def _of_shifts(self, column: int) -> str:
        rows = self.shift_rows.values()
        return Area(min(rows), column, max(rows), column).absolute()

    def totals(self, row: PersonRow) -> dict[str, tuple[str, float]]:
        """By title: the formula, and its result."""
        ward = self._view.ward
        totals = row.totals
        past = row.person.past
        number = self._places.people[row.name]

        def matches(days: Sequence[int]) -> str:
            area = Area(number, self._places.days[days[0]], number, self._places.days[days[-1]])
            return f"({area}={self.shift_names})"

        def weighted(title: str) -> str:
            weights = self._of_shifts(self._places.totals.get(title, 1))
            return f"SUMPRODUCT({matches(range(ward.days))}*{weights})"

        own_weekends = ward.calendar.weekends
        if ward.calendar.is_weekend(0):
            days_before = range(-ward.week.weekend.index(ward.calendar.weekday(0)), 0)
            if any(past.on(day) in ward.shifts for day in days_before):
                own_weekends = own_weekends[1:]
        weekends = "".join(f"+(SUMPRODUCT(--{matches(days)})>0)" for days in own_weekends)
        # What sickness took is credited, and no cell shows it.
        seen = totals_of(ward, replace(row.person, sick={}), self._view.roster[row.name])
        unseen_hours = (totals.minutes - seen.minutes) / 60
        all_shifts = past.shifts + totals.shifts
        all_weekends = past.weekends + totals.weekends
        shifts_seen = f"SUMPRODUCT(--{matches(range(ward.days))})"
        return {
            "Hours": (f"{unseen_hours:g}+{weighted('Hours')}", totals.minutes / 60),
            "Shifts": (f"{all_shifts - seen.shifts}+{shifts_seen}", all_shifts),
            "Nights": (f"{totals.nights - seen.nights}+{weighted('Nights')}", totals.nights),
            "Weekends": (f"{all_weekends - seen.weekends}{weekends}", all_weekends),
            "Wishes granted": (self._granted(row), totals.wishes - totals.refused),
        }

    def _granted(self, row: PersonRow) -> str:
        terms = ["0"]
        for cell in row.cells:
            for wish in (wish for wish in cell.wishes if wish.weight != MUST):
                address = name_of(self._places.people[row.name], self._places.days[wish.day])
                if wish.day in row.person.sick:
                    terms.append(str(int(self._view.is_granted(row.name, wish))))
                elif wish.shift:
                    sign = "=" if wish.wanted else "<>"
                    terms.append(f"({address}{sign}{self.shift_name(wish.shift)})")
                else:
                    terms.append(f"(SUMPRODUCT(--({address}={self.shift_names}))=0)")
        formula = "+".join(terms)
        return formula if len(formula) < _LONGEST else str(row.totals.wishes - row.totals.refused)

    def head_count(self, day: int, shift: str) -> str:
        """Of those who meet this shift's demand."""
        places = self._places
        meets = cover_of(self._view.ward).meets
        meeting = [self.shift_name(worked) for worked, met in meets.items() if shift in met]
        column = letter(places.days[day])
        people = f"{column}${places.header + 1}:{column}${places.bottom}"
        formula = "0" + "".join(f"+SUMPRODUCT(--({people}={name}))" for name in meeting)
        for person in self._view.ward.people.values():
            if person.supernumerary and len(formula) < _LONGEST:
                address = f"{column}${places.people[person.name]}"
                formula += "".join(f"-({address}={name})" for name in meeting)
        return formula
