"""S6 and S7 inside the look-ahead: which totals each week must tell apart, and what they cost."""

from dataclasses import dataclass

import numpy as np

from inrc2._support.arrays import Floats, Ints
from inrc2.official.model import Contract
from inrc2.official.scoring.rules import TOTAL_WEIGHT, WEEKEND_WEIGHT


@dataclass(frozen=True)
class Box:
    """The counts that some nurse can have on one Monday."""

    weekends: range
    totals: range

    @property
    def nodes(self) -> int:
        return len(self.weekends) * len(self.totals)

    @property
    def entries(self) -> int:
        """With room for the week's assignments."""
        return len(self.weekends) * (len(self.totals) + 7)


class TotalsModel:
    """Counts for `weeks` weeks, relative to the contract's maxima and so never above 0.

    Beyond a maximum, each unit is paid on the spot. Counts too low to reach a limit are raised,
    which changes a nurse's costs by a constant.
    """

    def __init__(self, contract: Contract, weeks: int, share: float) -> None:
        """`share` of the horizon has passed after these weeks; the limits are pro-rated to it."""
        self._weeks = weeks
        self._reach = 7 * weeks
        self._low = round(share * contract.assignments.minimum)
        self._high = round(share * contract.assignments.maximum)
        self._max_weekends = round(share * contract.max_weekends)
        self._minimum = -min(self._high - self._low, self._reach)

    def first_box(self, weekends: int, total: int) -> Box:
        weekends = min(max(weekends - self._max_weekends, -self._weeks), 0)
        if total < self._low:
            total = self._minimum - min(self._low - total, self._reach)
        else:
            total = min(max(total - self._high, self._minimum), 0)
        return Box(range(weekends, weekends + 1), range(total, total + 1))

    def next_box(self, boxes: list[Box], weeks_done: int) -> Box:
        """Holds all that these boxes can become in one more week."""
        left = self._weeks - weeks_done
        if not left:
            return Box(range(1), range(1))

        weekends = _grown([box.weekends for box in boxes], growth=1, floor=-left)
        totals = _grown([box.totals for box in boxes], growth=7, floor=self._minimum - 7 * left)
        return Box(weekends, totals)

    def link(self, box: Box, following: Box, last: bool) -> tuple[Ints, Floats]:
        """For each [weekends, total] on Sunday night: its node in the next box, and the cost."""
        weekends = np.arange(box.weekends.start, box.weekends.stop + 1)[:, None]
        totals = np.arange(box.totals.start, box.totals.stop + 7)
        floor = self._minimum if last else following.totals.start
        outside_limits = np.maximum(totals, 0) + np.maximum(floor - totals, 0)
        cost = WEEKEND_WEIGHT * np.maximum(weekends, 0) + TOTAL_WEIGHT * outside_limits
        line = np.clip(weekends - following.weekends.start, 0, len(following.weekends) - 1)
        place = np.clip(totals - following.totals.start, 0, len(following.totals) - 1)
        node = line * len(following.totals) + place
        return node.astype(np.intc), (cost - cost.min()).astype(float)


def _grown(ranges: list[range], growth: int, floor: int) -> range:
    """The counts from `floor` up to 0 that these can reach, and at least one."""
    lowest = max(min(counts.start for counts in ranges), floor)
    highest = min(max(counts[-1] for counts in ranges) + growth, 0)
    return range(lowest, max(highest, lowest) + 1)
