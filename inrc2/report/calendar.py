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
from inrc2.report.view import PersonRow, View

_SAME = ("summary", "dtstart", "dtend", "status")
_OURS = "-//inrc2//roster//EN"


def calendar(view: View, rows: Sequence[PersonRow], path: Path, shared: bool) -> bytes:
    """A `shared` calendar names the person in each event. One already at `path` is updated."""
    if not (first := view.ward.first_day):
        raise InputError("a calendar needs the first Monday's date as --start", path)
    result = late.icalendar.Calendar(prodid=_OURS, version="2.0")
    earlier = _events_in(path)
    zone = _zone(view)
    result.add("x-wr-calname", view.ward.name if shared else f"{view.ward.name}: {rows[0].name}")
    for row in rows:
        revisions = view.revisions.get(row.name) or [0] * len(row.cells)
        for day, (cell, sequence) in enumerate(zip(row.cells, revisions, strict=True)):
            when = first + timedelta(day)
            uid = _uid(view, row.name, f"{when:%Y%m%d}/0")
            before = earlier.get(uid)
            if not (cell.shift or sequence or before):
                continue
            event = _stamped(late.icalendar.Event(), uid)
            start, end = _span(view, when, cell.shift, zone)
            title = (
                f"{cell.shift} ({cell.skill})"
                if cell.shift and cell.skill
                else cell.shift or "Cancelled shift"
            )
            event.add("summary", f"{row.name}: {title}" if shared else title)
            event.add("description", f"{row.name}, {view.ward.name}")
            event.add("dtstart", start)
            event.add("dtend", end)
            event.add("status", "CONFIRMED" if cell.shift else "CANCELLED")
            if before:
                differs = any(_written(event, key) != _written(before, key) for key in _SAME)
                sequence = max(sequence, int(before.get("sequence", 0)) + differs)
            event.add("sequence", sequence)
            result.add_component(event)
    if not result.subcomponents:  # RFC 5545 wants a component, and this one takes no time.
        entry = _stamped(late.icalendar.Journal(), _uid(view, rows[0].name, f"{first:%Y%m%d}/none"))
        entry.add("summary", f"No shifts from {view.period}")
        result.add_component(entry)
    return bytes(result.to_ical())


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


def _span(view: View, when: date, name: str | None, zone: ZoneInfo | None) -> tuple[date, date]:
    """In UTC, which every app reads alike. A night keeps its clock times when the clocks change."""
    shift = view.ward.shifts.get(name or "")
    if not shift or shift.start is None or shift.end is None:
        return when, when + timedelta(1)
    midnight = datetime.combine(when, time(), zone)
    start = midnight + timedelta(minutes=shift.start)
    end = midnight + timedelta(minutes=shift.end)
    if zone is None:
        return start, end
    start, end = start.astimezone(UTC), end.astimezone(UTC)
    if end <= start:  # It starts in the hour that the clocks skip.
        end = start + timedelta(minutes=shift.end - shift.start)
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
