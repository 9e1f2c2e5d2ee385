import numpy as np

from inrc2.weekly.team_problem import TeamProblem

SCORED: np.dtype[np.void]

class ScheduleScorer:
    def __init__(self, problem: TeamProblem) -> None: ...
    @property
    def nurses(self) -> int: ...
    @property
    def values(self) -> int: ...
