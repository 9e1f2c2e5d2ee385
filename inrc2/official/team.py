"""Nurses who compete for the same skills, and their week, as arrays."""

from collections.abc import Collection, Iterable

import numpy as np

from inrc2._support.arrays import Bools, Floats, Ints
from inrc2._support.groups import skill_groups
from inrc2.official.fixed import FixedCells
from inrc2.official.model import (
    Assignment,
    History,
    Roster,
    Scenario,
    Week,
)
from inrc2.official.model.history import pasts_by_nurse
from inrc2.official.scoring import rules

FREE = -1  # In place of a value, for a cell that is not fixed.


class Team:
    """Everything is sorted by name, so the order of rows in a file cannot change the result.

    A *kind* is a set of skills. A *value* is 0 for a day off, and else 1 + the shift.
    """

    def __init__(
        self,
        scenario: Scenario,
        history: History,
        week: Week,
        skills: Collection[str],
        fixed: FixedCells | None = None,
    ) -> None:
        self.week_number = history.week
        self.horizon = scenario.weeks
        self.skills = sorted(skills)
        self.shifts = sorted(scenario.shifts, key=lambda shift: shift.name)
        self.nurses = sorted(
            (nurse for nurse in scenario.nurses if nurse.skills[0] in skills),
            key=lambda nurse: (sorted(nurse.skills), nurse.contract, nurse.name),
        )
        self.size = len(self.nurses)
        self.values = len(self.shifts) + 1
        self._shift_index = {shift.name: index for index, shift in enumerate(self.shifts)}
        pasts = pasts_by_nurse(history)
        self.pasts = [pasts[nurse.name] for nurse in self.nurses]

        self.barred: Bools = np.zeros((self.values, self.values), bool)  # H3: [before, value]
        for before, shift in enumerate(self.shifts, 1):
            self.barred[before, list(map(self.value_of, shift.forbidden_next))] = True

        held = np.array([[skill in nurse.skills for skill in self.skills] for nurse in self.nurses])
        kind_skills, kind = np.unique(held, axis=0, return_inverse=True)
        self.kind_skills: Bools = kind_skills
        self.kind: Ints = kind.ravel().astype(np.intc)

        # [nurse]: the value on last Sunday.
        self.last_sunday: Ints = np.array([self.value_of(past.last_shift) for past in self.pasts])
        self.minimum, self.optimal = self.demand(week)
        self.request_cost = self.requests(week)

        self.fixed: Ints = np.full((self.size, 7), FREE, np.intc)
        place_of = {nurse.name: place for place, nurse in enumerate(self.nurses)}
        for (name, day), fixed_shift in (fixed or {}).items():
            if name in place_of:
                self.fixed[place_of[name], day] = self.value_of(fixed_shift)
        # [nurse, day, value]: whether the cell is fixed to another value.
        fixed_values = self.fixed[..., None]
        self.against_fixed: Bools = (fixed_values != FREE) & (
            fixed_values != np.arange(self.values)
        )

    def value_of(self, shift: str | None) -> int:
        return 0 if shift is None else 1 + self._shift_index[shift]

    @property
    def weeks_left(self) -> int:
        """This week included."""
        return self.horizon - self.week_number

    def allowed(self, days: range) -> Bools:
        """[nurse, day, value]: what the fixed cells leave open, on their days and beside them.

        This week's Monday is day 0. A day off is always listed, and `with_fixed` then mends it.
        """
        allowed = np.ones((self.size, max(days.stop, 8), self.values), bool)
        fixed_shifts = np.maximum(self.fixed, 0)  # A free cell bars as little as a day off.
        allowed[:, :7, 1:] = ~self.against_fixed[..., 1:]
        allowed[:, 1:8] &= ~self.barred[fixed_shifts]
        allowed[:, :6] &= ~self.barred.T[fixed_shifts[:, 1:]]
        return allowed[:, days.start : days.stop]

    def with_fixed(self, values: Ints) -> Ints:
        """This week's roster with the fixed cells filled in, and a day off wherever H3 needs it."""
        is_allowed = np.take_along_axis(self.allowed(range(7)), values[..., None], axis=2)[..., 0]
        values = np.where(self.fixed == FREE, values * is_allowed, self.fixed)
        yesterday = np.column_stack([self.last_sunday, values[:, :6]])
        return np.where(self.barred[yesterday, values], 0, values).astype(np.intc)

    def demand(self, week: Week) -> tuple[Ints, Ints]:
        """The minimum and the optimal cover, each [day, shift, skill]."""
        demand = np.zeros((2, 7, len(self.shifts), len(self.skills)), np.intc)
        for row in week.requirements:
            if row.skill in self.skills:
                cell = self._shift_index[row.shift], self.skills.index(row.skill)
                demand[:, :, cell[0], cell[1]] = row.minimum, row.optimal
        return demand[0], demand[1]

    def requests(self, week: Week) -> Floats:
        """S4 for each [nurse, day, value]."""
        cost = np.zeros((self.size, 7, self.values))
        index = {nurse.name: index for index, nurse in enumerate(self.nurses)}
        for request in week.requests:
            if request.nurse in index:
                shifts = self._shift_index[request.shift] if request.shift else slice(None)
                cost[index[request.nurse], request.day, 1:][shifts] = rules.REQUEST_WEIGHT
        return cost

    def named(self, values: Ints, skills: Ints) -> list[Assignment]:
        """Values and skills, each [nurse, day], in the scenario's own words."""
        return [
            Assignment(nurse.name, day, self.shifts[value - 1].name, self.skills[skill])
            for nurse, *row in zip(self.nurses, values.tolist(), skills.tolist(), strict=True)
            for day, (value, skill) in enumerate(zip(*row, strict=True))
            if value
        ]


def skills_of_teams(scenario: Scenario) -> list[set[str]]:
    """Nurses who share no skill, even through others, can be rostered apart."""
    return skill_groups([nurse.skills for nurse in scenario.nurses], scenario.skills)


def in_scenario_order(scenario: Scenario, week: int, rows: Iterable[Assignment]) -> Roster:
    """The teams' assignments as one roster."""
    position = {nurse.name: index for index, nurse in enumerate(scenario.nurses)}
    ordered = sorted(rows, key=lambda row: (position[row.nurse], row.day))
    return Roster(scenario.name, week, tuple(ordered))
