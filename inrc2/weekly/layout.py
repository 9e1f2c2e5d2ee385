"""Between a user's solution of the whole week, and the teams' rosters that the kernels take.

A *solution* is an array [nurse, day] in the scenario's order of nurses and shifts. A team sorts
both in its own way.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from inrc2._support.arrays import Floats, Ints
from inrc2.errors import InputError
from inrc2.official.model import DAYS, Roster, Scenario, checks
from inrc2.official.model.roster import check_roster_fits
from inrc2.weekly.team import WeekTeam


class WeekLayout:
    def __init__(self, scenario: Scenario, teams: Sequence[WeekTeam]) -> None:
        self._scenario = scenario
        self._week_number = teams[0].week_number
        self.nurses = tuple(nurse.name for nurse in scenario.nurses)
        self.shifts = tuple(shift.name for shift in scenario.shifts)
        self._row_of = {name: row for row, name in enumerate(self.nurses)}
        # For each team: its nurses' rows in a solution.
        self.rows: list[Ints] = [
            np.array([self._row_of[nurse.name] for nurse in team.nurses]) for team in teams
        ]
        # Each is the other's inverse. All teams sort the shifts alike.
        self.team_value: Ints = np.array([0, *map(teams[0].value_of, self.shifts)], np.intc)
        self.user_value: Ints = np.argsort(self.team_value)

    def split(self, x: Ints) -> list[Ints]:
        """Each team's roster. Also of a batch."""
        return [self.team_value[x[..., rows, :]] for rows in self.rows]

    def join(self, rosters: Sequence[Ints]) -> Ints:
        """The inverse of `split`."""
        x = np.zeros((*rosters[0].shape[:-2], len(self.nurses), 7), int)
        for rows, values in zip(self.rows, rosters, strict=True):
            x[..., rows, :] = self.user_value[values]
        return x

    def solution(self, roster: Roster) -> Ints:
        checks.instance_of(roster, Roster, "the roster")
        check_roster_fits(roster, self._scenario, self._week_number)
        x = np.zeros((len(self.nurses), 7), int)
        for assignment in roster.assignments:
            cell = self._row_of[assignment.nurse], assignment.day
            if x[cell]:
                raise InputError(f"{assignment.nurse} has two shifts on {DAYS[assignment.day]}")
            x[cell] = 1 + self.shifts.index(assignment.shift)
        return x

    def checked_solution(self, given: ArrayLike, may_be_batch: bool = False) -> Ints:
        x = numbers(given, "a solution")
        shape = len(self.nurses), 7
        if x.shape[-2:] != shape or x.ndim > 2 + may_be_batch:
            batch = ", or be a batch of those" if may_be_batch else ""
            raise InputError(f"a solution must have the shape {shape}{batch}, not {x.shape}")
        is_valid = (x >= 0) & (x <= len(self.shifts)) & (x == np.rint(x))
        if not is_valid.all():
            wanted = f"whole numbers from 0 to {len(self.shifts)}"
            raise InputError(f"a solution must hold {wanted}, not {x[~is_valid][0]:g}")
        return x.astype(int)

    def checked_keys(self, given: ArrayLike) -> Floats:
        """As [nurse, day], or as a batch of those."""
        keys = numbers(given, "the keys")
        count = 7 * len(self.nurses)
        if keys.shape[-1:] != (count,) or keys.ndim > 2:
            wanted = f"the shape ({count},), or be a batch of those"
            raise InputError(f"the keys must have {wanted}, not {keys.shape}")
        is_valid = (keys >= 0) & (keys < 1)
        if not is_valid.all():
            raise InputError(f"a key must be at least 0 and below 1, not {keys[~is_valid][0]:g}")
        return keys.reshape(*keys.shape[:-1], len(self.nurses), 7)


def numbers(given: ArrayLike, what: str) -> Floats:
    """A copy, so that it cannot change between its check and its use."""
    try:
        array = np.asarray(given)
    except (TypeError, ValueError):
        array = np.array(None)
    if array.dtype.kind not in "biuf":
        raise InputError(f"{what} must be an array of numbers")
    return array.astype(float)
