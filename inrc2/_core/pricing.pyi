from inrc2._support.arrays import Floats, Ints
from inrc2.horizon.problem import Member, ScheduleRules

class Arena: ...

class PricingProblem:
    instruction_set: int
    days: int
    states: int
    operations: float
    width: int
    steps_count: int
    queries: int
    widened: int
    wide_bytes: int
    def __init__(
        self,
        rules: ScheduleRules,
        scale: float,
        arena: Arena,
    ) -> None: ...
    def cheapest(
        self, member: Member, cost: Floats, present: Ints | None = None, centre: int = 0
    ) -> tuple[Ints, float]: ...
    def least(self, member: Member, cost: Floats) -> float: ...
