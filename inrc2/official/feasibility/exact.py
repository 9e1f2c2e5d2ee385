"""The hard constraints as an integer flow.

To them, nurses with the same skills differ only in Sunday's shift. So each kind flows through
(day, value) nodes, and the model does not grow with the number of nurses.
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
        sources = {value: program.constraint(-n, -n) for value, n in enumerate(supply) if n}
        for day in self._days:
            targets: dict[int, list[int]] = {0: []}
            for value in range(1, team.values):
                if served := [cells[day, value, k] for k in skills if (day, value, k) in cells]:
                    targets[value] = [program.constraint(0)]
                    for cell in served:
                        program.variable([cell], targets[value])
            high = INFINITY if day == self._days[-1] else 0
            nodes = {value: program.constraint(0, high) for value in targets}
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
                free = (self._team.kind == kind) & (yesterday == before) & (values[:, day] == 0)
                values[np.flatnonzero(free)[: flow[variable]], day] = value
        return values
