"""The little that we ask of HiGHS, on one thread and in silence."""

from collections.abc import Sequence

import numpy as np

from inrc2._support import late
from inrc2._support.arrays import Floats, Ints

INFINITY = float("inf")
# The dual simplex method is faster after bounds change, and the primal after variables are added.
_DUAL, _PRIMAL = 1, 4


class LinearProgram:
    """A linear program over variables from 0 up, some of them perhaps integer."""

    def __init__(self) -> None:
        self._highs = late.highspy.Highs()
        self._highs.setOptionValue("output_flag", False)
        self._highs.setOptionValue("parallel", "off")
        self._highs.setOptionValue("threads", 1)
        self._highs.setOptionValue("mip_rel_gap", 0.0)
        self.variables = self.constraints = self.entries = 0
        self._simplex = _PRIMAL

    def constraint(self, low: float, high: float = INFINITY) -> int:
        """An empty row, which later variables fill."""
        self._highs.addRow(low, high, 0, np.zeros(0, np.int32), np.zeros(0))
        self.constraints += 1
        return self.constraints - 1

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
        signs = [float(scale)] * len(adds_to) + [-1.0] * len(takes_from)
        variable = self.column(np.array([*adds_to, *takes_from]), np.array(signs), cost, high)
        if integer:
            self._highs.changeColIntegrality(variable, late.highspy.HighsVarType.kInteger)
        return variable

    def column(self, rows: Ints, amounts: Floats, cost: float, high: float = INFINITY) -> int:
        """A variable, of which each unit adds these amounts to these rows."""
        self._highs.addCol(cost, 0, high, len(rows), rows.astype(np.int32), amounts)
        self.entries += len(rows)
        self.variables += 1
        return self.variables - 1

    def set_ceilings(self, first: int, highs: Floats) -> None:
        """Of the variables from the first on."""
        variables = np.arange(first, first + len(highs), dtype=np.int32)
        self._highs.changeColsBounds(len(highs), variables, np.zeros(len(highs)), highs)
        self._simplex = _DUAL

    def pivot(self, most: int) -> bool | None:
        """True once solved, False if that fails, and None if it takes more pivots than that."""
        self._highs.setOptionValue("presolve", "off")  # Or a stop would lose the pivots so far.
        self._highs.setOptionValue("simplex_strategy", self._simplex)
        self._highs.setOptionValue("simplex_iteration_limit", most)
        self._run()
        if self._highs.getModelStatus() == late.highspy.HighsModelStatus.kIterationLimit:
            return None
        self._simplex = _PRIMAL
        return bool(self._highs.getModelStatus() == late.highspy.HighsModelStatus.kOptimal)

    @property
    def pivots(self) -> int:
        """Of the last call."""
        return max(int(self._highs.getInfo().simplex_iteration_count), 0)

    def solve(self, seconds: float) -> bool | None:
        """True if proved optimal, False if proved infeasible, None if time ran out."""
        if seconds <= 0:
            return None
        self._highs.setOptionValue("time_limit", self._highs.getRunTime() + seconds)
        self._run()
        status = late.highspy.HighsModelStatus
        # None of our programs is unbounded.
        verdicts = {
            status.kOptimal: True,
            status.kInfeasible: False,
            status.kUnboundedOrInfeasible: False,
        }
        return verdicts.get(self._highs.getModelStatus())

    def _run(self) -> None:
        # HiGHS refuses to run if another user in this process set up a different thread count.
        if self._highs.run() == late.highspy.HighsStatus.kError:
            self._highs.setOptionValue("threads", 0)
            self._highs.run()

    @property
    def has_solution(self) -> bool:
        return bool(
            self._highs.getInfo().primal_solution_status == late.highspy.kSolutionStatusFeasible
        )

    @property
    def objective(self) -> float:
        return float(self._highs.getInfo().objective_function_value)

    @property
    def values(self) -> Floats:
        return np.array(self._highs.getSolution().col_value)

    @property
    def duals(self) -> Floats:
        return np.array(self._highs.getSolution().row_dual)
