"""The Roster's totals and cover, as formulas that follow edits by hand.

Below the people, one row for each shift counts its cover. Formulas take the shifts' names and hours
from there. Any other text of the user's is part of one only as a quoted literal.
"""

from collections.abc import Sequence
from dataclasses import replace

from inrc2._support.xlsx.areas import Area, letter, name_of
from inrc2.planner.days import PersonDays
from inrc2.planner.model import Values
from inrc2.planner.rules.cell import Wish, open_wishes
from inrc2.planner.rules.cover import cover_of
from inrc2.planner.totals import totals_of
from inrc2.report.view import PersonRow, View
from inrc2.workbook.reading.codes import word_for
from inrc2.workbook.writing.roster_places import Places

_LONGEST = 8000  # Excel takes little more.


def text_literal(text: str) -> str:
    doubled = text.replace('"', '""')
    return f'"{doubled}"'


class Formulas:
    def __init__(self, view: View, places: Places) -> None:
        self._view = view
        self._places = places
        self.shift_rows = dict(zip(view.ward.shifts, places.cover_rows[1:], strict=False))
        self.shift_names = self._of_shifts(places.names)

    def shift_name(self, shift: str) -> str:
        return f"${letter(self._places.names)}${self.shift_rows[shift]}"

    def _is(self, cells: str, shifts: str) -> str:
        """Whether those cells hold these shifts, in any skill."""
        if not self._view.role_codes:
            return f"({cells}={shifts})"
        return f'(LEFT({cells}&":",LEN({shifts})+1)={shifts}&":")'

    def _of_shifts(self, column: int) -> str:
        rows = self.shift_rows.values()
        return Area(min(rows), column, max(rows), column).absolute()

    def totals(self, row: PersonRow) -> dict[str, tuple[str, float]]:
        """By title: the formula, and its result."""
        ward = self._view.ward
        totals = row.totals
        past = row.person.past
        number = self._places.people[row.name]

        def cells_of(days: Sequence[int]) -> str:
            return str(
                Area(number, self._places.days[days[0]], number, self._places.days[days[-1]])
            )

        def matches(days: Sequence[int]) -> str:
            return self._is(cells_of(days), self.shift_names)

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
        seen = totals_of(
            PersonDays(ward, replace(row.person, sick={}), self._view.days[row.name].row)
        )
        unseen_hours = (totals.minutes - seen.minutes) / 60
        whole_row = cells_of(range(ward.days))
        of_days_off = "".join(
            f"+{kind.minutes / 60:g}*SUMPRODUCT(--({whole_row}={self._word(name)}))"
            for name, kind in ward.days_off.items()
            if kind.minutes and not kind.is_leave
        )
        all_shifts = past.shifts + totals.shifts
        all_weekends = past.weekends + totals.weekends
        shifts_seen = f"SUMPRODUCT(--{matches(range(ward.days))})"
        return {
            "Hours": (f"{unseen_hours:g}+{weighted('Hours')}{of_days_off}", totals.minutes / 60),
            "Shifts": (f"{all_shifts - seen.shifts}+{shifts_seen}", all_shifts),
            "Nights": (f"{totals.nights - seen.nights}+{weighted('Nights')}", totals.nights),
            "Weekends": (f"{all_weekends - seen.weekends}{weekends}", all_weekends),
            "Wishes granted": (self._granted(row), totals.wishes - totals.refused),
        }

    def _granted(self, row: PersonRow) -> str:
        terms = ["0"]
        for wish in open_wishes(self._view.ward, row.person):
            terms.append(self._is_granted(row, wish))
        formula = "+".join(terms)
        return formula if len(formula) < _LONGEST else str(row.totals.wishes - row.totals.refused)

    def _is_granted(self, row: PersonRow, wish: Wish) -> str:
        ward, places = self._view.ward, self._places
        refusing = {
            day: values for day, values in wish.refusing(ward).items() if 0 <= day < ward.days
        }
        if not refusing or wish.skill or not row.person.sick.keys().isdisjoint(refusing):
            return str(int(self._view.is_granted(row.name, wish)))
        addresses = {day: name_of(places.people[row.name], places.days[day]) for day in refusing}
        if wish.shift in ward.shifts and wish.shift:
            has_it = self._is(addresses[wish.day], self.shift_name(wish.shift))
        elif wish.shift:
            has_it = f"({addresses[wish.day]}={self._word(wish.shift)})"
        else:
            worked = [self._worked(addresses[day], shifts) for day, shifts in refusing.items()]
            return f"({'+'.join(worked)}=0)"
        return has_it if wish.wanted else f"(1-{has_it})"

    def _worked(self, address: str, shifts: Values) -> str:
        if shifts == self._view.ward.work:
            return f"SUMPRODUCT(--{self._is(address, self.shift_names)})"
        return "+".join(
            self._is(address, self.shift_name(name)) for name in sorted(map(str, shifts))
        )

    def _word(self, day_off: str) -> str:
        return text_literal(word_for(self._view.ward, day_off))

    def head_count(self, day: int, shift: str) -> str:
        """Of those who meet this shift's demand."""
        places = self._places
        meets = cover_of(self._view.ward).meets
        meeting = [self.shift_name(worked) for worked, met in meets.items() if shift in met]
        column = letter(places.days[day])
        people = f"{column}${places.header + 1}:{column}${places.bottom}"
        formula = "0" + "".join(f"+SUMPRODUCT(--{self._is(people, name)})" for name in meeting)
        for person in self._view.ward.people.values():
            if person.post_on(day).supernumerary and len(formula) < _LONGEST:
                address = f"{column}${places.people[person.name]}"
                formula += "".join(f"-{self._is(address, name)}" for name in meeting)
        return formula
