"""An instance as a ward, and a solution as a roster and back."""

from collections.abc import Iterator
from html import escape
from itertools import product

from inrc2._support.files import StrPath
from inrc2.errors import quoted
from inrc2.official.formats.unread import warn_of_unread
from inrc2.official.model import DAY_NAMES
from inrc2.planner import limits
from inrc2.planner.building import with_rules
from inrc2.planner.clock import DAY
from inrc2.planner.model import MUST, Grid, Past, Person, Rule, Shift, WardModel
from inrc2.planner.rules.cell import Avoid, Wish
from inrc2.planner.rules.cover import ANYONE, MAXIMUM, MINIMUM, SKILLS, CoverKey, Need
from inrc2.planner.sources.first_competition.contracts import ContractRules
from inrc2.planner.sources.tags import Tag, by_id, period_of

_MOST_PATTERNS = 200


def read_instance(path: StrPath) -> WardModel:
    root = Tag.root_of(path, "SchedulingPeriod")
    root.skip("Skills")
    first, days = period_of(root)
    shift_tags = by_id(root.one("ShiftTypes").every("Shift"), limits.SHIFTS)
    contracts = by_id(root.one("Contracts").every("Contract"), limits.STAFF)
    employees = by_id(root.one("Employees").every("Employee"), limits.STAFF)
    patterns = by_id(root.every("Pattern", within="Patterns"), _MOST_PATTERNS)
    if not shift_tags or not employees:
        raise root.error("an instance needs at least one shift and one employee")
    shifts = {name: _shift(name, tag) for name, tag in shift_tags.items()}
    people = {name: _person(name, tag, contracts) for name, tag in employees.items()}
    ward = WardModel(root.attribute("ID"), days, first, shifts, people, first_competition=True)

    skills = {name: _skills(tag) for name, tag in shift_tags.items()}
    rules = list(_requests(ward, root))
    for name, tag in contracts.items():
        who = frozenset(person.name for person in people.values() if person.contract == name)
        rules += ContractRules(ward, tag, who).rules(patterns, skills)
    needs = _needs(ward, root)
    warn_of_unread(root, path)
    return with_rules(ward, needs, dict.fromkeys((MINIMUM, MAXIMUM, SKILLS), MUST), rules)


def _skills(tag: Tag) -> list[str]:
    return [skill.text for skill in tag.every("Skill", within="Skills")]


def _shift(name: str, tag: Tag) -> Shift:
    tag.skip("Description")
    start, end = tag.one("StartTime").as_clock(), tag.one("EndTime").as_clock()
    if end <= start:
        end += DAY
    return Shift(name, 0, start, end, night=name == "N")


def _person(name: str, tag: Tag, contracts: dict[str, Tag]) -> Person:
    """Anyone can fill any place, so skills are only groups. No run began before the first day."""
    tag.skip("Name")
    contract = tag.one("ContractID").among(contracts, "contract")
    return Person(name, (), contract, Past(known=Past.ALL), groups=tuple(_skills(tag)))


def _needs(ward: WardModel, root: Tag) -> dict[CoverKey, Need]:
    """The cover is exact, and binds."""
    assert ward.first_day
    requirements = root.one("CoverRequirements")
    days_and_tags = [
        (ward.calendar.days_on([DAY_NAMES.index(tag.one("Day").among(DAY_NAMES, "day"))]), tag)
        for tag in requirements.every("DayOfWeekCover")
    ]
    days_and_tags += [
        (frozenset({tag.one("Date").as_day(ward.first_day, ward.days)}), tag)
        for tag in requirements.every("DateSpecificCover")
    ]
    wanted = dict.fromkeys(product(range(ward.days), ward.shifts), 0)
    for days, tag in days_and_tags:
        for cover in tag.every("Cover"):
            shift = cover.one("Shift").among(ward.shifts, "shift")
            count = cover.one("Preferred").count(limits.STAFF)
            wanted |= {(day, shift): count for day in days}
    return {(day, shift, ANYONE): Need(n, n, n, MUST, MUST) for (day, shift), n in wanted.items()}


def _requests(ward: WardModel, root: Tag) -> Iterator[Rule]:
    assert ward.first_day
    for kind in ("DayOff", "DayOn", "ShiftOff", "ShiftOn"):
        name = f"{kind}Requests"
        for tag in root.every(kind, within=name):
            who = frozenset({tag.one("EmployeeID").among(ward.people, "employee")})
            day, weight = tag.one("Date").as_day(ward.first_day, ward.days), tag.weight()
            if kind == "DayOn":
                why = ", but asked to work"
                yield Avoid(
                    name=name,
                    weight=weight,
                    who=who,
                    values=ward.free,
                    why=why,
                    days=frozenset({day}),
                )
                continue
            shift = None if kind == "DayOff" else tag.one("ShiftTypeID").among(ward.shifts, "shift")
            yield Wish(
                name=name, weight=weight, who=who, day=day, shift=shift, wanted=kind == "ShiftOn"
            )


def read_solution(ward: WardModel, path: StrPath) -> dict[str, list[str | None]]:
    assert ward.first_day
    root = Tag.root_of(path, "Solution")
    root.skip("Competitor", "SoftConstraintsPenalty")
    if (period := root.one("SchedulingPeriodID")).text != ward.name:
        period.warn(f"is a solution of {quoted(period.text)}, not of {quoted(ward.name)}")
    idle: list[str | None] = [None] * ward.days
    roster = {name: idle.copy() for name in ward.people}
    for tag in root.every("Assignment"):
        name = tag.one("Employee").among(ward.people, "employee")
        day = tag.one("Date").as_day(ward.first_day, ward.days)
        if roster[name][day]:
            raise tag.error(f"employee {name} has a second shift on {ward.calendar.date_of(day)}")
        roster[name][day] = tag.one("ShiftType").among(ward.shifts, "shift")
    warn_of_unread(root, path)
    return roster


def solution_text(ward: WardModel, roster: Grid, cost: float) -> str:
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        "<Solution>",
        f"  <SchedulingPeriodID>{escape(ward.name)}</SchedulingPeriodID>",
        "  <Competitor>inrc2</Competitor>",
        f"  <SoftConstraintsPenalty>{cost}</SoftConstraintsPenalty>",
    ]
    for day, name in product(range(ward.days), ward.people):
        if shift := roster[name][day]:
            lines += [
                "  <Assignment>",
                f"    <Date>{ward.calendar.date_of(day)}</Date>",
                f"    <Employee>{escape(name)}</Employee>",
                f"    <ShiftType>{escape(shift)}</ShiftType>",
                "  </Assignment>",
            ]
    return "\n".join([*lines, "</Solution>", ""])
