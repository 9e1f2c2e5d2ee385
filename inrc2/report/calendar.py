"""Shifts as iCalendar files, whose events keep their identity from one roster to the next."""

import uuid
import warnings
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

from inrc2._support import late
from inrc2._support.files import read_bytes
from inrc2.errors import InputError, warn
from inrc2.planner.clock import Span
from inrc2.report.view import PersonRow, View

_SAME = ("summary", "dtstart", "dtend", "status")
_MOST_PARTS = 2  # Of a shift. Each is an event.
_OURS = "-//inrc2//roster//EN"


def calendar(view: View, rows: Sequence[PersonRow], path: Path, shared: bool) -> bytes:
    """A `shared` calendar names the person in each event. One already at `path` is updated."""
    if not (first := view.ward.first_day):
        raise InputError("a calendar needs the first Monday's date as --start", path)
    result = late.icalendar.Calendar(prodid=_OURS, version="2.0")
    earlier = _events_in(path)
    zone = _zone(view)
    result.add("x-wr-calname", view.ward.name if shared else f"{view.ward.name}: {rows[0].name}")
    may_have_had = [True, any(shift.unpaid_break for shift in view.ward.shifts.values())]
    for row in rows:
        revisions = view.revisions.get(row.name) or [0] * len(row.cells)
        for day, (cell, sequence) in enumerate(zip(row.cells, revisions, strict=True)):
            when = first + timedelta(day)
            spans = _spans(view, when, cell.shift, zone) if cell.shift else []
            title = f"{cell.shift} ({cell.skill})" if cell.skill else cell.shift
            for part in range(_MOST_PARTS):
                uid = _uid(view, row.name, f"{when:%Y%m%d}/{part}")
                before = earlier.get(uid)
                is_worked = part < len(spans)
                if not (is_worked or before or (sequence and may_have_had[part])):
                    continue
                event = _stamped(late.icalendar.Event(), uid)
                summary = title if is_worked else "Cancelled shift"
                event.add("summary", f"{row.name}: {summary}" if shared else summary)
                event.add("description", f"{row.name}, {view.ward.name}")
                start, end = spans[part] if is_worked else (when, when + timedelta(1))
                event.add("dtstart", start)
                event.add("dtend", end)
                event.add("status", "CONFIRMED" if is_worked else "CANCELLED")
                event.add("sequence", _sequence(event, before, sequence))
                result.add_component(event)
    if not result.subcomponents:  # RFC 5545 wants a component, and this one takes no time.
        entry = _stamped(late.icalendar.Journal(), _uid(view, rows[0].name, f"{first:%Y%m%d}/none"))
        entry.add("summary", f"No shifts from {view.period}")
        result.add_component(entry)
    return bytes(result.to_ical())


def _sequence(event: Any, before: Any, revisions: int) -> int:
    if not before:
        return revisions
    differs = any(_written(event, key) != _written(before, key) for key in _SAME)
    return max(revisions, int(before.get("sequence", 0)) + differs)


def _written(event: Any, key: str) -> bytes | None:
    """A time in another form counts as changed, since an app may have misread the old form."""
    return event[key].to_ical() if hasattr(event.get(key), "to_ical") else None


def _zone(view: View) -> ZoneInfo | None:
    """The ward's, or else this computer's. One that is set to UTC tells nothing of the ward."""
    if view.ward.time_zone:
        return ZoneInfo(view.ward.time_zone)
    with suppress(LookupError, ValueError, OSError), warnings.catch_warnings(action="ignore"):
        if (
            (name := late.tzlocal.get_localzone_name())
            and "/" in name
            and not name.startswith("Etc/")
        ):
            return ZoneInfo(name)
    return None


def _uid(view: View, name: str, what: str) -> str:
    """A file's name is no part of it, as that changes with each copy."""
    ward = view.ward.name if view.ward.is_named else ""
    return str(uuid.uuid5(uuid.NAMESPACE_OID, f"inrc2/{ward}/{name}/{what}"))


def _stamped(component: Any, uid: str) -> Any:
    component.add("uid", uid)
    component.add("dtstamp", datetime.now(UTC))
    return component


def _spans(view: View, when: date, name: str, zone: ZoneInfo | None) -> list[tuple[date, date]]:
    """A shift without times takes the whole day."""
    duty = view.ward.shifts[name].duty
    return [_moments(when, times, zone) for times in duty] or [(when, when + timedelta(1))]


def _moments(when: date, times: Span, zone: ZoneInfo | None) -> tuple[date, date]:
    """In UTC, which every app reads alike. A night keeps its clock times when the clocks change."""
    midnight = datetime.combine(when, time(), zone)
    start = midnight + timedelta(minutes=times.start)
    end = midnight + timedelta(minutes=times.end)
    if zone is None:
        return start, end
    start, end = start.astimezone(UTC), end.astimezone(UTC)
    if end <= start:  # It starts in the hour that the clocks skip.
        end = start + timedelta(minutes=times.length)
    return start, end


def _events_in(path: Path) -> dict[str, Any]:
    if not path.is_file():
        return {}
    try:
        return {
            str(event["uid"]): event
            for event in late.icalendar.Calendar.from_ical(read_bytes(path)).walk("VEVENT")
        }
    except (ValueError, KeyError):
        warn("was no calendar that we can read, so nothing in it is cancelled", path)
        return {}
