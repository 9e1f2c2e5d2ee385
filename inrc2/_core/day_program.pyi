from inrc2._support.arrays import Floats, Ints

class DayProgram:
    leaves: Ints
    merged_registers: Ints
    merged_costs: Floats
    states: int
    def __init__(self, following: Ints, cost: Floats, increment: Ints) -> None: ...
