"""The side and linking constraints, in the one form in which the Lagrangian relaxation needs them.

Each is a count, linear in the schedules, with a cost for each of its values.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from inrc2._support.arrays import Floats, Ints
from inrc2.horizon.problem import HorizonProblem, LinkingConstraint


class DualisedConstraint(NamedTuple):
    amounts: Mapping[int, Ints | Floats]  # By nurse: [day from the first on, value].
    first_day: int
    cost: Floats  # [count from the lowest on]
    lowest: int = 0


class DualisedConstraints:
    """The linking constraints come first, in their order. `prices` are [constraint]."""

    def __init__(self, problem: HorizonProblem) -> None:
        self.all = list(_dualised_constraints(problem))
        self._shape = problem.members[0].cost.shape
        self._by_cost_table = defaultdict(list)  # The windows of one rule mostly share theirs.
        # Each nurse's sparse matrix, in four lines: constraint, day, value and amount.
        entries = [[np.zeros((4, 0), int)] for _ in problem.members]
        for index, constraint in enumerate(self.all):
            self._by_cost_table[id(constraint.cost)].append(index)
            for nurse, amounts in constraint.amounts.items():
                days, values = np.nonzero(amounts)
                indices = np.full(len(days), index)
                lines = [indices, constraint.first_day + days, values, amounts[days, values]]
                entries[nurse].append(np.array(lines))
        self._entries = [np.hstack(blocks) for blocks in entries]

    def entries_of(self, nurse: int) -> int:
        return int(self._entries[nurse].shape[1])

    def earnings(self, nurse: int, prices: Floats) -> Floats:
        """[day, value]: what the nurse is paid for adding to the counts."""
        constraints, days, values, amounts = self._entries[nurse]
        earned = np.zeros(self._shape)
        np.add.at(earned, (days, values), amounts * prices[constraints])
        return earned

    def counts(self, nurse: int, schedule: Ints) -> Floats:
        """[constraint]: what the schedule adds."""
        constraints, days, values, amounts = self._entries[nurse]
        added = amounts * (schedule[days] == values)
        return np.bincount(constraints, added, len(self.all)).astype(float)

    def least_cost(self, prices: Floats) -> float:
        """The sum over the constraints of the least cost[count] + price * count."""
        total = 0.0
        for indices in self._by_cost_table.values():
            constraint = self.all[indices[0]]
            counts = constraint.lowest + np.arange(len(constraint.cost))
            costs = constraint.cost + np.outer(prices[indices], counts)
            total += costs.min(axis=1).sum()
        return total


def _dualised_constraints(problem: HorizonProblem) -> Iterator[DualisedConstraint]:
    yield from map(_from_linking, problem.linking_constraints)
    for nurse, member in enumerate(problem.members):
        for side in member.side_constraints:
            yield DualisedConstraint({nurse: side.counts}, side.first_day, side.cost)


def _from_linking(linking: LinkingConstraint) -> DualisedConstraint:
    tables = linking.amounts.values()
    lowest = sum(int(amounts.min(axis=1, initial=0).sum()) for amounts in tables)
    highest = sum(int(amounts.max(axis=1, initial=0).sum()) for amounts in tables)
    counts = np.arange(lowest, highest + 1)
    violation = np.zeros(len(counts))
    if linking.low is not None:
        violation = np.maximum(violation, linking.low - counts)
    if linking.high is not None:
        violation = np.maximum(violation, counts - linking.high)
    cost = linking.weight * violation
    return DualisedConstraint(linking.amounts, linking.first_day, cost, lowest)
