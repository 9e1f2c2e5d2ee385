"""One nurse's shifts as an iCalendar file."""

import uuid
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta

from inrc2._support.files import comparable
from inrc2.errors import InputError
from inrc2.official.model import checks
from inrc2.report.view import RunView


@dataclass(frozen=True)
class CalendarChoice:
    nurse: str
    first_monday: date
    hours: dict[str, tuple[time, time]]  # A scenario has no clock times; the rest last all day.


def calendar(view: RunView, choice: CalendarChoice) -> bytes:
    from icalendar import Calendar, Event

    nurses = {comparable(one.nurse.name): one for one in view.nurses}
    checks.known(comparable(choice.nurse), nurses, "nurse", None)
    for shift in choice.hours:
        checks.known(shift, view.scenario._shift, "shift", None)
    if choice.first_monday.weekday() or choice.first_monday.year > 9900:
        raise InputError(f"{choice.first_monday:%A %Y-%m-%d} cannot start a roster; give a Monday")
    result = Calendar(prodid="-//inrc2//roster//EN", version="2.0")
    for number, day in enumerate(nurses[comparable(choice.nurse)].days):
        for index, row in enumerate(day.assignments):
            start = choice.first_monday + timedelta(number)
            end = start + timedelta(1)
            if row.shift in choice.hours:
                begins, ends = choice.hours[row.shift]
                end = datetime.combine(end if ends <= begins else start, ends)
                start = datetime.combine(start, begins)
            # Importing a revised roster then replaces the day's event.
            identity = f"inrc2/{view.scenario.name}/{row.nurse}/{start:%Y%m%d}/{index}"
            event = Event()
            event.add("uid", str(uuid.uuid5(uuid.NAMESPACE_OID, identity)))
            event.add("dtstamp", datetime.now(UTC))
            event.add("dtstart", start)
            event.add("dtend", end)
            event.add("summary", f"{row.shift} ({row.skill})")
            event.add("description", f"{row.nurse}, {view.scenario.name}")
            result.add_component(event)
    return bytes(result.to_ical())
