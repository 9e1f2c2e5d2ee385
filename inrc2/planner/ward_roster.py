"""A ward's roster: each person's shifts, with the kinds of day off and the skills filled."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from inrc2.planner.model import Grid, Value, WardModel, value_name

_Rows = dict[str, list[str | None]]


class WardRoster(dict[str, list[str | None]]):
    """For each name, each day's shift, or None for any free day.

    A plain dict of that shape will do wherever a roster is taken. It has only plain days off, and
    its people fill the skills that cost least. So do those on a day whose shifts you change here.

    Parameters
    ----------
    roster
        The shifts.
    days_off, skills
        In the same shape. A name that is missing has None on every day.

    Attributes
    ----------
    days_off
        For each name, each day's kind of day off, or None.
    skills
        For each name, the skill filled on each day, or None.
    """

    def __init__(
        self, roster: Grid, days_off: Grid | None = None, skills: Grid | None = None
    ) -> None:
        super().__init__((name, list(row)) for name, row in roster.items())
        self.days_off = _for_everyone(roster, days_off or {})
        self.skills = _for_everyone(roster, skills or {})
        self._shifts_of_skills = {name: tuple(row) for name, row in roster.items()}


def _for_everyone(roster: Grid, given: Grid) -> _Rows:
    empty: _Rows = {name: [None] * len(row) for name, row in roster.items()}
    return empty | {name: list(row) for name, row in given.items()}


class Entry(NamedTuple):
    """What one cell of a roster says."""

    value: Value
    skill: str = ""

    def describe(self) -> str:
        return f"{self.value}:{self.skill}" if self.skill else value_name(self.value)

    def contradicts(self, other: "Entry") -> bool:
        """A shift without a skill may be in any."""
        return self.value != other.value or (bool(self.skill and other.skill) and self != other)


Entries = Mapping[str, Sequence[Entry]]  # By name and day.


def row_of(roster: Grid, name: str) -> list[str | None]:
    """Each day's shift, or else its kind of day off."""
    if not isinstance(roster, WardRoster) or name not in roster.days_off:
        return list(roster[name])
    return [shift or kind for shift, kind in zip(roster[name], roster.days_off[name], strict=True)]


def given_skills(roster: Grid) -> dict[tuple[str, int], str]:
    """By name and day, on the days whose shifts are still those that the skills were given for."""
    if not isinstance(roster, WardRoster):
        return {}
    changed_days = {
        day
        for name, before in roster._shifts_of_skills.items()  # noqa: SLF001
        for day, (old, new) in enumerate(zip(before, roster.get(name, ()), strict=False))
        if old != new
    }
    return {
        (name, day): skill
        for name, row in roster.skills.items()
        for day, skill in enumerate(row)
        if skill and day not in changed_days
    }


def roster_of(ward: WardModel, entries: Entries) -> WardRoster:
    """Kinds of leave are the ward's own to tell, whatever the entries say."""
    shifts: _Rows = {}
    days_off: _Rows = {}
    skills: _Rows = {}
    for name, row in entries.items():
        person = ward.people[name]
        shifts[name] = [value if value in ward.shifts else None for value, _ in row]
        skills[name] = [skill or None for _, skill in row]
        days_off[name] = [value if value in ward.off_values else None for value, _ in row]
        for day in (*person.leave, *person.sick):
            is_on_leave = day in person.leave and not shifts[name][day]
            days_off[name][day] = person.leave_kinds.get(day) if is_on_leave else None
    return WardRoster(shifts, days_off, skills)


def entries_in(ward: WardModel, roster: WardRoster) -> dict[str, list[Entry]]:
    """The way back from `roster_of`."""
    entries = {}
    for name in roster:
        values = (None if value in ward.leave_values else value for value in row_of(roster, name))
        skills = (skill or "" for skill in roster.skills[name])
        entries[name] = list(map(Entry, values, skills))
    return entries
