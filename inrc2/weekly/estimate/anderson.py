"""Anderson acceleration: finds where a slow iteration is heading from its last few steps."""

import numpy as np

from inrc2._support.arrays import Floats

_MEMORY = 6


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
        changes = np.diff(self._steps, axis=0).astype(float)
        weighted = changes * weight.ravel()
        products = weighted @ changes.T
        products += np.diag(1e-3 * np.diag(products) + 1e-12)
        mix = np.linalg.solve(products, weighted @ step.ravel())
        return np.asarray(target - (mix @ np.diff(self._targets, axis=0)).reshape(point.shape))
