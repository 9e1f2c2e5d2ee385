"""The one view from which every roster is drawn, whatever its source."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from itertools import cycle, groupby

from inrc2.official.model import DAYS
from inrc2.planner.days import PersonDays
from inrc2.planner.evaluation import Breach, Verdict, plain
from inrc2.planner.model import LEAVE, OFF, SICK, Grid, Person, Shift, Value, WardModel, value_name
from inrc2.planner.roles import best_roles, entries_of
from inrc2.planner.rules.cell import Wish
from inrc2.planner.rules.clock_cover import ClockCover, on_duty_during
from inrc2.planner.rules.cover import ANYONE, Roles, count_present, cover_of
from inrc2.planner.scorer import days_of
from inrc2.planner.totals import Targets, Totals, targets_of, totals_of
from inrc2.planner.ward_roster import Entries, Entry
from inrc2.planner.words import AWAY, MONTHS, abbreviations

# Light tints of the Okabe-Ito colours. Letters carry the same information.
_TINTS = ("#fbe7a1", "#bfe5d3", "#f6c9a8", "#bcdcf5", "#e9c3d9", "#d5dfa9", "#cfd4da")
_NIGHT_TINT = "#c9bfe3"
_SHORT_NAME = 3  # Letters. Such a name is its own code.
WALL_DAYS = 35  # That fit on one printed page.


@dataclass(frozen=True)
class DayColumn:
    day: int
    weekday: int
    place_in_week: int  # 0 where a week starts.
    is_weekend: bool
    date: date | None
    name: str
    group: str  # The month, or else the week.
    holiday: str  # Its name, if it is one.
    marks: list[Breach]  # Of the rules on groups.

    @property
    def letters(self) -> str:
        return DAYS[self.weekday][:2]


@dataclass(frozen=True)
class RosterCell:
    value: Value  # It may be SICK. Outside employment, it is OFF.
    shift: str | None
    skill: str
    role: str  # The skill, where the person could have filled several.
    leave: bool  # Or sick. Only the ward's own codes tell the two apart when posted.
    employed: bool
    pinned: bool
    was: str | None  # What a repair changed it from, in words.
    wishes: list[Wish]
    marks: list[Breach]  # Each violation is marked once, on its last day.
    involved: list[Breach]  # Every one that spans this day.

    @property
    def day_off(self) -> str | None:
        """Its kind, if it has one."""
        return None if self.shift or self.value in (LEAVE, SICK) else self.value


@dataclass(frozen=True)
class PersonRow:
    person: Person
    cells: list[RosterCell]
    totals: Totals
    targets: Targets
    marks: list[Breach]  # Those about a total.
    cost: float

    @property
    def name(self) -> str:
        return self.person.name


@dataclass(frozen=True)
class CoverCell:
    present: int
    minimum: int
    ideal: int
    marks: list[Breach]
    may_be_extra: bool = True  # Else other rows have a use for those above the ideal.


_NO_COVER = CoverCell(0, 0, 0, [])


@dataclass(frozen=True)
class Research:
    """What only a researcher reads."""

    facts: list[str] = field(default_factory=list)
    # Each search's progress, by its title.
    curves: dict[str, list[tuple[float, float]]] = field(default_factory=dict)
    prices: dict[tuple[str, str], list[float | None]] = field(default_factory=dict)
    table: list[list[object]] | None = None  # An official run's own CSV.


def shift_times(shift: Shift) -> str:
    return ", ".join(part.describe() for part in shift.duty)


def in_words(entry: Entry) -> str:
    return entry.describe() if entry.value else "off"


def shown_value(person: Person, day: int, value: Value) -> Value:
    if value or day in person.unemployed or not person.is_away(day):
        return value
    return SICK if day in person.sick else person.leave_value(day)


@dataclass(frozen=True)
class View:
    title: str
    ward: WardModel
    roster: Grid
    evaluation: Verdict
    given_roles: Roles | None = None  # An official roster names them.
    # By name and day: what a cell held before a repair.
    changed: Mapping[str, Mapping[int, Entry]] = field(default_factory=dict)
    # Gives the changes of each cell so far, once these entries are published.
    revised: Callable[[Entries], Mapping[str, Sequence[int]]] | None = None
    research: Research = field(default_factory=Research)
    for_staff: bool = False  # A page then holds names and shifts alone.

    @cached_property
    def roles(self) -> Roles:
        if self.given_roles is None:
            return best_roles(self.ward, self.roster)
        return self.given_roles

    @cached_property
    def days(self) -> dict[str, PersonDays]:
        return days_of(self.ward, self.roster, self.roles)

    @cached_property
    def entries(self) -> dict[str, list[Entry]]:
        return entries_of(self.ward, self.roster, self.roles)

    @cached_property
    def revisions(self) -> Mapping[str, Sequence[int]]:
        return self.revised(self.entries) if self.revised else {}

    def is_granted(self, name: str, wish: Wish) -> bool:
        return not wish.refused_on(self.days[name])

    @property
    def skills(self) -> tuple[str, ...]:
        return cover_of(self.ward).skills

    @cached_property
    def columns(self) -> list[DayColumn]:
        def column(day: int) -> DayColumn:
            when = self.ward.calendar.date_of(day)
            name = self.ward.calendar.day_name(day)
            group = f"{MONTHS[when.month - 1]} {when.year}" if when else name.rpartition(" ")[0]
            marks = [
                violation
                for violation in self._violations_of[None]
                if violation.skill is None and day in violation.days
            ]
            return DayColumn(
                day,
                self.ward.calendar.weekday(day),
                self.ward.calendar.place_in_week(day),
                self.ward.calendar.is_weekend(day),
                when,
                name,
                group,
                self.ward.holidays.get(day, ""),
                marks,
            )

        return list(map(column, range(self.ward.days)))

    @property
    def period(self) -> str:
        first, last = self.columns[0], self.columns[-1]
        return f"{first.name} to {last.name}" + (f" {last.date.year}" if last.date else "")

    @property
    def sheets(self) -> list[list[DayColumn]]:
        """The days of each printed page: all, or else four weeks at a time."""
        step = self.ward.days if self.ward.days <= WALL_DAYS else 28
        return [self.columns[first : first + step] for first in range(0, self.ward.days, step)]

    @staticmethod
    def groups(columns: Sequence[DayColumn]) -> list[tuple[str, int]]:
        return [
            (name, len(list(days))) for name, days in groupby(columns, lambda column: column.group)
        ]

    @cached_property
    def codes(self) -> dict[Value, str]:
        """What is printed for each value: the ward's own code, or else a few letters."""
        ward = self.ward
        ours = abbreviations([*ward.shifts, *ward.days_off]) | abbreviations(list(ward.shifts))
        ours |= {name: name for name in ward.days_off if len(name) <= _SHORT_NAME}
        taken = Counter(
            [
                *ward.own_codes.values(),
                *(ours[name] for name in ours.keys() - ward.own_codes.keys()),
            ]
        )
        codes: dict[Value, str] = {OFF: "", LEAVE: AWAY, SICK: AWAY}
        codes |= {name: code if taken[code] == 1 else name for name, code in ours.items()}
        return codes | dict(ward.own_codes)

    def code_of(self, cell: RosterCell) -> str:
        return self.codes[cell.value] if cell.employed or cell.shift else ""

    @cached_property
    def free_keys(self) -> dict[str, str]:
        """By code: what each kind of free day that occurs is called. Leave is "away"."""
        shown = {cell.value for cell in self.cells if cell.employed}
        free = [*self.ward.days_off, OFF, LEAVE, SICK]
        return {
            code: "away" if code == AWAY else value_name(value)
            for value in free
            if value in shown and (code := self.codes[value])
        }

    @cached_property
    def tints(self) -> dict[str, str]:
        others = cycle(_TINTS)
        nights = [shift for shift in self.ward.shifts.values() if shift.night]
        return {
            shift.name: _NIGHT_TINT if [shift] == nights[:1] else next(others)
            for shift in self.ward.shifts.values()
        }

    @property
    def has_hours(self) -> bool:
        return any(shift.minutes for shift in self.ward.shifts.values())

    @property
    def has_nights(self) -> bool:
        return any(shift.night for shift in self.ward.shifts.values())

    @cached_property
    def _violations_of(self) -> dict[str | None, list[Breach]]:
        by_person = defaultdict(list)
        for violation in self.evaluation.breaches:
            by_person[violation.person].append(violation)
        return by_person

    @cached_property
    def rows(self) -> list[PersonRow]:
        return list(map(self._row, self.ward.people.values()))

    def _role(self, name: str, day: int, shift: str | None) -> str:
        met = cover_of(self.ward).meets.get(shift or "", ())
        roles = dict.fromkeys(self.roles.get((name, day, shift_met), ANYONE) for shift_met in met)
        return ", ".join(filter(None, roles))

    @cached_property
    def cells(self) -> list[RosterCell]:
        return [cell for row in self.rows for cell in row.cells]

    @cached_property
    def role_codes(self) -> dict[str, str]:
        """Of the roles that are pointed out."""
        return abbreviations(list(dict.fromkeys(cell.role for cell in self.cells if cell.role)))

    def _row(self, person: Person) -> PersonRow:
        name = person.name
        personal = self._violations_of[person.name]
        row = self.roster[person.name]
        wishes = [wish for wish in self.ward.rules_of(name, Wish) if wish.day not in person.leave]
        shared = [violation for violation in self._violations_of[None] if name in violation.people]
        changed = self.changed.get(name, {})
        cells = []
        for day, (shift, entry) in enumerate(zip(row, self.entries[name], strict=True)):
            is_employed = day not in person.unemployed
            cell = RosterCell(
                shown_value(person, day, entry.value),
                shift,
                self._role(name, day, shift),
                entry.skill,
                person.is_away(day) and is_employed,
                is_employed,
                day in person.pins,
                in_words(changed[day]) if changed.get(day, entry) != entry else None,
                [wish for wish in wishes if wish.day == day],
                [found for found in personal if found.days and found.days[-1] == day],
                [found for found in personal + shared if day in found.days],
            )
            cells.append(cell)
        marks = [violation for violation in personal if not violation.days]
        cost = plain(sum(violation.cost for violation in personal))
        totals = totals_of(self.days[name])
        targets = targets_of(self.ward, person)
        return PersonRow(person, cells, totals, targets, marks, cost)

    @cached_property
    def cover(self) -> dict[tuple[str, str], list[CoverCell]]:
        """Each shift and skill that is ever needed or marked."""
        ward = self.ward
        present = count_present(self.roles)
        marks = defaultdict(list)
        for violation in self._violations_of[None]:
            marks[violation.days[0], violation.shift, violation.skill].append(violation)

        def cell(key: tuple[int, str, str]) -> CoverCell:
            need = cover_of(ward).need(*key)
            may_be_extra = key[:2] not in cover_of(ward).by_the_clock
            return CoverCell(present[key], need.minimum, need.ideal, marks[key], may_be_extra)

        table = {
            (shift, skill): [cell((day, shift, skill)) for day in range(ward.days)]
            for shift in ward.shifts
            for skill in self.skills
        }
        used = {key: row for key, row in table.items() if any(c.present or c.ideal for c in row)}
        return self._cover_by_the_clock() | used

    def _cover_by_the_clock(self) -> dict[tuple[str, str], list[CoverCell]]:
        """By times and skill. Each cell has the fewest who are on duty at any moment."""
        table: dict[tuple[str, str], list[CoverCell]] = {}
        for rule in (rule for rule in self.ward.rules if isinstance(rule, ClockCover)):
            for stretch in rule.stretches:
                if not stretch.row or not 0 <= stretch.day < self.ward.days:
                    continue
                key = stretch.row.times.describe(), stretch.skill
                cells = table.setdefault(key, [_NO_COVER] * self.ward.days)
                old, need = cells[stretch.day], stretch.need
                present = on_duty_during(stretch, self.days)[1]
                cells[stretch.day] = CoverCell(
                    present if old is _NO_COVER else min(present, old.present),
                    max(old.minimum, need.minimum),
                    max(old.ideal, need.ideal),
                    [*old.marks, *rule.evaluate_stretch(stretch, self.days)],
                    may_be_extra=False,
                )
        return table

    @property
    def violations(self) -> list[Breach]:
        """Hard ones first, then in order of time."""
        return sorted(
            self.evaluation.breaches,
            key=lambda violation: (
                not violation.binding,
                violation.days.start if violation.days else self.ward.days,
            ),
        )

    def revoked_wishes(self, name: str, day: int) -> list[str]:
        """Those that were granted until the last repair changed this cell, sickness aside."""
        now = self.entries[name][day]
        before = self.changed.get(name, {}).get(day, now)
        if before == now or self.ward.people[name].is_away(day):
            return []
        earlier = self.days[name].with_value(day, before.value, before.skill or None)
        return [
            wish.wording(self.ward)
            for wish in self.ward.rules_of(name, Wish)
            if day in wish.refused_on(self.days[name]) and not wish.refused_on(earlier)
        ]

    @property
    def idle_remark(self) -> str:
        """Stands beside the verdict. Empty if every hard rule applies to something."""
        if not (idle := self.evaluation.idle_rules):
            return ""
        applies = "binding rule applies" if len(idle) == 1 else "binding rules apply"
        return f"{len(idle)} {applies} to nothing in this period: {'; '.join(idle)}."

    def when(self, violation: Breach) -> str:
        return self.ward.calendar.span(violation.days) if violation.days else "Whole period"

    def sentence(self, violation: Breach) -> str:
        what = f"{violation.person or ''} {violation.reason}".strip()
        return f"{self.when(violation)}: {what}" if violation.days else what

    def explanation(self, violation: Breach) -> str:
        price = "Binding" if violation.binding else f"Cost {violation.cost:g}"
        return f"{violation.rule}: {violation.reason}. {price}."

    def costs_by_week(self) -> dict[str, list[float]]:
        """For each rule: each week's cost, and then what falls due on the totals."""
        first = self.ward.calendar.place_in_week(0)
        weeks = (first + self.ward.days + 6) // 7
        table = {rule: [0.0] * (weeks + 1) for rule in sorted(self.evaluation.costs)}
        for violation in self.evaluation.breaches:
            if violation.cost:
                table[violation.rule][
                    (first + violation.days[-1]) // 7 if violation.days else -1
                ] += violation.cost
        return {rule: list(map(plain, costs)) for rule, costs in table.items()}
