"""The work meter, by which every search decides when to stop.

*Work* is a deterministic stand-in for time, like the ticks of a MIP solver: counted operations,
weighted to give the reference machine's nanoseconds. A search that ends on work gives the same
result for the same seed, however busy the machine is. Whatever calls a kernel charges the meter.
"""

from collections.abc import Callable
from math import inf

from inrc2._support.clock import never


class OutOfWorkError(Exception):
    """Ends an algorithm wherever it is. Its caller takes the best solution so far."""


class WorkMeter:
    def __init__(self, limit: float = inf, must_stop: Callable[[], bool] = never) -> None:
        """`must_stop` ends the work early, as when the time is up."""
        self.limit = limit
        self.spent = 0.0
        self._must_stop = must_stop
        self._least = 0.0
        self._whole: WorkMeter | None = None

    def part(
        self, limit: float = inf, must_stop: Callable[[], bool] = never, least: float = 0
    ) -> "WorkMeter":
        """A meter that charges this one too, and ends with it, but not before `least` is spent."""
        part = WorkMeter(limit, must_stop)
        part._least = least
        part._whole = self
        return part

    def charge(self, work: float) -> None:
        self.spent += float(work)
        if self._whole:
            self._whole.charge(work)

    @property
    def left(self) -> float:
        return max(self.limit - self.spent, 0)

    def progress(self) -> float:
        """From 0 to 1."""
        return 1.0 if self.spent >= self.limit else self.spent / self.limit

    def is_exhausted(self) -> bool:
        if self.spent < self._least:
            return False
        if self.progress() >= 1 or self._must_stop():
            return True
        return self._whole is not None and self._whole.is_exhausted()

    def check(self) -> None:
        if self.is_exhausted():
            raise OutOfWorkError
