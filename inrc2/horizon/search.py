"""Shares a plan's work among its independent parts, and its rounds among the cores."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import numpy as np

from inrc2._support.clock import Clock
from inrc2.horizon.bounding import Bounding
from inrc2.horizon.engine import Engine, Map
from inrc2.horizon.problem import HorizonProblem

_SIZE_EXPONENT = 1.3  # A large part needs more sweeps than a small one, not only longer ones.


class HorizonSearch:
    """The part that is furthest behind its share of the work goes next, unless at its bound."""

    def __init__(
        self,
        problems: Sequence[HorizonProblem],
        seed: int,
        jobs: int,
        work: float,
        clock: Clock,
        bound_wanted: bool = False,
    ) -> None:
        self._jobs = jobs
        self._clock = clock
        self._allowed = work
        self.engines = [
            Engine(problem, np.random.default_rng([seed % 2**64, part]), jobs)
            for part, problem in enumerate(problems)
        ]
        sizes = np.array([len(problem.members) for problem in problems]) ** _SIZE_EXPONENT
        self._shares = (sizes / sizes.sum()).tolist()
        self._provings = [Bounding(engine, bound_wanted) for engine in self.engines]

    @property
    def cost(self) -> float:
        return sum(engine.best.cost for engine in self.engines)

    @property
    def bound(self) -> float:
        """No roster that keeps every hard rule costs less."""
        return sum(proving.bound for proving in self._provings)

    @property
    def was_short(self) -> bool:
        """Whether a part that breaks a hard rule has hardly been searched."""
        return any(engine.best.violations and engine.is_young for engine in self.engines)

    @property
    def progress(self) -> float:
        return min(sum(map(self._work_of, range(len(self.engines)))) / self._allowed, 1.0)

    def run(self, until: float, on_round: Callable[[], object]) -> None:
        """Goes on until this share of the work is done. No round is cut for that."""
        with _threads(self._jobs) as each:
            while (part := self._next_part(until)) is not None:
                engine = self.engines[part]
                # However little work there is, each part must get a roster.
                most = self._left() if engine.rounds else self._allowed * self._shares[part]
                engine.advance(most, self._clock, each)
                self._provings[part].advance(self._left(), self._clock)
                on_round()

    def _next_part(self, until: float) -> int | None:
        for part, engine in enumerate(self.engines):
            if not engine.rounds:
                return part
        parts = [part for part, proving in enumerate(self._provings) if not proving.is_met]
        parts = [part for part in parts if not self.engines[part].exhausted]
        if not parts or self.progress >= until or self._clock.over():
            return None
        return min(parts, key=lambda part: self._work_of(part) / self._shares[part])

    def _work_of(self, part: int) -> float:
        return self.engines[part].work + self._provings[part].work

    def _left(self) -> float:
        return self._allowed * (1 - self.progress)


@contextmanager
def _threads(jobs: int) -> Iterator[Map]:
    if jobs == 1:
        yield map
    else:
        with ThreadPoolExecutor(jobs) as pool:
            yield pool.map
