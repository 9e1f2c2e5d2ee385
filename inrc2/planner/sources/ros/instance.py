"""An instance as a ward. Its rosters are those of Curtois and Qu's benchmark."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from inrc2._support.files import StrPath
from inrc2.errors import quoted
from inrc2.planner import limits
from inrc2.planner.building import with_rules
from inrc2.planner.clock import DAY
from inrc2.planner.model import MUST, Person, Rule, RuleFields, Shift, Values, WardModel
from inrc2.planner.rules.cell import Avoid, Wish
from inrc2.planner.sources.ros.contracts import contract_rules
from inrc2.planner.sources.ros.cover import CoverLines
from inrc2.planner.sources.ros.vocabulary import Vocabulary
from inrc2.planner.sources.tags import Tag, by_id, period_of
from inrc2.planner.words import either

_MOST_GROUPS = 1000
_MOST_TIME_UNITS = DAY


def read_instance(path: StrPath) -> WardModel:
    root = Tag.root_of(path, "SchedulingPeriod")
    first, days = period_of(root)
    shift_tags = by_id(root.one("ShiftTypes").every("Shift"), limits.SHIFTS)
    employees = by_id(root.one("Employees").every("Employee"), limits.STAFF)
    contracts = by_id(root.every("Contract", within="Contracts"), limits.STAFF)
    skills = by_id(root.every("Skill", within="Skills"), _MOST_GROUPS)
    if not shift_tags or not employees:
        raise root.error("an instance needs at least one shift and one employee")
    for tag in skills.values():
        tag.skip("Label")

    shifts = {name: _shift(name, tag) for name, tag in shift_tags.items()}
    people = {name: _person(name, tag, contracts, skills) for name, tag in employees.items()}
    ward = WardModel(Path(path).stem, days, first, shifts, people)
    time_units = {name: _time_units(tag) for name, tag in shift_tags.items()}
    words = Vocabulary(ward, _groups(root, "Shift", shift_tags), time_units)
    ward = _with_fixed_assignments(words, root)

    cover = CoverLines(words, root, skills.keys(), _groups(root, "Skill", skills))
    rules = [*cover.rules, *contract_rules(words, contracts), *_requests(words, root)]
    rules += _only_where_fixed(ward, shift_tags)
    root.refuse_all_unread()
    return with_rules(ward, cover.needs, cover.weights, rules)


def _shift(name: str, tag: Tag) -> Shift:
    tag.skip("Name", "Label", "Color")
    if name in ("-", "$", "*"):
        raise tag.error(f"{quoted(name)} has a meaning in patterns, and cannot be a shift's ID")
    if not tag.maybe("StartTime") and not tag.maybe("EndTime"):
        return Shift(name)
    start, end = tag.one("StartTime").as_clock(), tag.one("EndTime").as_clock()
    if end <= start:
        end += DAY
    return Shift(name, end - start, start, end)


def _time_units(tag: Tag) -> int | None:
    given = tag.maybe("TimeUnits")
    return given.count(_MOST_TIME_UNITS) if given else None


def _person(name: str, tag: Tag, contracts: dict[str, Tag], skills: dict[str, Tag]) -> Person:
    """Skills never forbid a shift, and count on several lines at once. So they are only groups."""
    tag.skip("Name")
    if (in_roster := tag.maybe("InRoster")) and not in_roster.is_true(in_roster.text):
        raise in_roster.error("<InRoster> is supported only where it is true")
    contract = tag.maybe("ContractID")
    held = (skill.among(skills, "skill") for skill in tag.every("Skill", within="Skills"))
    return Person(
        name, contract=contract.among(contracts, "contract") if contract else "", groups=tuple(held)
    )


def _groups(root: Tag, kind: str, known: dict[str, Tag]) -> dict[str, Values]:
    """Of shifts, or of skills."""
    tags = by_id(root.every(f"{kind}Group", within=f"{kind}Groups"), _MOST_GROUPS)
    return {
        name: frozenset(member.among(known, kind.lower()) for member in tag.every(kind))
        for name, tag in tags.items()
    }


def _with_fixed_assignments(words: Vocabulary, root: Tag) -> WardModel:
    ward = words.ward
    pins: dict[str, dict[int, str | None]] = {name: {} for name in ward.people}
    for employee in root.every("Employee", within="FixedAssignments"):
        name = words.employee(employee)
        for tag in employee.every("Assign"):
            day, shift = words.day(tag.one_of("Date", "Day")), tag.one("Shift")
            pin = None if shift.text == "-" else words.shift(shift)
            if pins[name].setdefault(day, pin) != pin:
                raise tag.error(f"employee {name} has another fixed assignment on that day")
    people = {name: replace(person, pins=pins[name]) for name, person in ward.people.items()}
    return replace(ward, people=people)


def _only_where_fixed(ward: WardModel, shift_tags: dict[str, Tag]) -> Iterator[Rule]:
    for shift, tag in shift_tags.items():
        if not (allocate := tag.maybe("AutoAllocate")) or allocate.is_true(allocate.text):
            continue
        for name, person in ward.people.items():
            yield Avoid(
                name="AutoAllocate",
                weight=MUST,
                who=frozenset({name}),
                values=frozenset({shift}),
                why=", which is given only where it is fixed",
                days=frozenset(day for day in range(ward.days) if person.pins.get(day) != shift),
            )


def _requests(words: Vocabulary, root: Tag) -> Iterator[Rule]:
    for kind in ("DayOff", "DayOn", "ShiftOff", "ShiftOn"):
        for tag in root.every(kind, within=f"{kind}Requests"):
            tag.attribute("weight")  # It has no default.
            who = frozenset({words.employee(tag)})
            fields = RuleFields(name=f"{kind}Requests", weight=tag.weight(), who=who)
            day = words.day(tag.one_of("Date", "Day"))
            if kind == "DayOff":
                yield Wish(**fields, day=day, shift=None, wanted=False)
            elif kind == "ShiftOff":
                yield Wish(
                    **fields, day=day, shift=words.shift(tag.one("ShiftTypeID")), wanted=False
                )
            elif kind == "DayOn":
                yield _wish_for_any(words.ward, fields, day, words.ward.work)
            else:
                yield _wish_for_any(words.ward, fields, day, _wanted_shifts(words, tag))


def _wanted_shifts(words: Vocabulary, request: Tag) -> Values:
    tag = request.one_of("ShiftTypeID", "ShiftGroupID", "ShiftGroup")
    if tag.name == "ShiftGroupID":
        return words.shift_group(tag)
    return frozenset(map(words.shift, [tag] if tag.name == "ShiftTypeID" else tag.every("Shift")))


def _wish_for_any(ward: WardModel, fields: RuleFields, day: int, shifts: Values) -> Rule:
    names = [name for name in ward.shifts if name in shifts]
    if len(names) == 1:
        return Wish(**fields, day=day, shift=names[0], wanted=True)
    wanted = "to work" if shifts == ward.work else f"for {either(names or ['no known shift'])}"
    why = f", but asked {wanted}"
    return Avoid(**fields, values=ward.values - shifts, why=why, days=frozenset({day}))
