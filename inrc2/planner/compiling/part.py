"""A ward as horizon problems, one for each *part*: people whom no skill or rule ties to the rest.

Everything is sorted by name, so the order of rows in a file cannot change the result.
"""

from collections.abc import Hashable
from dataclasses import dataclass, replace

import numpy as np

from inrc2._support.arrays import Bools, Ints
from inrc2._support.groups import skill_groups
from inrc2._support.work import WorkMeter
from inrc2.horizon.automata import Automaton, stacked
from inrc2.horizon.problem import (
    HorizonProblem,
    LinkingConstraint,
    Member,
    ScheduleRules,
    SideConstraint,
)
from inrc2.planner.called_for import bar_uncalled
from inrc2.planner.compiling.automata import PersonalAutomaton, automata_of
from inrc2.planner.compiling.lanes import Lanes, split_counters, weekend_lanes
from inrc2.planner.compiling.tables import LOOK_AHEAD, ScheduleTables
from inrc2.planner.days import PersonDays
from inrc2.planner.model import MUST, OFF, Grid, Person, Value, WardModel
from inrc2.planner.roles import named_roles
from inrc2.planner.rules.base import PersonalRule
from inrc2.planner.rules.cover import ANYONE, Roles, cover_of
from inrc2.planner.rules.presence import group_rules
from inrc2.planner.rules.window import WindowLimit
from inrc2.planner.ward_roster import Entries, Entry, given_skills, row_of

# Over more days than this, multipliers steer a count well, and lanes cost too much. Both figures
# come from benchmarks/curtois_qu.py.
_LONG_PERIOD = 62
_LONG_PERIOD_LANES = 1 / 7
# For trying which rules fit the automata. The wards of benchmarks/wards_by_law.py need less.
_OPTIONAL_WORK = 6e8
_OPTIONAL_WORK_PER_CELL = 4e6


@dataclass(frozen=True)
class EngineSettings:
    """How the engine is to treat a kind of plan."""

    unit: float = 30
    scales: tuple[float, ...] = (1.0,)
    lanes: int = 700  # The most for one person. Further counters are dualised.
    nodes: float = np.inf  # The most states × lanes.
    dead_end_cost: float = 0  # Of a schedule that leaves the next period no way to keep its rules.
    extra_days: int = 0  # Planned after the period, to show that they can be covered.
    optional_work: float = np.inf  # The most for trying which rules fit the automata.


class Part:
    def __init__(
        self,
        ward: WardModel,
        skills: set[str],
        settings: EngineSettings,
        standing: Entries,
        meter: WorkMeter,
    ) -> None:
        """The engine can tell the `standing` roster, if there is one, from every other."""
        cover = cover_of(ward)
        self._ward = ward
        self._settings = settings
        self._standing = standing
        self._meter = meter
        self._shared_rules: dict[Hashable, ScheduleRules] = {}
        self.skills = sorted(skills)
        self.people = sorted(
            (person for person in ward.people.values() if skills.intersection(cover.held(person))),
            key=lambda person: (sorted(person.skills), person.contract, person.name),
        )
        self._named_roles = {
            person.name: named_roles(ward, person, standing.get(person.name, ()))
            for person in self.people
        }
        self.values = self._all_values()

        names = {person.name for person in self.people}
        self._group_rules = [rule for rule in group_rules(ward) if rule.joins <= names]
        staff_tables = list(map(self._tables_of, self.people))
        self._roles = [tables.roles for tables in staff_tables]  # The tables themselves are large.
        for rule in self._group_rules:
            rule.look_ahead(staff_tables)
        optional_work = min(
            _OPTIONAL_WORK + _OPTIONAL_WORK_PER_CELL * ward.days * len(ward.people),
            settings.optional_work,
        )
        share = len(self.people) / max(len(ward.people), 1)
        automata = automata_of(staff_tables, meter, share * optional_work)
        members = [self._member(tables, automata[tables.person.name]) for tables in staff_tables]
        linking: list[LinkingConstraint] = []
        for rule in self._group_rules:
            linking += rule.compile(staff_tables)
        demand = cover.with_extra_days(
            cover.compile(ward.days, self.values, self.skills),
            settings.extra_days,
            settings.dead_end_cost,
            self.values,
            self.skills,
        )
        self.problem = HorizonProblem(
            tuple(members),
            demand,
            settings.unit,
            cover.skill_weight,
            settings.scales,
            linking_constraints=tuple(linking),
            meets=cover.layers(self.values),
            advice_days=settings.extra_days,
        )

    def _all_values(self) -> list[Value]:
        """A shift comes again for each role in it that one person's day may name."""
        ward = self._ward
        leave = {
            person.leave_value(day)
            for person in self.people
            for day in (*person.leave, *person.future.leave)
            if day < ward.days + LOOK_AHEAD
        }
        most_roles: dict[str, int] = {}
        for roles in self._named_roles.values():
            for (_, shift), skills in roles.items():
                most_roles[shift] = max(most_roles.get(shift, 0), len(skills))
        in_roles = [shift for shift in sorted(most_roles) for _ in range(most_roles[shift])]
        kinds = sorted(map(str, ward.off_values - {OFF}))
        return [OFF, *sorted(ward.shifts), *in_roles, *kinds, *sorted(leave)]

    def values_of(self, roster: Grid) -> Ints:
        """The roster as the engine has it, [person, day]."""
        given = given_skills(roster)
        schedules = []
        for person, roles in zip(self.people, self._roles, strict=True):
            days = PersonDays(self._ward, person, row_of(roster, person.name))
            schedule = [self.values.index(value) for value in days.values]
            for (day, place), skill in roles.items():
                fits = day in person.sick or skill == given.get((person.name, day), ANYONE)
                if fits and self.values[place] == days.values[day]:
                    schedule[day] = place
            schedules.append(schedule + [0] * self._settings.extra_days)
        return np.array(schedules, np.intc)

    def entries(self, values: Ints) -> dict[str, list[Entry]]:
        """The way back from `values_of`."""
        entries = {}
        for person, roles, schedule in zip(self.people, self._roles, values.tolist(), strict=True):
            row = []
            for day, place in enumerate(schedule[: self._ward.days]):
                if day in person.sick or self.values[place] in self._ward.leave_values:
                    row.append(Entry(OFF))
                else:
                    row.append(Entry(self.values[place], roles.get((day, place), ANYONE)))
            entries[person.name] = row
        return entries

    def roles(self, values: Ints, skills: Ints) -> Roles:
        """`skills` are those that the engine gave, [person, day]."""
        roles = {}
        for index, (name, schedule) in enumerate(self.entries(values).items()):
            for day, (shift, _) in enumerate(schedule):
                if shift:
                    roles[name, day, shift] = self.skills[skills[index, day]]
        return roles

    def _tables_of(self, person: Person) -> ScheduleTables:
        settings = self._settings
        tables = ScheduleTables(
            self._ward, person, self.values, settings.dead_end_cost, settings.extra_days
        )
        tables.name_roles(self._named_roles[person.name])
        bar_uncalled(tables, self._standing.get(person.name, ()))
        for rule in self._ward.rules_of(person.name, PersonalRule):
            if rule.weight and not (isinstance(rule, WindowLimit) and self._meter.is_exhausted()):
                rule.compile(tables)
        return tables

    def _member(self, tables: ScheduleTables, personal: PersonalAutomaton) -> Member:
        ward, person, automaton = self._ward, tables.person, personal.automaton
        most_lanes = min(self._settings.lanes, self._settings.nodes / automaton.mean_size)
        with_lanes, dualised = split_counters(tables, most_lanes)
        sides = [SideConstraint(counter.by_day(ward.days), counter.cost) for counter in dualised]
        count_costs = [*(counter.cost for counter, _ in with_lanes), tables.weekend_cost]
        longest = max(map(len, count_costs))
        count_costs = [np.pad(cost, (0, longest - len(cost)), "edge") for cost in count_costs]

        key = automaton, tuple(lanes for _, lanes in with_lanes), weekend_lanes(tables)
        if key not in self._shared_rules:
            self._shared_rules[key] = _schedule_rules(*key, ward.days)
        return Member(
            rules=self._shared_rules[key],
            start=personal.start,
            cost=np.pad(tables.cost, ((0, tables.extra_days), (0, 0))),
            count_cost=np.array(count_costs),
            skills=np.isin(self.skills, cover_of(ward).held(person)),
            side_constraints=(*sides, *tables.side_constraints),
            uncounted=[
                day
                for day in range(ward.days + tables.extra_days)
                if not _meets_demand(person, day)
            ],
            other_skills=self._other_skills(tables),
        )

    def _other_skills(self, tables: ScheduleTables) -> dict[tuple[int, int], Bools]:
        """Where the person cannot fill all the skills that they have in the period."""
        ward, person = self._ward, tables.person
        cover = cover_of(ward)
        skills = {}
        for day in range(ward.days) if person.several_posts else ():
            if (held := cover.held(person, day)) != cover.held(person):
                for place in range(len(self.values)):
                    skills[day, place] = np.isin(self.skills, held)
        return skills | {at: np.isin(self.skills, skill) for at, skill in tables.roles.items()}


def _meets_demand(person: Person, day: int) -> bool:
    return day not in person.sick and not person.post_on(day).supernumerary


def _schedule_rules(
    automaton: Automaton, counters: tuple[Lanes, ...], weekend_lanes: int, days: int
) -> ScheduleRules:
    """The last counter is that of weekends. Only the first so many days count."""
    table_of_day, table, advice = stacked(automaton)
    # A type of day is a table, with the counters that count on it.
    kinds = [
        (number, *(day in lanes.days for lanes in counters), day < days and weekend_lanes > 1)
        for day, number in enumerate(table_of_day.tolist())
    ]
    types, day_type = np.unique(kinds, axis=0, return_inverse=True)
    tables, is_counted = types[:, 0], types[:, 1:]
    weekends = table.counted[tables]
    amounts = [np.broadcast_to(lanes.amounts, weekends.shape) for lanes in counters]
    counts = np.stack([*amounts, weekends], axis=3) * is_counted[:, None, None]
    axes = [lanes.axis for lanes in counters]
    return ScheduleRules(
        day_type.ravel(),
        table.next[tables],
        table.cost[tables],
        counts,
        (*(lanes.width for lanes in counters), weekend_lanes),
        (*(lanes.grain for lanes in counters), 1),
        axis=(*axes, len(set(axes))),
        advice=advice[tables],
    )


def parts_of(
    ward: WardModel,
    settings: EngineSettings,
    standing: Entries | None = None,
    meter: WorkMeter | None = None,
) -> list[Part]:
    """Once the `meter` is stopped, the rules that take long to compile are left out."""
    cover = cover_of(ward)
    # Skills that share a person, or a rule on a group, are planned together.
    held = list(map(cover.held, ward.people.values()))
    for rule in group_rules(ward):
        held.append(tuple(skill for name in rule.joins for skill in cover.held(ward.people[name])))
    if cover.skill_weight != MUST:
        held.append(cover.skills)
    if ward.days > _LONG_PERIOD:
        settings = replace(settings, lanes=round(settings.lanes * _LONG_PERIOD_LANES))
    return [
        Part(ward, skills, settings, standing or {}, meter or WorkMeter())
        for skills in skill_groups(held, cover.skills)
    ]
