import numpy as np

from inrc2.weekly.problem import WeekProblem

SCORED: np.dtype[np.void]

class Rows:
    def __init__(self, problem: WeekProblem) -> None: ...
    @property
    def nurses(self) -> int: ...
    @property
    def values(self) -> int: ...
