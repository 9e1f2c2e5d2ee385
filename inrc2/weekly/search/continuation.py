"""Keeps the search from a dead end: a roster after which the later weeks cannot be staffed.

The later weeks are taken to need the minima that every week seen has needed. A roster is *safe*
once we hold a roster for those weeks that meets them. So if each week repeats the same minima, a
safe roster always leaves next week a safe roster too.
"""

from collections.abc import Callable

import numpy as np

from inrc2._support.arrays import Ints
from inrc2._support.work import WorkMeter
from inrc2.official.feasibility.exact import CoverModel
from inrc2.official.team import Team
from inrc2.weekly.search.repair import Repair

_MOST_WEEKS = 12  # After this one.


class Continuation:
    """Rosters are [nurse, day], and meet this week's minima."""

    def __init__(
        self, team: Team, recurring: Ints | None, repair: Repair, meter: WorkMeter, work: float
    ) -> None:
        """Without `recurring` minima, every roster is safe. Each repair may take `work`."""
        self._team = team
        self._repair = repair
        self._meter = meter
        self._work = work
        self._weeks = 0 if recurring is None else min(team.weeks_left - 1, _MOST_WEEKS)
        later = [] if recurring is None else [recurring] * self._weeks
        self._minimum = np.concatenate([team.minimum, *later])
        self._is_safe_by_ending: dict[bytes, bool] = {}

    def is_safe(self, values: Ints) -> bool:
        """By the repair heuristic, which starts from this roster in each later week."""
        if not self._weeks:
            return True
        ending = self._ending(values)
        if ending not in self._is_safe_by_ending:
            copies, sunday = np.tile(values, self._weeks), values[:, 6]
            meter = self._meter.part(self._work)
            later = self._repair.run(copies, self._minimum[7:], sunday, meter, first_day=7)
            self._is_safe_by_ending[ending] = later is not None
        return self._is_safe_by_ending[ending]

    def repaired(self, values: Ints) -> Ints | None:
        """A safe roster near this one, if the heuristic finds one."""
        copies = np.tile(values, 1 + self._weeks)
        meter = self._meter.part(self._work)
        horizon = self._repair.run(copies, self._minimum, self._team.last_sunday, meter)
        return None if horizon is None else self._accept(horizon)

    def solved_exactly(self, values: Ints, deadline: Callable[[], float]) -> Ints | None:
        """This roster if it is safe, and else one that is. None if the time ran out."""
        later = CoverModel(self._team, self._minimum[7:], False, deadline(), values[:, 6])
        is_safe = later.solve()
        if is_safe is None:
            return None
        if is_safe:
            return self._accept(values)
        whole = CoverModel(self._team, self._minimum, False, deadline())
        exists = whole.solve()
        if exists is False:
            self._weeks = 0  # No roster is safe, so none is worse than another for that.
            return values
        horizon = whole.values() if exists else None
        return None if horizon is None else self._accept(horizon)

    def _accept(self, horizon: Ints) -> Ints:
        self._is_safe_by_ending[self._ending(horizon)] = True
        return np.ascontiguousarray(horizon[:, :7])

    def _ending(self, values: Ints) -> bytes:
        """All that the later weeks see: how many of each kind have each value on Sunday."""
        return np.sort(self._team.kind * self._team.values + values[:, 6]).astype(int).tobytes()
