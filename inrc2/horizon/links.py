"""The counts that a bound prices and does not count exactly: side counters and tallies."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from inrc2._support.arrays import Floats, Ints
from inrc2.horizon.problem import HorizonProblem


class Link(NamedTuple):
    amounts: Mapping[int, Ints]  # By nurse: [day from the first on, value].
    first_day: int
    cost: Floats  # [count from the lowest on]
    lowest: int = 0


class Links:
    """The tallies come first, in their order."""

    def __init__(self, problem: HorizonProblem) -> None:
        self.all = list(_links_of(problem))
        self._shape = problem.members[0].cost.shape
        entries = [[np.zeros((4, 0), int)] for _ in problem.members]
        self._by_cost = defaultdict(list)  # The windows of one rule mostly share their table.
        for index, link in enumerate(self.all):
            self._by_cost[id(link.cost)].append(index)
            for nurse, amounts in link.amounts.items():
                days, values = np.nonzero(amounts)
                own = np.full(len(days), index), link.first_day + days, values
                entries[nurse].append(np.array([*own, amounts[days, values]]))
        self._entries = [np.hstack(own) for own in entries]

    def earnings(self, nurse: int, prices: Floats) -> Floats:
        """[day, value]"""
        links, days, values, amounts = self._entries[nurse]
        earned = np.zeros(self._shape)
        np.add.at(earned, (days, values), amounts * prices[links])
        return earned

    def counts(self, nurse: int, row: Ints) -> Floats:
        """[link]: what the row adds."""
        links, days, values, amounts = self._entries[nurse]
        return np.bincount(links, amounts * (row[days] == values), len(self.all)).astype(float)

    def least_cost(self, prices: Floats) -> float:
        """If each link could buy any count at its price."""
        total = 0.0
        for indices in self._by_cost.values():
            link = self.all[indices[0]]
            counts = link.lowest + np.arange(len(link.cost))
            total += (link.cost + np.outer(prices[indices], counts)).min(axis=1).sum()
        return total


def _links_of(problem: HorizonProblem) -> Iterator[Link]:
    for tally in problem.tallies:
        lowest = sum(min(int(own.min()), 0) for own in tally.amounts.values())
        highest = sum(max(int(own.max()), 0) for own in tally.amounts.values())
        counts = np.arange(lowest, highest + 1)
        beyond = np.zeros(len(counts))
        if tally.low is not None:
            beyond = np.maximum(beyond, tally.low - counts)
        if tally.high is not None:
            beyond = np.maximum(beyond, counts - tally.high)
        amounts = {nurse: own[None] for nurse, own in tally.amounts.items()}
        yield Link(amounts, tally.day, tally.weight * beyond, lowest)
    for nurse, member in enumerate(problem.members):
        for side in member.sides:
            yield Link({nurse: side.counts}, side.first_day, side.cost)
