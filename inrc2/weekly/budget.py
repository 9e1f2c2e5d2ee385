"""Time as an amount of work, so that a seed gives the same roster on a busy machine too."""

import time
from collections.abc import Callable

PLANNED_SHARE = 0.8  # Of the time limit, start-up included.
_CLOCK_LEAD = 0.3  # How far the clock may run ahead of the work at first. The lead shrinks to 0.


def nominal_limit(nurses: int) -> float:
    """The competition's seconds per week on a machine with time factor 1, and at least 10."""
    return float(max(10 + 3 * (nurses - 20), 10))


def planned_seconds(timeout: float, nurses: int) -> float:
    """The reference machine's seconds of work that a timeout stands for."""
    start_up = 0.3 + 3e-4 * nurses
    return max(PLANNED_SHARE * timeout - start_up, 0.3 * timeout)


class Budget:
    """Work is counted in nanoseconds of the reference machine. The CPU clock is only a guard."""

    def __init__(
        self, timeout: float, used: float, nurses: int, work_rate: float, stop: Callable[[], bool]
    ) -> None:
        """`used` seconds of the timeout are gone. They move the deadline, but never the work."""
        winding_up = 0.08 + 3e-4 * nurses + 0.02 * timeout
        self.total = 1e9 * work_rate * planned_seconds(timeout, nurses)
        self.spent = 0.0
        self.clock_ruled = self.interrupted = False
        self._stop, self._start = stop, time.thread_time()
        self.deadline = self._start + max(timeout - used - winding_up, 0.3 * timeout)

    @property
    def repeatable(self) -> bool:
        return not (self.clock_ruled or self.interrupted)

    def spend(self, work: float) -> None:
        self.spent += work

    def progress(self) -> float:
        """From 0 to 1. Every schedule follows this, so a run ends cooled whatever ends it."""
        self.interrupted = self.interrupted or self._stop()
        by_work = self.spent / self.total
        elapsed = (time.thread_time() - self._start) / (self.deadline - self._start)
        by_clock = (elapsed - _CLOCK_LEAD) / (1 - _CLOCK_LEAD)
        self.clock_ruled = self.clock_ruled or by_clock > by_work
        return 1.0 if self.interrupted else min(max(by_work, by_clock), 1.0)
