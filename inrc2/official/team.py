"""Nurses who compete for the same skills, and their week, as arrays."""

from collections.abc import Collection, Iterable

import numpy as np

from inrc2._support.arrays import Bools, Floats, Ints
from inrc2.horizon.automaton import Automaton, Run, RunRules, State
from inrc2.horizon.problem import skill_groups
from inrc2.official.model import (
    Assignment,
    Contract,
    History,
    NurseHistory,
    Range,
    Roster,
    Scenario,
    Week,
    limits,
)
from inrc2.official.scoring import rules


class Team:
    """Everything is sorted by name, so the order of rows in a file cannot change the result.

    A *kind* is a set of skills. A *value* is 0 for a day off, and else 1 + the shift.
    """

    def __init__(
        self, scenario: Scenario, history: History, week: Week, skills: Collection[str]
    ) -> None:
        self.week_number, self.horizon = history.week, scenario.weeks
        self.skills = sorted(skills)
        self.shifts = sorted(scenario.shifts, key=lambda shift: shift.name)
        self.nurses = sorted(
            (nurse for nurse in scenario.nurses if nurse.skills[0] in skills),
            key=lambda nurse: (sorted(nurse.skills), nurse.contract, nurse.name),
        )
        self.size, self.values = len(self.nurses), len(self.shifts) + 1
        self._shift_index = {shift.name: index for index, shift in enumerate(self.shifts)}
        pasts = [history._of[nurse.name] for nurse in self.nurses]

        self.barred: Bools = np.zeros((self.values, self.values), bool)  # H3: [before, value]
        for before, shift in enumerate(self.shifts, 1):
            self.barred[before, [1 + self._shift_index[n] for n in shift.forbidden_next]] = True

        held = np.array([[skill in nurse.skills for skill in self.skills] for nurse in self.nurses])
        kind_skills, kind = np.unique(held, axis=0, return_inverse=True)
        self.kind_skills: Bools = kind_skills
        self.kind: Ints = kind.ravel().astype(np.intc)

        contracts = sorted({nurse.contract for nurse in self.nurses})
        self.contract: Ints = np.array([contracts.index(n.contract) for n in self.nurses], np.intc)
        starts = [self._state_of(past) for past in pasts]
        self.automata = [
            Automaton(
                self._run_rules(scenario._contract[name]),
                [start for start, own in zip(starts, self.contract, strict=True) if own == index],
                max_states=limits.NURSE_STATES // max(len(scenario.nurses), 200),
            )
            for index, name in enumerate(contracts)
        ]
        self.states = max(map(len, self.automata))
        self.last_value: Ints = np.array(
            [np.pad(a.last_value, (0, self.states - len(a))) for a in self.automata]
        )
        own = [self.automata[index] for index in self.contract]
        self.contracts = [scenario._contract[nurse.contract] for nurse in self.nurses]
        self.start: Ints = np.array(list(map(Automaton.start, own, starts)), np.intc)
        self.assignments: Ints = np.array([past.assignments for past in pasts])
        self.weekends: Ints = np.array([past.weekends for past in pasts])
        self.split_cost: Floats = np.array(
            [float(rules.SPLIT_WEEKEND_WEIGHT * c.complete_weekends) for c in self.contracts]
        )
        self.minimum, self.optimal = self.demand(week)
        self.request_cost = self.requests(week)

    def _state_of(self, past: NurseHistory) -> State:
        if past.last_shift is None:
            return State(0, past.rest_run, 0)
        return State(1 + self._shift_index[past.last_shift], past.shift_run, past.work_run)

    def _run_rules(self, contract: Contract) -> RunRules:
        def run(days: Range, weight: int) -> Run:
            return Run(days.minimum, days.maximum, weight, weight)

        runs = [run(contract.rest_run, rules.REST_RUN_WEIGHT)]
        runs += [run(shift.run, rules.SHIFT_RUN_WEIGHT) for shift in self.shifts]
        succession = tuple(map(tuple, np.where(self.barred, np.inf, 0).tolist()))
        work = run(contract.work_run, rules.WORK_RUN_WEIGHT)
        return RunRules(tuple(runs), work, len(self.shifts), succession)

    @property
    def weeks_left(self) -> int:
        """This week included."""
        return self.horizon - self.week_number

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


def split_into_teams(scenario: Scenario, history: History, week: Week) -> list[Team]:
    """Nurses who share no skill, even through others, can be rostered apart."""
    groups = skill_groups([nurse.skills for nurse in scenario.nurses], scenario.skills)
    return [Team(scenario, history, week, skills) for skills in groups]


def in_scenario_order(scenario: Scenario, week: int, rows: Iterable[Assignment]) -> Roster:
    """The teams' assignments as one roster."""
    position = {nurse.name: index for index, nurse in enumerate(scenario.nurses)}
    ordered = sorted(rows, key=lambda row: (position[row.nurse], row.day))
    return Roster(scenario.name, week, tuple(ordered))
