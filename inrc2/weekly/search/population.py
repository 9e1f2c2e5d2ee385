"""The genetic half of the BRKGA: who breeds with whom, and what a child inherits."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from inrc2._core.decoder import Decoder
from inrc2._support.arrays import Floats
from inrc2.weekly.packed import Packed
from inrc2.weekly.parameters import SearchParameters

_LEAST_GENERATIONS = 6


@dataclass(frozen=True, order=True)
class Individual:
    """Its keys are those that the decoder turns into its schedules."""

    violations: int
    cost: float
    rows: Packed = field(compare=False)


def cross(elite: Floats, other: Floats, bias: float, rng: np.random.Generator) -> Floats:
    """Keys [nurse, day]. A nurse's come whole, as a key means little without those before it."""
    from_elite = rng.random((len(elite), 1)) < bias
    return np.where(from_elite, elite, other)


class Population:
    def __init__(self, parameters: SearchParameters, nurses: int, children: float) -> None:
        """The budget pays for so many `children`. If those are few, the population shrinks."""
        self._parameters = parameters
        self._nurses = nurses
        affordable = max(round(children / _LEAST_GENERATIONS), 2)
        self.size = min(parameters.population, affordable)
        self._elites = min(max(round(parameters.elite_share * self.size), 1), self.size - 1)
        self.members: list[Individual] = []

    def offspring(
        self, decoder: Decoder, rng: np.random.Generator
    ) -> Iterator[tuple[Packed, bool]]:
        """Schedules, and whether they come from random keys. The caller adds each to `members`."""
        while True:
            ranked = sorted(self.members)
            elite, others = ranked[: self._elites], ranked[self._elites :]
            self.members = list(elite)
            for _ in range(self.size - len(elite)):
                is_mutant = not others or rng.random() < self._parameters.mutant_share
                keys: Floats
                if is_mutant:
                    keys = rng.random((self._nurses, 7))
                else:
                    elite_keys = decoder.encode(elite[rng.integers(len(elite))].rows)
                    other_keys = decoder.encode(others[rng.integers(len(others))].rows)
                    keys = cross(elite_keys, other_keys, self._parameters.elite_bias, rng)
                yield decoder.decode(keys[:, None]).ravel(), is_mutant
