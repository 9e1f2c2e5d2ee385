"""Shares a plan's work among its independent parts, and its rounds among the cores."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import numpy as np

from inrc2._support.clock import Clock
from inrc2._support.work import WorkMeter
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
        self._meter = WorkMeter(work)
        self._part_meters = [self._meter.part() for _ in problems]
        self.engines = []
        self._boundings = []
        for part, (problem, meter) in enumerate(zip(problems, self._part_meters, strict=True)):
            rng = np.random.default_rng([seed % 2**64, part])
            engine = Engine(problem, rng, jobs, meter=meter.part())
            self.engines.append(engine)
            self._boundings.append(Bounding(engine, meter.part(), bound_wanted))
        sizes = np.array([len(problem.members) for problem in problems]) ** _SIZE_EXPONENT
        self._shares = (sizes / sizes.sum()).tolist()

    @property
    def cost(self) -> float:
        return sum(engine.best.cost for engine in self.engines)

    @property
    def bound(self) -> float:
        """No roster that keeps every hard constraint costs less."""
        return sum(bounding.bound for bounding in self._boundings)

    @property
    def was_short(self) -> bool:
        """Whether a part that violates a hard constraint has hardly been searched."""
        return any(engine.best.violations and engine.is_young for engine in self.engines)

    @property
    def progress(self) -> float:
        return self._meter.progress()

    def run(self, until: float, on_round: Callable[[], object]) -> None:
        """Goes on until this share of the work is done. No round is cut for that."""
        with _threads(self._jobs) as each:
            while (part := self._next_part(until)) is not None:
                engine = self.engines[part]
                # However little work there is, each part must get a roster.
                whole_share = self._meter.limit * self._shares[part]
                engine.advance(
                    self._meter.left if engine.rounds else whole_share, self._clock, each
                )
                self._boundings[part].advance(self._meter.left, self._clock)
                on_round()

    def _next_part(self, until: float) -> int | None:
        for part, engine in enumerate(self.engines):
            if not engine.rounds:
                return part
        unfinished = [
            part
            for part, engine in enumerate(self.engines)
            if not engine.exhausted and not self._boundings[part].proves_optimality
        ]
        if not unfinished or self.progress >= until or self._clock.over():
            return None
        return min(unfinished, key=lambda part: self._part_meters[part].spent / self._shares[part])


@contextmanager
def _threads(jobs: int) -> Iterator[Map]:
    if jobs == 1:
        yield map
    else:
        with ThreadPoolExecutor(jobs) as pool:
            yield pool.map
