"""The cost of one nurse's week: seven steps of an automaton, and the cost-to-go."""

import numpy as np

cimport cython

from inrc2._core.basics cimport FORBIDDEN

SCORED = np.dtype([("schedule", np.uint64), ("cost", np.float32), ("ending", np.intc)])


@cython.final
cdef class ScheduleScorer:
    def __init__(self, problem):
        team = problem.team
        self.nurses = team.size
        self.values = team.values
        steps = np.zeros(
            (len(team.automata), team.states * team.values), [("to", np.intc), ("cost", np.float32)]
        )
        for table, automaton in zip(steps, team.automata):
            used = table[:automaton.next.size]
            used["to"] = automaton.next.ravel() * team.values
            used["cost"] = (automaton.cost + <double>FORBIDDEN * automaton.forbidden).ravel()
        self.steps = steps
        self.state_at = np.arange(team.states, dtype=np.intc).repeat(team.values)
        self.contract = team.contract
        self.start = team.start
        day_cost = team.request_cost + <double>FORBIDDEN * team.against_fixed
        self.day_cost = day_cost.reshape(team.size, -1).astype(np.float32)
        self.split_cost = team.split_cost.astype(np.float32)
        self.cost_to_go = problem.relative_cost_to_go.reshape(team.size, -1).astype(np.float32)
