"""The hard constraints as an integer multi-commodity flow.

To them, nurses with the same skills differ only in last Sunday's shift. So each such *kind* is a
commodity, which flows through nodes (day, value) along the arcs that H3 allows. The flow through a
node may be given to the cells of that shift whose skill the kind holds, and each cell must get its
minimum. The model does not grow with the number of nurses, except that fixed cells split a kind.
"""

import time
from itertools import product

import numpy as np

from inrc2._support.arrays import Ints
from inrc2._support.highs import INFINITY, LinearProgram
from inrc2.official.team import Team


class CoverModel:
    """Meets `minimum` [day, shift, skill]; or, if `elastic`, falls as little short as it can."""

    def __init__(
        self,
        team: Team,
        minimum: Ints,
        elastic: bool,
        deadline: float,
        last_sunday: Ints | None = None,
    ) -> None:
        """`deadline` is on the thread's CPU clock.

        With a `last_sunday`, which replaces the team's own, the minima begin next week.
        """
        self._team = team
        self._program = LinearProgram()
        self._deadline = deadline
        self._length = len(minimum)
        self._flows: dict[tuple[int, int, int, int], int] = {}  # (commodity, day, from, to)
        # Anyone may rest on any day, so days outside the demand's span constrain nothing.
        busy = np.flatnonzero(minimum.any(axis=(1, 2)))
        self._days = range(busy[0], busy[-1] + 1) if len(busy) else range(1)
        sunday = team.last_sunday if last_sunday is None else last_sunday
        self._before = sunday if self._days[0] == 0 else np.zeros(team.size, int)
        cells = {
            (day, shift + 1, skill): self._program.constraint(minimum[day, shift, skill])
            for day, shift, skill in np.argwhere(minimum).tolist()
        }
        if elastic:
            for row in cells.values():
                self._program.variable([row], cost=1, integer=True)
        first_day = 0 if last_sunday is None else 7
        self._allowed = team.allowed(range(first_day, first_day + self._length))
        traits = np.column_stack([team.kind, team.fixed])
        self._commodity = np.unique(traits, axis=0, return_inverse=True)[1].ravel()  # [nurse]
        self._begins_this_week = last_sunday is None
        for commodity in range(self._commodity.max() + 1):
            if time.thread_time() < deadline:
                self._add_commodity(commodity, cells)

    def _add_commodity(self, commodity: int, cells: dict[tuple[int, int, int], int]) -> None:
        team, program = self._team, self._program
        nurses = np.flatnonzero(self._commodity == commodity)
        skills = np.flatnonzero(team.kind_skills[team.kind[nurses[0]]]).tolist()
        allowed = self._allowed[nurses[0]]
        supply = np.bincount(self._before[nurses], minlength=team.values)
        # A node is a constraint on its flow in, less its flow out.
        sources = {}
        for value in np.flatnonzero(supply).tolist():
            sources[value] = program.constraint(-supply[value], -supply[value])
        for day in self._days:
            # For each value worth taking, the constraint that its flow covers what it gives to
            # cells.
            targets: dict[int, list[int]] = {0: []}
            for value in range(1, team.values):
                places = [(day, value, skill) for skill in skills]
                served = [cells[place] for place in places if place in cells]
                if served and allowed[day, value]:
                    targets[value] = [program.constraint(0)]
                    for cell in served:
                        program.variable([cell], targets[value])
            most_kept = INFINITY if day == self._days[-1] else 0  # The last day is the sink.
            nodes = {value: program.constraint(0, most_kept) for value in targets}
            for before, value in product(sources, targets):
                if not team.barred[before, value]:
                    self._flows[commodity, day, before, value] = program.variable(
                        [nodes[value], *targets[value]], [sources[before]], integer=True
                    )
            sources = nodes

    def solve(self) -> bool | None:
        """True if proved optimal, False if proved infeasible, None if time ran out."""
        return self._program.solve(self._deadline - time.thread_time())

    @property
    def shortfall(self) -> int:
        return round(self._program.objective)

    def values(self) -> Ints | None:
        """The best roster found, as [nurse, day]."""
        if not self._program.has_solution:
            return None
        flow = np.rint(self._program.values).astype(int)
        values = np.zeros((self._team.size, self._length), np.intc)
        for (commodity, day, before, value), variable in self._flows.items():
            if value and flow[variable]:
                yesterday = values[:, day - 1] if day > self._days[0] else self._before
                came_that_way = (self._commodity == commodity) & (yesterday == before)
                unplaced = np.flatnonzero(came_that_way & (values[:, day] == 0))
                values[unplaced[: flow[variable]], day] = value
        if self._begins_this_week:
            values[:, :7] = self._team.with_fixed(values[:, :7])
        return values
