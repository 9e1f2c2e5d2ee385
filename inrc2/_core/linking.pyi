from inrc2._core.multipliers import Multipliers
from inrc2.horizon.problem import HorizonProblem

class LinkingConstraints:
    def __init__(self, problem: HorizonProblem, multipliers: Multipliers) -> None: ...
