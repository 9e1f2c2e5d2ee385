from collections.abc import Sequence

from inrc2.horizon.problem import Member

class SideConstraints:
    def __init__(self, members: Sequence[Member]) -> None: ...
