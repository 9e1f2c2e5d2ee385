"""How a cost grows with the distance beyond a limit."""

from enum import Enum

import numpy as np

from inrc2._support.arrays import Floats, Ints


class Growth(Enum):
    LINEAR = "linear"
    QUADRATIC = "quadratic"
    CONSTANT = "constant"

    def of(self, beyond: float) -> float:
        """How many times the weight is charged."""
        if beyond <= 0:
            return 0
        if self is Growth.CONSTANT:
            return 1
        return beyond**2 if self is Growth.QUADRATIC else beyond

    def of_each(self, beyond: Ints | Floats) -> Floats:
        if self is Growth.LINEAR:
            return np.maximum(beyond, 0.0)
        return np.array(list(map(self.of, beyond.tolist())), float)
