"""The hard constraints as an integer multi-commodity flow.

To them, nurses with the same skills differ only in last Sunday's shift. So each such *kind* is a
commodity, which flows through nodes (day, value) along the arcs that H3 allows. The flow through a
node may be given to the cells of that shift whose skill the kind holds, and each cell must get its
minimum. The model does not grow with the number of nurses.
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
        """`deadline` is on the thread's CPU clock. `last_sunday` replaces the team's own."""
        self._team = team
        self._program = LinearProgram()
        self._deadline = deadline
        self._length = len(minimum)
        self._flows: dict[tuple[int, int, int, int], int] = {}  # (kind, day, before, value)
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
        for kind in range(len(team.kind_skills)):
            if time.thread_time() < deadline:
                self._add_kind(kind, cells)

    def _add_kind(self, kind: int, cells: dict[tuple[int, int, int], int]) -> None:
        team, program = self._team, self._program
        skills = np.flatnonzero(team.kind_skills[kind]).tolist()
        supply = np.bincount(self._before[team.kind == kind], minlength=team.values)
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
                if served := [cells[place] for place in places if place in cells]:
                    targets[value] = [program.constraint(0)]
                    for cell in served:
                        program.variable([cell], targets[value])
            most_kept = INFINITY if day == self._days[-1] else 0  # The last day is the sink.
            nodes = {value: program.constraint(0, most_kept) for value in targets}
            for before, value in product(sources, targets):
                if not team.barred[before, value]:
                    self._flows[kind, day, before, value] = program.variable(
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
        for (kind, day, before, value), variable in self._flows.items():
            if value and flow[variable]:
                yesterday = values[:, day - 1] if day > self._days[0] else self._before
                came_that_way = (self._team.kind == kind) & (yesterday == before)
                unplaced = np.flatnonzero(came_that_way & (values[:, day] == 0))
                values[unplaced[: flow[variable]], day] = value
        return values
