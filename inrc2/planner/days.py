"""One person's days under a roster, as the rules evaluate them."""

from collections.abc import Mapping, Sequence
from copy import copy

from inrc2.planner.model import LEAVE, UNKNOWN, Person, Value, Values, WardModel


class PersonDays:
    """With their past, and what is settled after the period."""

    def __init__(
        self,
        ward: WardModel,
        person: Person,
        row: Sequence[str | None],
        skills: Sequence[str | None] = (),
    ) -> None:
        """`row` has each day's shift, kind of day off, or None. `skills` are those filled."""
        self.row = row
        self.skills = skills or [None] * len(row)
        self.ward = ward
        self.person = person
        self.schedule = [value if value in ward.shifts else None for value in row]
        self.values = [self._value(day, value) for day, value in enumerate(row)]
        self._assumed: Mapping[int, Value] = {}

    def _value(self, day: int, given: str | None) -> Value:
        person = self.person
        if given in self.ward.shifts:
            return given
        if day in person.leave:
            return person.leave_value(day)
        return person.sick.get(day, given)

    def shift_on(self, day: int) -> str | None:
        """Worked, or missed through sickness."""
        value = self.on(day)
        return value if value in self.ward.shifts else None

    def fills_another_skill(self, day: int, skill: str) -> bool:
        return self.skills[day] not in (None, skill)

    def with_value(self, day: int, value: str | None, skill: str | None = None) -> "PersonDays":
        row, skills = list(self.row), list(self.skills)
        row[day], skills[day] = value, skill
        return PersonDays(self.ward, self.person, row, skills)

    def seen_on(self, day: int) -> Value:
        """As colleagues find it: someone who is sick is on leave."""
        if day in self.person.sick and not self.schedule[day]:
            return LEAVE
        return self.on(day)

    def on(self, day: int) -> Value:
        if 0 <= day < len(self.values):
            return self.values[day]
        if day in self._assumed:
            return self._assumed[day]
        if day < 0:
            return self.person.past.on(day)
        only, *others = self.possible_on(day)
        return UNKNOWN if others else only

    def possible_on(self, day: int) -> Values:
        if day >= len(self.values):
            return self.ward.possible_after(self.person, day)
        value = self.on(day)
        return self.ward.values if value == UNKNOWN else frozenset({value})

    def is_surely(self, day: int, values: Values) -> bool:
        if day < len(self.values):
            return self.on(day) in values
        return self.possible_on(day) <= values

    def assuming(self, values: Mapping[int, Value]) -> "PersonDays":
        """With these on days outside the period."""
        days = copy(self)
        days._assumed = values  # noqa: SLF001
        return days
