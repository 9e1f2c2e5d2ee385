"""The sheet Roster: its shifts, the absences typed into it, and what sickness has taken from it."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from inrc2.planner.model import LEAVE, OFF, SICK, Person, Value, WardModel
from inrc2.planner.ward_roster import Entries, Entry
from inrc2.workbook.memory import Memory
from inrc2.workbook.reading.grids import GridSheet
from inrc2.workbook.reading.period import Period
from inrc2.workbook.reading.tables import Reader
from inrc2.workbook.reading.wishes import with_absence


@dataclass(frozen=True)
class Typed:
    """An absence that stands in the Roster alone, and not in Wishes."""

    name: str
    day: int
    kind: Value  # SICK, or some leave.


def rows_of(sheet: GridSheet, period: Period, people: Collection[str]) -> Entries:
    dates = list(map(period.date_of, range(period.days)))
    return {
        name: [sheet.values.get(name, {}).get(when, Entry(OFF)) for when in dates]
        for name in people
    }


def typed_absences(ward: WardModel, rows: Entries, memory: Memory) -> list[Typed]:
    """One that we wrote there ourselves follows Wishes, also when it is taken back."""
    return [
        Typed(name, day, value)
        for name, row in rows.items()
        for day, (value, _) in enumerate(row)
        if (value == SICK or value in ward.leave_values)
        and not ward.people[name].is_away(day)
        and day not in memory.leave.get(name, ())
    ]


def with_absences(
    ward: WardModel, person: Person, typed: list[Typed], row: Sequence[Entry], memory: Memory
) -> Person:
    """Each day of sickness gets the value that it took. Where no roster tells, it is as leave."""
    for absence in typed:
        if absence.name == person.name:
            person = with_absence(ward, person, [absence.day], absence.kind)
    given = ward.work | ward.off_values

    def missed_on(day: int) -> Value:
        if day in person.leave:
            return LEAVE
        if row and row[day].value in given - {OFF}:
            return row[day].value
        if due := memory.due_on(person.name, day):
            return due[0] if due[0] in given else LEAVE
        return OFF if row and row[day].value == OFF else LEAVE

    sick = {day: missed_on(day) for day in sorted(person.sick)}
    leave = person.leave.union(day for day in sick if sick[day] == LEAVE)
    return replace(person, sick=sick, leave=leave)


def check_whole(
    reader: Reader, sheet: GridSheet, period: Period, people: dict[str, Person]
) -> None:
    where = f"{sheet.table.sheet.title}!A{sheet.table.header}"
    dates = list(map(period.date_of, range(period.days)))
    if missing := [when for when in dates if when not in sheet.dates]:
        reader.mistake(where, f"there is no column for {missing[0]}; plan this period again")
    elif dates and (extra := [when for when in sheet.dates if when not in dates]):
        reader.warn(
            where, f"{len(extra)} columns from {extra[0]} lie outside the period, and are not read"
        )
    for name, person in people.items():
        if name not in sheet.lines and not person.unemployed:
            reader.warn(where, f"{name!r} has no row, and counts as off on every day")
