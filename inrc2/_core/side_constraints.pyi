from collections.abc import Sequence

from inrc2._support.arrays import Floats
from inrc2.horizon.problem import CountingAutomaton, Member

class SideConstraints:
    def __init__(self, members: Sequence[Member]) -> None: ...

def expected_counts(automaton: CountingAutomaton, chances: Floats) -> Floats: ...
