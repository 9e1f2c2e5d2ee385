"""Turns a week's timeout into a limit on its work, and keeps the time limit beside that."""

import math

from inrc2._support.clock import LEAST_SHARE, Clock
from inrc2._support.work import WorkMeter
from inrc2.weekly.decisions import Decisions

LOOKAHEAD_DROPPED = (
    "the look-ahead did not fit into the time or the memory, so a simple rule stood in. "
    "Expect a far higher cost, and try a longer timeout"
)
PLANNED_SHARE = 0.72  # Of the time limit, start-up included.
_CLOCK_LEAD = 0.3  # How far the clock may run ahead of the work at first. The lead shrinks to 0.
# Timed on the reference machine: starting and reading; scoring, writing and exiting.
_START_UP_SECONDS = 0.3
_WINDING_UP_SECONDS = 0.08
_SECONDS_PER_NURSE = 3e-4
_SECONDS_PER_ROW = 1e-4  # Of requirements, in the week and in the custom file.
_WINDING_UP_PER_ROW = 2e-5
_MOMENT = 1e-3
_MARGIN = 0.02  # Of the time limit, for the step that is under way when the time is up.


def nominal_limit(nurses: int) -> float:
    """Compute the competition's time limit, on a machine with time factor 1.

    Parameters
    ----------
    nurses
        The number of nurses in the scenario.

    Returns
    -------
    float
        CPU seconds for each week: 10 + 3 × (nurses − 20), and at least 10.
    """
    return float(max(10 + 3 * (nurses - 20), 10))


def planned_work(timeout: float, nurses: int, work_rate: float, rows: int = 0) -> float:
    """The reference machine's nanoseconds that a timeout stands for, after reading these rows."""
    start_up = _START_UP_SECONDS + _SECONDS_PER_NURSE * nurses + _SECONDS_PER_ROW * rows
    return 1e9 * work_rate * max(PLANNED_SHARE * timeout - start_up, LEAST_SHARE * timeout)


def search_seconds(timeout: float, used: float, nurses: int, rows: int) -> float:
    """What is left for the search, if `used` seconds are gone and the roster must be written."""
    winding_up = _WINDING_UP_SECONDS + _MARGIN * timeout
    winding_up += _SECONDS_PER_NURSE * nurses + _WINDING_UP_PER_ROW * rows
    left = timeout - used - winding_up
    # A timeout that is already lost should at least give a good roster.
    return max(left, _MOMENT) if used < timeout else LEAST_SHARE * timeout


class PacedMeter(WorkMeter):
    """A work meter that keeps pace with the time limit, so that each phase gets its turn.

    If the clock runs ahead of the work, whole percents of the work are skipped, and noted in
    `decisions`. A meter that is given such decisions to `replay` follows them, and not the clock.
    """

    def __init__(self, limit: float, clock: Clock, replay: Decisions | None = None) -> None:
        super().__init__(limit)
        self.clock = clock
        self.decisions = Decisions()
        self.replay = replay
        self._looks = 0

    @property
    def repeatable(self) -> bool:
        """From the seed alone."""
        return self.decisions == Decisions()

    def progress(self) -> float:
        self._looks += 1
        percent = self._percent_due()
        if self.spent < percent / 100 * self.limit:
            self.decisions.skips[self._looks] = percent
            self.spent = percent / 100 * self.limit
        return super().progress()

    def _percent_due(self) -> int:
        """How much of the work must count as done by now, or 0 if we are on time."""
        if self.clock.stopped():
            return 100
        if self.replay is not None:
            return self.replay.skips.get(self._looks, 0)
        elapsed = self.clock.used() / self.clock.seconds
        by_clock = (elapsed - _CLOCK_LEAD) / (1 - _CLOCK_LEAD)
        return min(math.ceil(100 * by_clock), 100) if by_clock > self.spent / self.limit else 0
