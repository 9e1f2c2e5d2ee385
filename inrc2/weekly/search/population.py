"""The genetic half of the BRKGA: who breeds with whom, and what a child inherits."""

from collections.abc import Iterator

import numpy as np

from inrc2._support.arrays import Floats, Ints
from inrc2.weekly.parameters import SearchParameters
from inrc2.weekly.search.operators import Individual, Operators

_LEAST_GENERATIONS = 6


def cross(elite: Floats, other: Floats, bias: float, rng: np.random.Generator) -> Floats:
    """Keys [nurse, day]. A nurse's come whole, as a key means little without those before it."""
    from_elite = rng.random((len(elite), 1)) < bias
    return np.where(from_elite, elite, other)


class Population:
    def __init__(self, parameters: SearchParameters, nurses: int, children: float) -> None:
        """The work pays for so many `children`. If those are few, the population shrinks."""
        self._parameters = parameters
        self._nurses = nurses
        affordable = max(round(children / _LEAST_GENERATIONS), 2)
        self.size = min(parameters.population, affordable)
        self._elites = min(max(round(parameters.elite_share * self.size), 1), self.size - 1)
        self.members: list[Individual] = []

    def offspring(
        self, operators: Operators, rng: np.random.Generator
    ) -> Iterator[tuple[Ints, bool]]:
        """Decoded children, and whether each is a mutant. The caller adds each to `members`."""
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
                    elite_keys = operators.encode(elite[rng.integers(len(elite))].values)
                    other_keys = operators.encode(others[rng.integers(len(others))].values)
                    keys = cross(elite_keys, other_keys, self._parameters.elite_bias, rng)
                yield operators.decode(keys), is_mutant
