"""A ward as horizon problems, one for each *part*: people whom no skill or rule ties to the rest.

Everything is sorted by name, so the order of rows in a file cannot change the result.
"""

from collections.abc import Hashable
from dataclasses import dataclass, replace

import numpy as np

from inrc2._support.arrays import Ints
from inrc2._support.groups import skill_groups
from inrc2.horizon.automata import Automaton, stacked
from inrc2.horizon.problem import HorizonProblem, Member, RowRules, Side
from inrc2.planner.days import Days
from inrc2.planner.lowering.automata import Started, automata_of
from inrc2.planner.lowering.lanes import WEEKEND_LANES, Lanes, lanes_for, split_counters
from inrc2.planner.lowering.row import RowTables
from inrc2.planner.model import LEAVE, MUST, OFF, Grid, Person, Value, WardModel
from inrc2.planner.rules.base import PersonalRule
from inrc2.planner.rules.cover import Roles, cover_of
from inrc2.planner.rules.presence import group_rules

# Over more days than this, prices steer a count well, and lanes cost too much. Both figures come
# from benchmarks/curtois_qu.py.
_LONG_PERIOD = 62
_LONG_PERIOD_LANES = 1 / 7


@dataclass(frozen=True)
class Effort:
    """How the engine is to treat a kind of plan."""

    unit: float = 30
    scales: tuple[float, ...] = (1.0,)
    lanes: int = 700  # The most for one person. Further counters are steered by prices.
    nodes: float = np.inf  # The most states × lanes.
    dead_end_cost: float = 0  # Of a row that leaves the next period no way to keep its rules.


class Part:
    def __init__(self, ward: WardModel, skills: set[str], effort: Effort) -> None:
        cover = cover_of(ward)
        self._ward = ward
        self._effort = effort
        self._shared_rules: dict[Hashable, RowRules] = {}
        self.skills = sorted(skills)
        self.people = sorted(
            (person for person in ward.people.values() if skills.intersection(cover.held(person))),
            key=lambda person: (sorted(person.skills), person.contract, person.name),
        )
        self.values: list[Value] = [OFF, *sorted(ward.shifts)]
        if any(person.leave for person in self.people):
            self.values.append(LEAVE)

        names = {person.name for person in self.people}
        self._group_rules = [rule for rule in group_rules(ward) if rule.who <= names]
        rows = list(map(self._row, self.people))
        for rule in self._group_rules:
            rule.look_ahead(rows)
        started = automata_of(rows)
        self.problem = HorizonProblem(
            tuple(self._member(row, started[row.person.name]) for row in rows),
            cover.lower(ward.days, self.values, self.skills),
            effort.unit,
            cover.skill_weight,
            effort.scales,
            tallies=tuple(tally for rule in self._group_rules for tally in rule.lower(rows)),
            meets=cover.layers(self.values),
        )

    def values_of(self, roster: Grid) -> Ints:
        """[person, day]"""
        rows = [Days(self._ward, person, roster[person.name]).values for person in self.people]
        return np.array([list(map(self.values.index, row)) for row in rows], np.intc)

    def grid(self, values: Ints) -> dict[str, list[str | None]]:
        shifts = [None if value == LEAVE else value for value in self.values]
        return {
            person.name: [
                None if day in person.sick else shifts[value] for day, value in enumerate(row)
            ]
            for person, row in zip(self.people, values.tolist(), strict=True)
        }

    def roles(self, values: Ints, skills: Ints) -> Roles:
        """`skills` are those that the engine gave, [person, day]."""
        return {
            (name, day, shift): self.skills[skills[index, day]]
            for index, (name, row) in enumerate(self.grid(values).items())
            for day, shift in enumerate(row)
            if shift
        }

    def _row(self, person: Person) -> RowTables:
        row = RowTables(self._ward, person, self.values, self._effort.dead_end_cost)
        for rule in self._ward.rules_of(person.name, PersonalRule):
            if rule.weight:
                rule.lower(row)
        return row

    def _member(self, row: RowTables, started: Started) -> Member:
        ward = self._ward
        lanes = min(self._effort.lanes, self._effort.nodes / started.automaton.mean_size)
        with_lanes, without = split_counters(row, lanes)
        sides = [
            Side(np.tile(counter.amounts, (ward.days, 1)), counter.cost) for counter in without
        ]
        costs = [*(counter.cost for counter in with_lanes), row.weekend_cost]
        longest = max(map(len, costs))
        key = started.automaton, tuple(lanes_for(row, counter) for counter in with_lanes)
        if key not in self._shared_rules:
            self._shared_rules[key] = _row_rules(*key)
        return Member(
            self._shared_rules[key],
            started.start,
            row.cost,
            np.array([np.pad(cost, (0, longest - len(cost)), "edge") for cost in costs]),
            np.isin(self.skills, cover_of(ward).held(row.person)),
            (*sides, *row.sides),
            range(ward.days) if row.person.supernumerary else tuple(row.person.sick),
        )


def _row_rules(automaton: Automaton, counters: tuple[Lanes, ...]) -> RowRules:
    """The last counter is that of weekends."""
    day_type, table, dead_ends = stacked(automaton)
    counts = [np.broadcast_to(counter.amounts, table.weekends.shape) for counter in counters]
    return RowRules(
        day_type,
        table.next,
        table.cost,
        np.stack([*counts, table.weekends], axis=3),
        (*(counter.width for counter in counters), WEEKEND_LANES),
        (*(counter.grain for counter in counters), 1),
        advice=dead_ends,
    )


def parts_of(ward: WardModel, effort: Effort) -> list[Part]:
    cover = cover_of(ward)
    held = list(map(cover.held, ward.people.values()))
    for rule in group_rules(ward):
        held.append(tuple(skill for name in rule.joins for skill in cover.held(ward.people[name])))
    if cover.skill_weight != MUST:
        held.append(cover.skills)
    if ward.days > _LONG_PERIOD:
        effort = replace(effort, lanes=round(effort.lanes * _LONG_PERIOD_LANES))
    return [Part(ward, skills, effort) for skills in skill_groups(held, cover.skills)]
