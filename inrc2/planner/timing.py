"""What a timeout leaves for the search, once starting, reading, compiling and writing are paid.

The figures are the reference machine's seconds. They depend on no clock, so that a seed repeats.
benchmarks/keeping_time.py checks them.
"""

from collections.abc import Sequence

from inrc2._support.clock import LEAST_SHARE
from inrc2.horizon.problem import HorizonProblem

_PLANNED_SHARE = 0.95  # Of the timeout.
_MARGIN = 0.01  # Of the timeout, for the sweeps that are under way when the time is up.
_OPTIONAL_SHARE = 0.2  # Of what is left: the most for trying which rules fit the automata.
# A cell is one person's day.
_START_UP = 0.45
_START_UP_PER_CELL = 3e-5
_WINDING_UP = 0.04
_WINDING_UP_PER_CELL = 2.5e-5
_WRITING = 0.06  # A ward's workbook.
_WRITING_PER_CELL = 5e-5
_READING_SHARE = 0.5  # Of writing.
_COMPILING_PER_LINK = 1e-4
_COMPILING_PER_SIDE = 3e-5


def writing_seconds(cells: int) -> float:
    """It does not depend on --out, so neither does the roster."""
    return _WRITING + _WRITING_PER_CELL * cells


def search_deadline(timeout: float, cells: int, writing: float) -> float:
    """The seconds of the timeout after which the search must have ended."""
    return (1 - _MARGIN) * timeout - _WINDING_UP - _WINDING_UP_PER_CELL * cells - writing


def optional_seconds(timeout: float, cells: int, writing: float) -> float:
    """For trying which rules fit the automata."""
    return _OPTIONAL_SHARE * max(_spare_seconds(timeout, cells, writing), 0)


def planned_seconds(
    timeout: float, problems: Sequence[HorizonProblem], writing: float, setting_up: float
) -> float:
    """Of search. `setting_up` is what the work model gives the automata and the engines."""
    members = [member for problem in problems for member in problem.members]
    others = setting_up
    others += _COMPILING_PER_SIDE * sum(len(member.side_constraints) for member in members)
    others += _COMPILING_PER_LINK * sum(len(problem.linking_constraints) for problem in problems)
    spare = _spare_seconds(timeout, sum(len(member.cost) for member in members), writing)
    return max(spare - others, LEAST_SHARE * timeout)


def _spare_seconds(timeout: float, cells: int, writing: float) -> float:
    fixed = _START_UP + _WINDING_UP + (1 + _READING_SHARE) * writing
    return _PLANNED_SHARE * timeout - fixed - (_START_UP_PER_CELL + _WINDING_UP_PER_CELL) * cells
