from inrc2._support.arrays import Floats, Ints
from inrc2.horizon.problem import Member, RowRules

class Arena: ...

class RowFinder:
    instruction_set: int
    states: int
    operations: float
    width: int
    steps_count: int
    queries: int
    widened: int
    wide_bytes: int
    def __init__(
        self,
        rules: RowRules,
        scale: float,
        arena: Arena,
    ) -> None: ...
    def cheapest(
        self, member: Member, cost: Floats, present: Ints | None = None, centre: int = 0
    ) -> tuple[Ints, float]: ...
    def least(self, member: Member, cost: Floats) -> float: ...
