from inrc2._support.arrays import Floats, Ints
from inrc2.official.automaton import Automaton

def cheapest_path(
    automaton: Automaton,
    start: int,
    split_cost: float,
    day_cost: Floats,
    final_cost: Floats,
    arena: Floats,
) -> tuple[float, Ints]: ...
