"""The sheet Roster: its shifts, the absences typed into it, and what sickness has taken from it."""

from collections.abc import Collection
from dataclasses import dataclass, replace

from inrc2.planner.model import LEAVE, Person, Value
from inrc2.workbook.memory import Memory
from inrc2.workbook.reading.codes import SICK
from inrc2.workbook.reading.grids import GridSheet
from inrc2.workbook.reading.period import Period
from inrc2.workbook.reading.tables import Reader

ValuesByName = dict[str, list[Value]]


@dataclass(frozen=True)
class Typed:
    """An absence that stands in the Roster alone, and not in Wishes."""

    name: str
    day: int
    sick: bool


def rows_of(sheet: GridSheet, period: Period, people: dict[str, Person]) -> ValuesByName:
    dates = list(map(period.date_of, range(period.days)))
    return {name: [sheet.values.get(name, {}).get(when) for when in dates] for name in people}


def typed_absences(rows: ValuesByName, people: dict[str, Person], memory: Memory) -> list[Typed]:
    """One that we wrote there ourselves follows Wishes, also when it is taken back."""
    return [
        Typed(name, day, value == SICK)
        for name, row in rows.items()
        for day, value in enumerate(row)
        if value in (LEAVE, SICK)
        and not people[name].is_away(day)
        and day not in memory.leave.get(name, ())
    ]


def with_absences(
    person: Person,
    typed: list[Typed],
    row: list[Value] | None,
    memory: Memory,
    shifts: Collection[str],
) -> Person:
    """Each day of sickness gets the value that it took. Where no roster tells, it is as leave."""
    absences = [absence for absence in typed if absence.name == person.name]
    leave = person.leave.union(absence.day for absence in absences if not absence.sick)

    def missed_on(day: int) -> Value:
        if day in leave:
            return LEAVE
        if row and row[day] not in (None, LEAVE, SICK):
            return row[day]
        if due := memory.due_on(person.name, day):
            return due[0] if due[0] is None or due[0] in shifts else LEAVE
        return None if row and row[day] is None else LEAVE

    sick = {
        day: missed_on(day)
        for day in sorted({*person.sick, *(absence.day for absence in absences if absence.sick)})
    }
    return replace(person, sick=sick, leave=leave.union(day for day in sick if sick[day] == LEAVE))


def shifts_in(rows: ValuesByName) -> dict[str, list[str | None]]:
    return {
        name: [None if value in (LEAVE, SICK) else value for value in row]
        for name, row in rows.items()
    }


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
