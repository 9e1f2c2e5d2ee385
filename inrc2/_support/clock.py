"""The guard on a run's CPU time, over all the threads that work on it."""

import threading
import time
from collections.abc import Callable

LEAST_SHARE = 0.3  # Of a timeout: what a search gets, however long reading and writing take.


def never() -> bool:
    """In place of a `stop` callback."""
    return False


class Clock:
    """The time limit. It ends a search before its work limit on a slow machine, or on request."""

    def __init__(self, seconds: float, stop: Callable[[], bool] = never) -> None:
        self.seconds = seconds
        self._stop = stop
        self.ran_out = self.interrupted = False
        self._own = threading.local()
        self._used: list[list[float]] = []  # For each thread: its first reading, and its latest.
        self.used()

    @property
    def repeatable(self) -> bool:
        return not (self.ran_out or self.interrupted)

    def used(self) -> float:
        """Each thread counts from its first look at the clock."""
        now = time.thread_time()
        if not hasattr(self._own, "readings"):
            self._own.readings = [now, now]
            self._used.append(self._own.readings)
        self._own.readings[1] = now
        return sum(latest - first for first, latest in self._used)

    def left(self) -> float:
        return self.seconds - self.used()

    def deadline(self, share: float) -> float:
        """This thread's CPU time, once that share of what is left has gone."""
        return time.thread_time() + share * self.left()

    def stopped(self) -> bool:
        self.interrupted = self.interrupted or self._stop()
        return self.interrupted

    def over(self) -> bool:
        late = self.left() <= 0
        self.ran_out = self.ran_out or late
        return self.stopped() or late
