"""Anderson acceleration (type II) of a fixed-point iteration, as in Walker and Ni (2011)."""

import numpy as np

from inrc2._support.arrays import Floats

_MEMORY = 6
_RIDGE = 1e-3  # Relative to the diagonal, as successive steps are nearly parallel.


class Anderson:
    def __init__(self) -> None:
        self._targets: list[Floats] = []
        self._steps: list[Floats] = []

    def extrapolate(self, point: Floats, step: Floats, weight: Floats) -> Floats:
        """The mix of recent targets (point + step) whose weighted step is shortest."""
        target = point + step
        self._targets = [*self._targets[-_MEMORY:], target.ravel()]
        self._steps = [*self._steps[-_MEMORY:], step.ravel()]
        if len(self._steps) == 1:
            return target
        # Weighted least squares, by the normal equations.
        step_changes = np.diff(self._steps, axis=0).astype(float)
        weighted = step_changes * weight.ravel()
        gram = weighted @ step_changes.T
        gram += np.diag(_RIDGE * np.diag(gram) + 1e-12)
        coefficients = np.linalg.solve(gram, weighted @ step.ravel())
        correction = coefficients @ np.diff(self._targets, axis=0)
        return np.asarray(target - correction.reshape(point.shape))
