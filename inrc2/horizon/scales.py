"""Chooses each round's *scale*: the multiple of the problem's unit on which its prices move.

A small scale tells light wishes apart. At a large one, the soft costs fade beside the prices, and
a round looks for little but feasibility. A tight ward needs that, and other wards lose by it.
"""

from collections import deque
from statistics import median

from inrc2.horizon.problem import HorizonProblem

# benchmarks/tight_wards.py chose these.
_FOR_FEASIBILITY = (1000.0, 10.0, 50.0)
_LARGEST_UNIT = 3e4  # So that no price comes near the cost of a hard constraint.
_RECENT = 5  # Rounds.
_TRY_ANY = 5  # Once in so many rounds: out of step with the settings and the fresh rounds.
_SOFT_EVERY = 3  # Rounds, without a feasible roster. There may be none, so the costs still matter.
_LEAST_EXCESS = -0.02  # So that one lucky round does not decide a scale.


class ScaleChoice:
    """Mostly the scale whose rounds have lately ended nearest to the best roster before them."""

    def __init__(self, problem: HorizonProblem) -> None:
        self._usual = problem.scales
        self._largest = max(_LARGEST_UNIT / problem.unit, 1)
        self._excess: dict[float, list[float]] = {scale: [] for scale in problem.scales}
        self._failures: deque[bool] = deque(maxlen=_RECENT)

    def next(self, rounds: int, is_feasible: bool) -> float:
        """While there is no feasible roster, most rounds look for nothing else."""
        scales = list(self._excess)
        if not is_feasible and len(scales) > len(self._usual) and rounds % _SOFT_EVERY:
            return max(scales)
        if untried := [scale for scale in scales if not self._excess[scale]]:
            return next((scale for scale in untried if self.is_for_feasibility(scale)), untried[0])
        if rounds % _TRY_ANY == 0:
            return scales[rounds // _TRY_ANY % len(scales)]
        return min(scales, key=lambda scale: median(self._excess[scale][-_RECENT:]))

    def is_for_feasibility(self, scale: float) -> bool:
        return scale not in self._usual

    def record(self, scale: float, cost: float, best_before: float, failed: bool) -> None:
        """A round has `failed` if it violates a hard constraint that some roster may keep."""
        self._excess[scale].append(max(cost / max(best_before, 1) - 1, _LEAST_EXCESS))
        self._failures.append(failed)
        if 2 * sum(self._failures) > max(len(self._failures), 2):
            for larger in _FOR_FEASIBILITY:
                self._excess.setdefault(min(larger, self._largest), [])
