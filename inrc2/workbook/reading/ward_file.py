"""A workbook as a ward, with the roster that it holds."""

import os
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from inrc2._support.files import StrPath
from inrc2._support.xlsx.book import Workbook
from inrc2.errors import InputError, nearest, warn
from inrc2.planner.building import with_rules
from inrc2.planner.following import past_needed
from inrc2.planner.future import with_futures
from inrc2.planner.maxima import maximum_rules
from inrc2.planner.model import Shift, WardModel
from inrc2.planner.named_rules import NAMED_RULES
from inrc2.planner.rules.cell import WISHES
from inrc2.planner.rules.cover import cover_of
from inrc2.planner.ward_roster import Entries, WardRoster, roster_of
from inrc2.workbook.memory import MEMORY_SHEET, Memory, read_memory
from inrc2.workbook.reading import cells
from inrc2.workbook.reading.codes import Codes, read_own_codes
from inrc2.workbook.reading.day_titles import DayTitles
from inrc2.workbook.reading.days import read_holidays
from inrc2.workbook.reading.days_off import read_days_off
from inrc2.workbook.reading.demand import read_demand
from inrc2.workbook.reading.grids import GridSheet, read_grid, with_fixed
from inrc2.workbook.reading.house_rules import HouseRow, rule_lines
from inrc2.workbook.reading.limits import LIMIT_COLUMNS, limit_rules, share_title
from inrc2.workbook.reading.period import Period, read_period
from inrc2.workbook.reading.roster import (
    Typed,
    check_whole,
    rows_of,
    typed_absences,
    with_absences,
)
from inrc2.workbook.reading.sequences import SEQUENCE_COLUMNS, sequence_rules
from inrc2.workbook.reading.shifts import read_shifts
from inrc2.workbook.reading.staff import Staff, read_staff
from inrc2.workbook.reading.tables import Line, Reader
from inrc2.workbook.reading.together import TOGETHER_COLUMNS, together_rules
from inrc2.workbook.reading.wishes import read_wishes
from inrc2.workbook.reading.words import Words
from inrc2.workbook.versions import parts_newer_than

_USUAL_REST = 11 * 60
SHORT_RULE_NAMES = {"Rest": "Rest hours", "Max shift": "Max of one shift"}

_SPREADSHEETS = ".xlsx", ".xlsm", ".xls", ".xlsb", ".ods", ".numbers", ".csv"
_OTHER_FORMATS = {
    ".ros": "is a benchmark's instance, which plan, validate, report and rules take",
    ".nsp": "is in the format of NSPLib, which has its rules in a separate file",
}


@dataclass(frozen=True)
class WardFile:
    """What was read, and where, so that it can be written back into."""

    book: Workbook
    ward: WardModel
    period: Period
    staff: Staff
    fixed: GridSheet | None
    memory: Memory
    codes: Codes
    roster: WardRoster | None = None
    typed: tuple[Typed, ...] = ()
    # What could be read of the sheet Roster, whatever mistakes it has.
    rows: Entries = field(default_factory=dict)

    def require_roster(self) -> WardRoster:
        if self.roster is None:
            raise InputError("has no roster yet; `inrc2 plan` writes one", self.book.path)
        return self.roster


def read_workbook(path: StrPath, with_roster: bool = True) -> WardFile:
    return read_sheets(open_workbook(path), with_roster)


def open_workbook(path: StrPath, content: bytes | None = None) -> Workbook:
    try:
        book = Workbook(path, content)
    except InputError as error:
        ending = Path(path).suffix.lower()
        if ending in _SPREADSHEETS or not os.path.isfile(path):
            raise
        known = _OTHER_FORMATS.get(ending, "is no workbook")
        ours = "an .xlsx workbook, a Curtois–Qu .txt, an INRC-2010 .xml or a .ros"
        raise InputError(f"{known}; we read {ours}", path) from error
    book.ignore_placeholders(saved_by_us=book.find(MEMORY_SHEET) is not None)
    return book


def read_sheets(book: Workbook, with_roster: bool) -> WardFile:
    """An older workbook's own sheet or column under one of our newer names is left alone."""
    reader = Reader(book)
    source = _read(reader, with_roster)
    doubtful = source.memory.left_alone | parts_newer_than(source.memory.version)
    theirs = {part: cause for part, cause in reader.first_mistakes.items() if part in doubtful}
    if theirs:
        reader = Reader(book, theirs)
        source = _read(reader, with_roster)
    for part, cause in theirs.items():
        what = "column" if "!" in part else "sheet"
        reader.warn(
            part,
            f"this {what} is left alone, and none of it holds, as it is not in our form: {cause}",
        )
    reader.finish()
    _note_rows_outside(source.ward, source.period, source.memory, book.path)
    return replace(source, memory=replace(source.memory, left_alone=frozenset(theirs)))


def _read(reader: Reader, with_roster: bool) -> WardFile:
    book = reader.book
    period = read_period(reader)
    period.holidays = read_holidays(reader)
    ward = _without_people(book, period, read_shifts(reader))
    ward = replace(ward, days_off=read_days_off(reader, period, ward.shifts))
    weights = _read_weights(reader)
    memory = read_memory(book, period.first)
    limit_lines = rule_lines(reader, "Limits", ["Count"], LIMIT_COLUMNS)
    share_titles = [title for line in limit_lines if (title := share_title(period.week, line))]
    staff = read_staff(reader, period, ward, share_titles)
    posts = (post for person in staff.people.values() for post in person.posts)
    skills = list(dict.fromkeys(skill for post in posts for skill in post.skills))
    demand = read_demand(reader, period, ward.shifts, skills, weights)
    _note_misspelt_skills(reader, staff, demand.skills)
    all_skills = list(dict.fromkeys(filter(None, [*skills, *demand.skills])))
    codes = Codes(ward, all_skills, read_own_codes(reader, ward))
    ward = replace(ward, people=staff.people, own_codes=codes.own_by_value())

    people, wishes = read_wishes(reader, period, ward, codes, weights[WISHES])
    if fixed := read_grid(reader, "Fixed", people, codes, DayTitles(period.first)):
        people = with_fixed(ward, period, people, fixed)
    # A new plan replaces the Roster, so its mistakes do not matter. Absences typed into it do.
    days = DayTitles(period.first, memory.roster_dates)
    sheet = read_grid(reader if with_roster else Reader(book), "Roster", people, codes, days)
    # Other sheets may still name those who have left.
    former = staff.gone_before(period.first)
    people = {name: person for name, person in people.items() if name not in former}
    wishes = [wish for wish in wishes if wish.who.isdisjoint(former)]
    if former and not people:
        reader.mistake("Staff", "everyone's Until lies before this period")
    ward, wishes = with_futures(replace(ward, people=people), wishes)

    rows = rows_of(sheet, period, people) if sheet and sheet.values and sheet.dates else {}
    typed = typed_absences(ward, rows, memory)
    people = {
        name: with_absences(ward, person, typed, rows.get(name, ()), memory)
        for name, person in ward.people.items()
    }
    ward = replace(ward, people=people, idle_rules=demand.idle)
    if ward.shifts:
        ward = with_rules(ward, demand.by_shift, weights, wishes, demand.by_the_clock)
        words = Words(ward, staff.contracts, former)
        ward = _with_house_rules(reader, ward, words, period, limit_lines)
    roster = None
    if sheet and rows and with_roster:
        check_whole(reader, sheet, period, people)
        roster = roster_of(ward, rows)
    is_of_period = sheet and any(
        0 <= (when - period.first).days < ward.days for when in sheet.dates
    )
    in_period = rows if is_of_period else {}
    return WardFile(
        book, ward, period, staff, fixed, memory, codes, roster, tuple(typed), in_period
    )


def _without_people(book: Workbook, period: Period, shifts: dict[str, Shift]) -> WardModel:
    dates = enumerate(map(period.date_of, range(period.days)))
    return WardModel(
        period.ward or Path(book.path or "Ward").stem,
        period.days,
        period.first,
        shifts,
        people={},
        holidays={day: period.holidays[when] for day, when in dates if when in period.holidays},
        time_zone=period.time_zone,
        min_rest=_USUAL_REST if period.rest is None else period.rest,
        is_rest_default=period.rest is None,
        is_named=bool(period.ward),
        week=period.week,
    )


def _note_misspelt_skills(reader: Reader, staff: Staff, demanded: set[str]) -> None:
    for name, person in staff.people.items():
        for skill in sorted(set(person.skills) - demanded):
            if near := nearest(skill, sorted(demanded.difference(person.skills)), likeness=0.85):
                cause = f"no row of Demand asks for {skill!r}; did you mean {near!r}?"
                reader.warn(staff.lines[name][-1].where("Skills"), cause)


def _with_house_rules(
    reader: Reader, ward: WardModel, words: Words, period: Period, limit_lines: list[Line]
) -> WardModel:
    idle = dict(ward.idle_rules)
    rules = [*ward.rules, *maximum_rules(ward)]
    for line in limit_lines:
        rules += limit_rules(HouseRow(line, ward, words, period, idle))
    for line in rule_lines(reader, "Sequences", [], SEQUENCE_COLUMNS):
        rules += sequence_rules(HouseRow(line, ward, words, period, idle))
    for line in rule_lines(reader, "Together", ["Who"], TOGETHER_COLUMNS):
        rules += together_rules(HouseRow(line, ward, words, period, idle), cover_of(ward))
    return replace(ward, rules=tuple(rules), idle_rules=idle)


def _read_weights(reader: Reader) -> dict[str, float]:
    table = reader.table("Rules", ("Rule", "Weight"))
    weights = {name: rule.default for name, rule in NAMED_RULES.items()}
    known = {name: name for name in NAMED_RULES} | SHORT_RULE_NAMES
    seen: dict[str, int] = {}
    for line in table.lines if table else ():
        name = line.need("Rule", partial(cells.one_of, known=known, what="rule"))
        weight = line.get("Weight", cells.weight)
        if name and seen.setdefault(known[name], line.number) != line.number:
            line.mistake("Rule", f"{name!r} is already in row {seen[known[name]]}")
        if name and weight is not None:
            weights[known[name]] = weight
    return weights


def _note_rows_outside(
    ward: WardModel, period: Period, memory: Memory, path: StrPath | None
) -> None:
    """Rules look as far ahead as they look back."""
    reach = ward.days + past_needed(ward)
    unused: dict[str, list[str]] = {"before": [], "after": []}
    for where, row in period.dated_rows.items():
        # After `next`, the last period's wishes are no slips.
        if row.nearest < 0 and not (row.is_wish and memory.continued):
            unused["before"].append(where)
        elif row.nearest >= (reach if row.is_seen else ward.days):
            unused["after"].append(where)
    for side, places in unused.items():
        if places:
            listed = ", ".join(places[:5]) + (f" and {len(places) - 5} more" if places[5:] else "")
            warn(f"{listed}: dated {side} the period, so not used in this one", path)
