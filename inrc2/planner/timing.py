"""What a timeout leaves for the search, once starting, reading, compiling and writing are paid.

The figures are the reference machine's seconds. benchmarks/keeping_time.py checks them.
"""

from collections.abc import Sequence

from inrc2._support.clock import LEAST_SHARE
from inrc2.horizon.problem import HorizonProblem

_PLANNED_SHARE = 0.95  # Of the timeout.
_MARGIN = 0.01  # Of the timeout, for the sweeps that are under way when the time is up.
# A cell is one person's day.
_START_UP = 0.5
_START_UP_PER_CELL = 3e-5
_WINDING_UP = 0.28
_WINDING_UP_PER_CELL = 2.5e-5
_WRITING = 0.8  # A ward's scoring and workbook, with the modules that they load.
_WRITING_PER_CELL = 2.4e-4
_READING_SHARE = 0.7  # Of writing.
_COMPILING_PER_STEP = 2e-5  # Of an automaton,
_FIRST_STEPS = 20_000
_COMPILING_PER_LATER_STEP = 1.5e-6  # which arrays build.
_COMPILING_PER_LINK = 2e-4
_COMPILING_PER_SIDE = 1e-4
_COMPILING_WINDOWS = 0.5  # To find that they do not fit the automaton.


def writing_seconds(cells: int) -> float:
    """It does not depend on --out, so neither does the roster."""
    return _WRITING + _WRITING_PER_CELL * cells


def search_deadline(timeout: float, cells: int, writing: float) -> float:
    """The seconds of the timeout after which the search must have ended."""
    return (1 - _MARGIN) * timeout - _WINDING_UP - _WINDING_UP_PER_CELL * cells - writing


def planned_seconds(timeout: float, problems: Sequence[HorizonProblem], writing: float) -> float:
    """Of search. They depend on no clock, so that a seed repeats."""
    members = [member for problem in problems for member in problem.members]
    sides = [side for member in members for side in member.side_constraints]
    steps = sum(rules.cost.size for rules in {member.rules for member in members})
    others = _START_UP + _START_UP_PER_CELL * sum(len(member.cost) for member in members)
    others += _COMPILING_PER_STEP * min(steps, _FIRST_STEPS)
    others += _COMPILING_PER_LATER_STEP * max(steps - _FIRST_STEPS, 0)
    others += _COMPILING_PER_SIDE * len(sides)
    others += _COMPILING_PER_LINK * sum(len(problem.linking_constraints) for problem in problems)
    if any(side.first_day for side in sides):
        others += _COMPILING_WINDOWS
    others += (1 + _READING_SHARE) * writing
    return max(_PLANNED_SHARE * timeout - others, LEAST_SHARE * timeout)
