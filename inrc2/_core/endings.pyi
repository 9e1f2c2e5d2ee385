from inrc2.weekly.problem import WeekProblem

class Endings:
    softness: float
    def __init__(self, problem: WeekProblem, scale: float) -> None: ...
