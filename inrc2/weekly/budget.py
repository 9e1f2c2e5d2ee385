"""Time as an amount of work, so that a seed gives the same roster on a busy machine too."""

import math
import time
from collections.abc import Callable

from inrc2.weekly.decisions import Decisions

PLANNED_SHARE = 0.72  # Of the time limit, start-up included.
_CLOCK_LEAD = 0.3  # How far the clock may run ahead of the work at first. The lead shrinks to 0.


def nominal_limit(nurses: int) -> float:
    """The competition's seconds per week on a machine with time factor 1, and at least 10."""
    return float(max(10 + 3 * (nurses - 20), 10))


def planned_seconds(timeout: float, nurses: int) -> float:
    """The reference machine's seconds of work that a timeout stands for."""
    start_up = 0.3 + 3e-4 * nurses
    return max(PLANNED_SHARE * timeout - start_up, 0.3 * timeout)


class Budget:
    """Work is counted in nanoseconds of the reference machine. The CPU clock is only a guard.

    When the guard steps in, it skips whole percents of the work and notes that in `decisions`.
    A budget that is given such decisions follows them, and never looks at the clock.
    """

    def __init__(
        self,
        timeout: float,
        used: float,
        nurses: int,
        work_rate: float,
        stop: Callable[[], bool],
        replay: Decisions | None = None,
    ) -> None:
        """`used` seconds of the timeout are gone. They move the deadline, but never the work."""
        winding_up = 0.08 + 3e-4 * nurses + 0.02 * timeout
        self.total = 1e9 * work_rate * planned_seconds(timeout, nurses)
        self.spent, self.interrupted = 0.0, False
        self.decisions, self.replay = Decisions(), replay
        self._stop, self._start, self._looks = stop, time.thread_time(), 0
        self.deadline = self._start + max(timeout - used - winding_up, 0.3 * timeout)
        if replay is not None:
            self.deadline = math.inf

    @property
    def repeatable(self) -> bool:
        """From the seed alone."""
        return self.decisions == Decisions()

    def spend(self, work: float) -> None:
        self.spent += work

    def progress(self) -> float:
        """From 0 to 1. Every schedule follows this, so a run ends cooled whatever ends it."""
        self._looks += 1
        self.interrupted = self.interrupted or self._stop()
        if self.spent < self.total and (percent := self._due()) / 100 * self.total > self.spent:
            self.decisions.skips[self._looks] = percent
            self.spent = percent / 100 * self.total
        return min(self.spent / self.total, 1.0)

    def _due(self) -> int:
        """The percent of the work that must count as done by now, or 0 if we are on time."""
        if self.interrupted:
            return 100
        if self.replay is not None:
            return self.replay.skips.get(self._looks, 0)
        elapsed = (time.thread_time() - self._start) / (self.deadline - self._start)
        by_clock = (elapsed - _CLOCK_LEAD) / (1 - _CLOCK_LEAD)
        return min(math.ceil(100 * by_clock), 100) if by_clock > self.spent / self.total else 0
