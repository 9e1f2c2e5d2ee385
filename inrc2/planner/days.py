"""One person's days under a roster, as the rules evaluate them."""

from collections.abc import Sequence

from inrc2.planner.model import LEAVE, OFF, UNKNOWN, Person, Value, WardModel


class PersonDays:
    """One person's days under a roster, and their past."""

    def __init__(self, ward: WardModel, person: Person, schedule: Sequence[str | None]) -> None:
        self.ward = ward
        self.person = person
        self.schedule = schedule
        self.values: list[Value] = [
            shift or person.sick.get(day, LEAVE if day in person.leave else OFF)
            for day, shift in enumerate(schedule)
        ]

    def shift_on(self, day: int) -> str | None:
        """Worked, or missed through sickness."""
        return None if self.values[day] == LEAVE else self.values[day]

    def seen_on(self, day: int) -> Value:
        """As colleagues find it: someone who is sick is on leave."""
        return self.schedule[day] or (LEAVE if self.person.is_away(day) else OFF)

    def on(self, day: int) -> Value:
        if day < 0:
            return self.person.past.on(day)
        return self.values[day] if day < len(self.values) else UNKNOWN
