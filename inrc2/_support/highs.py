"""The little that we ask of HiGHS, on one thread and in silence."""

from collections.abc import Sequence

import highspy
import numpy as np

from inrc2._support.arrays import Floats

INFINITY = float("inf")


class Program:
    """A linear program over variables from 0 up, some of them perhaps integer."""

    def __init__(self) -> None:
        self._highs = highspy.Highs()
        self._highs.setOptionValue("output_flag", False)
        self._highs.setOptionValue("parallel", "off")
        self._highs.setOptionValue("threads", 1)
        self._highs.setOptionValue("mip_rel_gap", 0.0)
        self._variables = self._constraints = 0

    def constraint(self, low: float, high: float = INFINITY) -> int:
        """An empty row, which later variables fill."""
        self._highs.addRow(low, high, 0, np.zeros(0, np.int32), np.zeros(0))
        self._constraints += 1
        return self._constraints - 1

    def variable(
        self,
        adds_to: Sequence[int],
        takes_from: Sequence[int] = (),
        cost: float = 0,
        high: float = INFINITY,
        integer: bool = False,
        scale: float = 1,
    ) -> int:
        """Each unit adds `scale` to some rows, and takes 1 from others."""
        rows = np.array([*adds_to, *takes_from], np.int32)
        signs = np.array([float(scale)] * len(adds_to) + [-1.0] * len(takes_from))
        self._highs.addCol(cost, 0, high, len(rows), rows, signs)
        if integer:
            self._highs.changeColIntegrality(self._variables, highspy.HighsVarType.kInteger)
        self._variables += 1
        return self._variables - 1

    def prefer_primal_simplex(self) -> None:
        """Faster when only variables are added between solves."""
        self._highs.setOptionValue("simplex_strategy", 4)

    def solve(self, seconds: float) -> bool | None:
        """True if proved optimal, False if proved infeasible, None if time ran out."""
        if seconds <= 0:
            return None
        self._highs.setOptionValue("time_limit", self._highs.getRunTime() + seconds)
        # HiGHS refuses to run if another user in this process set up a different thread count.
        if self._highs.run() == highspy.HighsStatus.kError:
            self._highs.setOptionValue("threads", 0)
            self._highs.run()
        status = highspy.HighsModelStatus
        # None of our programs is unbounded.
        verdicts = {
            status.kOptimal: True,
            status.kInfeasible: False,
            status.kUnboundedOrInfeasible: False,
        }
        return verdicts.get(self._highs.getModelStatus())

    @property
    def has_solution(self) -> bool:
        return bool(self._highs.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible)

    @property
    def objective(self) -> float:
        return float(self._highs.getInfo().objective_function_value)

    @property
    def values(self) -> Floats:
        return np.array(self._highs.getSolution().col_value)

    @property
    def duals(self) -> Floats:
        return np.array(self._highs.getSolution().row_dual)
