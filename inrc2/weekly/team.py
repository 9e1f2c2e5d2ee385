"""A team with its contracts as automata, which is how the weekly solver reads it."""

from collections.abc import Collection

import numpy as np

from inrc2._support.arrays import Floats, Ints
from inrc2.official.fixed import FixedCells
from inrc2.official.model import Contract, History, NurseHistory, Range, Scenario, Week, limits
from inrc2.official.model.scenario import by_name
from inrc2.official.scoring import rules
from inrc2.official.team import Team, skills_of_teams
from inrc2.weekly.automaton import ContractAutomaton, RunLimits, RunMachine, RunState

_FEWEST_NURSES_ASSUMED = 200  # So that a small ward's automata stay within the kernels' limits too.


class WeekTeam(Team):
    """Arrays are [nurse] unless they say otherwise."""

    def __init__(
        self,
        scenario: Scenario,
        history: History,
        week: Week,
        skills: Collection[str],
        fixed: FixedCells | None = None,
        exact_runs: bool = False,
    ) -> None:
        """With `exact_runs`, Sunday's states tell the true length of each run."""
        super().__init__(scenario, history, week, skills, fixed)
        contract_called = by_name(scenario.contracts)
        self.contracts = [contract_called[nurse.contract] for nurse in self.nurses]
        names = sorted({nurse.contract for nurse in self.nurses})
        # The place of the nurse's contract in `automata`.
        self.contract: Ints = np.array([names.index(n.contract) for n in self.nurses], np.intc)

        first_states = [self._state_of(past) for past in self.pasts]
        most_states = limits.NURSE_STATES // max(len(scenario.nurses), _FEWEST_NURSES_ASSUMED)
        self.automata: list[ContractAutomaton] = []
        self.start: Ints = np.zeros(self.size, np.intc)
        for index, name in enumerate(names):
            nurses = np.flatnonzero(self.contract == index)
            starts = [first_states[nurse] for nurse in nurses]
            machine = self._machine(contract_called[name], starts if exact_runs else [])
            automaton = ContractAutomaton(machine, self.barred, starts, most_states)
            self.automata.append(automaton)
            self.start[nurses] = list(map(automaton.start, starts))

        self.states = max(map(len, self.automata))
        self.last_value: Ints = np.zeros((len(names), self.states), np.intc)  # [contract, state]
        for index, automaton in enumerate(self.automata):
            self.last_value[index, : len(automaton)] = automaton.last_value

        self.assignments: Ints = np.array([past.assignments for past in self.pasts])
        self.weekends: Ints = np.array([past.weekends for past in self.pasts])
        minds_split = np.array([contract.complete_weekends for contract in self.contracts], float)
        self.split_cost: Floats = rules.SPLIT_WEEKEND_WEIGHT * minds_split  # S5

    def runs_of(self, state: RunState) -> tuple[str | None, int, int, int]:
        """As the last four fields of a `NurseHistory`."""
        if not state.value:
            return None, 0, 0, state.run
        return self.shifts[state.value - 1].name, state.run, state.work_run, 0

    def _state_of(self, past: NurseHistory) -> RunState:
        if past.last_shift is None:
            return RunState(0, past.rest_run, 0)
        return RunState(self.value_of(past.last_shift), past.shift_run, past.work_run)

    def _machine(self, contract: Contract, exact_from: list[RunState]) -> RunMachine:
        """It counts each run exactly for a week from these states."""

        def run_limits(days: Range, weight: int, first_lengths: list[int]) -> RunLimits:
            counted = 7 + max(first_lengths, default=0) if exact_from else None
            return RunLimits(days.minimum, days.maximum, weight, counted)

        def first_runs(value: int) -> list[int]:
            return [state.run for state in exact_from if state.value == value]

        by_value = [run_limits(contract.rest_run, rules.REST_RUN_WEIGHT, first_runs(0))]
        for value, shift in enumerate(self.shifts, 1):
            by_value.append(run_limits(shift.run, rules.SHIFT_RUN_WEIGHT, first_runs(value)))
        work_runs = [state.work_run for state in exact_from]
        work = run_limits(contract.work_run, rules.WORK_RUN_WEIGHT, work_runs)
        return RunMachine(tuple(by_value), work)


def split_into_teams(
    scenario: Scenario,
    history: History,
    week: Week,
    fixed: FixedCells | None = None,
    exact_runs: bool = False,
) -> list[WeekTeam]:
    return [
        WeekTeam(scenario, history, week, skills, fixed, exact_runs)
        for skills in skills_of_teams(scenario)
    ]
