"""The best roster so far: the one with the fewest violations, then a safe one, then the cheapest.

`continuation.py` says what makes a roster safe.
"""

from collections.abc import Callable

from inrc2._support.arrays import Ints
from inrc2.weekly.search.continuation import Continuation
from inrc2.weekly.search.operators import Individual


class Incumbent:
    def __init__(
        self, first: Individual, continuation: Continuation, evaluate: Callable[[Ints], Individual]
    ) -> None:
        self.best = first
        self.is_safe = False
        self._continuation = continuation
        self._evaluate = evaluate
        self.offer(first)

    def offer(self, candidate: Individual) -> None:
        """Only a roster that could become the best is tested for safety, as that takes time."""
        if self.is_safe and candidate >= self.best:
            return
        safe_version = self._safe_version(candidate)
        if not self.is_safe:
            self.best = safe_version or min(self.best, candidate)
            self.is_safe = safe_version is not None
        elif safe_version:
            self.best = min(self.best, safe_version)

    def secure(self, deadline: Callable[[], float]) -> bool:
        """Has the exact model make a feasible best roster safe. False if its time ran out."""
        values = self._continuation.solved_exactly(self.best.values, deadline)
        if values is not None:
            self.offer(self._evaluate(values))
        return values is not None

    def _safe_version(self, candidate: Individual) -> Individual | None:
        if candidate.violations:
            return None
        values = candidate.values
        if self._continuation.is_safe(values):
            return candidate
        repaired = self._continuation.repaired(values)
        return None if repaired is None else self._evaluate(repaired)
