"""The text files of Curtois and Qu's shift scheduling benchmark, and its XML rosters."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from html import escape
from pathlib import Path

from inrc2._support.files import StrPath, read_text
from inrc2.errors import InputError, not_read, quoted, suggestion, warn
from inrc2.official.formats.unread import warn_of_unread
from inrc2.planner import limits
from inrc2.planner.building import with_rules
from inrc2.planner.clock import DAY
from inrc2.planner.model import MUST, ContractTerms, Grid, Person, Shift, WardModel
from inrc2.planner.rules.cell import Wish
from inrc2.planner.rules.cover import ANYONE, CoverKey, Need
from inrc2.planner.sources.tags import Tag, by_id

# Each section's fields. DAYS_OFF takes any number.
_SECTIONS = {
    "SECTION_HORIZON": 1,
    "SECTION_SHIFTS": 3,
    "SECTION_STAFF": 8,
    "SECTION_DAYS_OFF": 0,
    "SECTION_SHIFT_ON_REQUESTS": 4,
    "SECTION_SHIFT_OFF_REQUESTS": 4,
    "SECTION_COVER": 5,
}
_ABOUT_A_ROSTER = "Penalty", "DateFound", "FoundBy", "System", "CPU", "Algorithm", "CpuTime"
_HARD_RULES = (
    "Skills",
    "Not followed by",
    "Max of one shift",
    "Min hours",
    "Max hours",
    "Min days in a row",
    "Max days in a row",
    "Min days off in a row",
    "Max weekends",
)


@dataclass(frozen=True)
class _Line:
    fields: list[str]
    path: StrPath
    number: int

    def error(self, cause: str) -> InputError:
        return InputError(cause, self.path, self.number)

    def count(self, text: str, what: str, high: int = 10**6, low: int = 0) -> int:
        if not re.fullmatch(r"-?[0-9]{1,9}", text) or not low <= int(text) <= high:
            raise self.error(
                f"{what} must be a whole number from {low} to {high}, not {quoted(text)}"
            )
        return int(text)

    def name(self, text: str, known: Collection[str], what: str) -> str:
        if text not in known:
            raise self.error(f"unknown {what} {quoted(text)}{suggestion(text, known)}")
        return text


def read_benchmark(path: StrPath) -> WardModel:
    sections = _sections(path)
    horizon = sections["SECTION_HORIZON"][0]
    days = horizon.count(horizon.fields[0], "the horizon", limits.DAYS, low=1)
    shift_lines = _by_name(sections["SECTION_SHIFTS"], "shift", limits.SHIFTS)
    shifts = {}
    for name, line in shift_lines.items():
        minutes = line.count(line.fields[1], "the length", DAY)
        barred = tuple(line.name(other, shift_lines, "shift") for other in _list(line.fields[2]))
        shifts[name] = Shift(name, minutes, not_followed_by=barred)
    staff = _by_name(sections["SECTION_STAFF"], "person", limits.STAFF)
    contracts = {name: _contract_terms(line, shifts) for name, line in staff.items()}
    pins: dict[str, dict[int, None]] = {name: {} for name in staff}
    for line in sections["SECTION_DAYS_OFF"]:
        days_off = pins[line.name(line.fields[0], staff, "person")]
        days_off |= {line.count(text, "a day", days - 1): None for text in line.fields[1:] if text}
    people = {name: Person(name, pins=pins[name], terms=contracts[name]) for name in staff}
    ward = WardModel(Path(path).stem, days, None, shifts, people)
    wishes = [_wish(ward, line, True) for line in sections["SECTION_SHIFT_ON_REQUESTS"]]
    wishes += [_wish(ward, line, False) for line in sections["SECTION_SHIFT_OFF_REQUESTS"]]
    needs = _needs(ward, sections["SECTION_COVER"])
    if len(needs) < (places := days * len(shifts)):
        warn(f"gives a cover for only {len(needs)} of {places} shifts; is it cut short?", path)
    return with_rules(ward, needs, dict.fromkeys(_HARD_RULES, MUST), wishes)


def read_solution(ward: WardModel, path: StrPath) -> dict[str, list[str | None]]:
    root = Tag.root_of(path, "Roster")
    root.skip("SchedulingPeriodFile", *_ABOUT_A_ROSTER)
    idle: list[str | None] = [None] * ward.days
    roster = {name: idle.copy() for name in ward.people}
    for name, person in by_id(root.every("Employee"), limits.STAFF).items():
        if name not in roster:
            raise person.error(f"unknown employee {quoted(name)}{suggestion(name, roster)}")
        for tag in person.every("Assign"):
            day = tag.one("Day").count(ward.days - 1)
            if roster[name][day]:
                raise tag.error(f"employee {name} has a second shift on day {day}")
            roster[name][day] = tag.one("Shift").among(ward.shifts, "shift")
    warn_of_unread(root, path)
    return roster


def solution_text(ward: WardModel, roster: Grid) -> str:
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        "<Roster>",
        f"  <SchedulingPeriodFile>{escape(ward.name)}.ros</SchedulingPeriodFile>",
    ]
    for name, row in roster.items():
        lines.append(f'  <Employee ID="{escape(name)}">')
        for day, shift in enumerate(row):
            if shift:
                lines.append(f"    <Assign><Day>{day}</Day><Shift>{escape(shift)}</Shift></Assign>")
        lines.append("  </Employee>")
    return "\n".join([*lines, "</Roster>", ""])


def _wish(ward: WardModel, line: _Line, wanted: bool) -> Wish:
    name, day, shift, weight = line.fields
    return Wish(
        who=frozenset({line.name(name, ward.people, "person")}),
        day=line.count(day, "the day", ward.days - 1),
        shift=line.name(shift, ward.shifts, "shift"),
        wanted=wanted,
        weight=line.count(weight, "the weight", limits.WEIGHT),
    )


def _needs(ward: WardModel, lines: list[_Line]) -> dict[CoverKey, Need]:
    needs = {}
    for line in lines:
        day = line.count(line.fields[0], "the day", ward.days - 1)
        shift = line.name(line.fields[1], ward.shifts, "shift")
        if (day, shift, ANYONE) in needs:
            raise line.error(f"the cover of {shift} on day {day} is given twice")
        ideal, under, over = (
            line.count(text, "a requirement or weight", limits.WEIGHT) for text in line.fields[2:]
        )
        needs[day, shift, ANYONE] = Need(0, ideal, None, under, over)
    return needs


def _sections(path: StrPath) -> dict[str, list[_Line]]:
    sections: dict[str, list[_Line]] = {}
    title = None
    for number, text in enumerate(read_text(path).split("\n"), 1):
        line = _Line([field.strip() for field in text.split(",")], path, number)
        if not any(line.fields) or line.fields[0].startswith("#"):
            continue
        if line.fields[0].upper().startswith("SECTION_"):
            sections.setdefault(title := line.fields[0].upper(), [])
            if title not in _SECTIONS:
                warn(not_read("section", line.fields[0], _SECTIONS), path, number)
        elif title is None:
            raise line.error(
                "is no workbook and no Curtois–Qu file, which starts with SECTION_HORIZON. "
                "Official files go after --sce, --his and --weeks"
            )
        else:
            if wanted := _SECTIONS.get(title):
                fewest = wanted - 1 if title == "SECTION_SHIFTS" else wanted  # It may bar none.
                if len(line.fields) < fewest or any(line.fields[wanted:]):
                    raise line.error(
                        f"a row of {title} has {wanted} fields, not {len(line.fields)}"
                    )
                line.fields[:] = [*line.fields, ""][:wanted]
            sections[title].append(line)
    for title in _SECTIONS:
        if not sections.setdefault(title, []) and "REQUESTS" not in title and "OFF" not in title:
            raise InputError(f"the section {title} is missing or empty", path)
    if len(sections["SECTION_HORIZON"]) > 1:
        raise sections["SECTION_HORIZON"][1].error("SECTION_HORIZON holds one number")
    return sections


def _by_name(lines: list[_Line], what: str, most: int) -> dict[str, _Line]:
    named: dict[str, _Line] = {}
    for line in lines:
        if not line.fields[0] or named.setdefault(line.fields[0], line) is not line:
            raise line.error(f"the {what} {quoted(line.fields[0])} has no name, or is listed twice")
        if len(named) > most:
            raise line.error(f"this {what} is beyond the limit of {most}")
    return named


def _list(text: str) -> Iterator[str]:
    return filter(None, map(str.strip, text.split("|")))


def _contract_terms(line: _Line, shifts: Collection[str]) -> ContractTerms:
    caps: dict[str, int] = {}
    for cap in _list(line.fields[1]):
        shift, _, text = (part.strip() for part in cap.partition("="))
        count = line.count(text, "MaxShifts")
        caps[line.name(shift, shifts, "shift")] = min(count, caps.get(shift, count))
    most, least, longest, shortest, shortest_off, weekends = line.fields[2:]
    return ContractTerms(
        min_minutes=line.count(least, "MinTotalMinutes"),
        max_minutes=line.count(most, "MaxTotalMinutes"),
        min_work_run=line.count(shortest, "MinConsecutiveShifts", limits.SHORTEST_RUN),
        max_work_run=line.count(longest, "MaxConsecutiveShifts"),
        min_rest_run=line.count(shortest_off, "MinConsecutiveDaysOff", limits.SHORTEST_RUN),
        max_weekends=line.count(weekends, "MaxWeekends"),
        max_of_shift=caps,
    )
