"""One day's minima as a bipartite matching of nurses to cells, solved by augmenting paths.

Sets of nurses are the bits of an integer, which keeps a search fast enough in plain Python.
"""

from collections import deque

import numpy as np

from inrc2._support.arrays import Bools

NurseSet = int


def nurse_sets(table: Bools) -> list[NurseSet]:
    """The set of each row of a table [row, nurse]."""
    packed = np.packbits(table, axis=1, bitorder="little")
    return [int.from_bytes(row.tobytes(), "little") for row in packed]


def members(nurses: NurseSet) -> list[int]:
    indices = []
    while nurses:
        indices.append(nurses.bit_length() - 1)
        nurses ^= 1 << indices[-1]
    return indices


class DayMatching:
    """Each nurse fills at most one cell, and only one for which they are `eligible`."""

    def __init__(self, minimum: list[int]) -> None:
        self.missing = list(minimum)  # [cell]
        self.cell_of: dict[int, int] = {}  # By nurse.
        self.visits = 0  # To cells, for the count of work.
        self._staff: list[NurseSet] = [0] * len(minimum)  # [cell]
        self._placed: NurseSet = 0

    def fill(self, eligible: list[NurseSet]) -> list[int]:
        """Extends the matching to a maximum one.

        Returns cells that together need more nurses than are eligible for them, if there are any.
        """
        understaffed: list[int] = []
        for cell in range(len(self.missing)):
            while self.missing[cell]:
                if reached := self._augment(cell, eligible):
                    understaffed = reached
                    break
        return understaffed

    def _augment(self, start: int, eligible: list[NurseSet]) -> list[int]:
        """Adds a nurse to a cell, moving as few others as it can. Else returns the cells tried."""
        # For each cell reached: which of its nurses would leave, and for which cell.
        leaves: dict[int, tuple[int, int]] = {}
        seen = self._staff[start]
        queue = deque([start])
        while queue:
            cell = queue.popleft()
            self.visits += 1
            if unplaced := eligible[cell] & ~self._placed:
                self._place(unplaced.bit_length() - 1, cell)
                while cell != start:
                    nurse, cell = leaves[cell]
                    self._place(nurse, cell)
                return []
            while candidates := eligible[cell] & ~seen:
                nurse = candidates.bit_length() - 1
                other = self.cell_of[nurse]
                leaves[other] = nurse, cell
                seen |= self._staff[other]
                queue.append(other)
        return [start, *leaves]

    def _place(self, nurse: int, cell: int) -> None:
        bit = 1 << nurse
        if (old := self.cell_of.get(nurse)) is not None:
            self._staff[old] ^= bit
            self.missing[old] += 1
        self.cell_of[nurse] = cell
        self._staff[cell] |= bit
        self.missing[cell] -= 1
        self._placed |= bit
