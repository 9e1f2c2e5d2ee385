"""A ward's calendars tell the right instant, in every time zone."""

import shutil
from datetime import UTC, datetime, time

import pytest
from icalendar import Calendar

import inrc2
from tests.planner.common import case, editing, march, save, sheets
from tests.workbook.common import plan

OSLO = [["First day", march(22)], ["Last day", march(28)], ["Time zone", "europe/oslo"]]


def events(path):
    inrc2.write_report(path, out := path.with_suffix(".ics"))
    assert b"VTIMEZONE" not in out.read_bytes() and b"TZID" not in out.read_bytes()
    return Calendar.from_ical(out.read_bytes()).walk("VEVENT")


def spans(path):
    return {(event.start, event.end) for event in events(path)}


def utc(day, hour, minute=0):
    return datetime(2027, 3, day, hour, minute, tzinfo=UTC)


@pytest.mark.parametrize(
    ("name", "starts"),
    [
        ("calendar-zones", [utc(27, 7), utc(28, 6), utc(29, 6)]),
        ("calendar-zone-short-change", [utc(1, 8)]),
    ],
)
def test_times_are_in_utc(tmp_path, name, starts):
    plan(path := save(tmp_path / "w.xlsx", case(f"planner/{name}")))
    assert sorted(start for start, _ in spans(path)) == starts


def test_the_night_in_which_the_clocks_go_forward_is_an_hour_shorter(tmp_path):
    plan(path := save(tmp_path / "w.xlsx", sheets(Period=OSLO)))
    assert {(utc(26, 21), utc(27, 6)), (utc(27, 21), utc(28, 5))} <= spans(path)


def test_a_shift_in_the_skipped_hour_still_ends_after_it_starts(tmp_path):
    shifts = [["Shift", "Start", "End"], ["Round", time(2, 30), time(3, 15)]]
    demand = [["Shift", "Minimum"], ["Round", 1]]
    plan(path := save(tmp_path / "w.xlsx", sheets(Period=OSLO, Shifts=shifts, Demand=demand)))
    assert (utc(28, 1, 30), utc(28, 2, 15)) in spans(path)


def test_an_event_in_local_time_keeps_its_uid_and_is_updated_once(tmp_path):
    plan(path := save(tmp_path / "w.xlsx", sheets(Period=OSLO)))
    uids = {event["uid"] for event in events(path)}
    out = path.with_suffix(".ics")
    local = b"DTSTART;TZID=Europe/Oslo:20270322T070000"
    out.write_bytes(out.read_bytes().replace(b"DTSTART:20270322T060000Z", local))
    for _ in range(2):
        now = events(path)
        assert {event["uid"] for event in now} == uids
        assert {(event.start, event["sequence"]) for event in now if event["sequence"]} == {
            (utc(22, 6), 1)
        }


def test_uids_ignore_the_files_name(tmp_path):
    plan(path := save(tmp_path / "march.xlsx", sheets(Period=OSLO)))
    copy = shutil.copy(path, tmp_path / "march-2.xlsx")
    uids = {event["uid"] for event in events(path)}
    assert uids == {event["uid"] for event in events(copy)} and len(uids) >= 14


def test_a_misspelt_zone_is_refused(tmp_path):
    with editing(path := save(tmp_path / "w.xlsx", sheets(Period=OSLO))) as book:
        book.find("Period").put(3, 2, "Europe/Olso")
    with pytest.raises(inrc2.InputError, match=r"Period!B3.*did you mean 'Europe/Oslo'"):
        inrc2.read_ward(path)
