from inrc2._support.arrays import Bools
from inrc2.horizon.problem import Demand

class Staffing:
    def __init__(
        self, demand: Demand, kind_skills: Bools, nurses: int, skill_cost: float
    ) -> None: ...
