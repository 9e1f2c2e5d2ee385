"""A repair heuristic for a roster that misses minima. It keeps H3, and ignores all costs.

With the days around it fixed, one day's minima are a bipartite matching. Where that falls short,
a nurse whom a neighbouring shift blocks loses that shift, and the neighbouring day is matched
again. This is an ejection chain.
"""

import numpy as np

from inrc2._support.arrays import Bools, Ints
from inrc2._support.work import WorkMeter
from inrc2.official.team import Team
from inrc2.weekly.search.matching import DayMatching, members, nurse_sets

ShiftSkill = tuple[int, int]  # A value and a skill.

# The reference machine's nanoseconds, from rough timings. No script fits them.
_WORK_PER_MATCHING = 5e4
_WORK_PER_VISIT = 1800
_WORK_PER_NURSE = 200


class Repair:
    def __init__(self, team: Team, rng: np.random.Generator) -> None:
        self._team = team
        self._rng = rng
        self._holders = nurse_sets(team.kind_skills[team.kind].T)  # [skill]

    def run(
        self,
        values: Ints,
        minimum: Ints,
        last_sunday: Ints,
        meter: WorkMeter,
        first_day: int = 0,
    ) -> Ints | None:
        """A roster near `values` that meets the minima, or None if none was found.

        Rosters are [nurse, day], and `minimum` is [day, shift, skill], for any number of days.
        They begin on `first_day`, and this week's Monday is day 0. Nurses whom the minima do not
        need keep their shifts only in this week. It gives up once the meter is exhausted.
        """
        barred = self._team.barred
        # The days lie between last Sunday and a day off, so that each has two neighbours.
        padded = np.column_stack([last_sunday, values, np.zeros_like(last_sunday)])
        padded[:, 1:][barred[padded[:, :-1], padded[:, 1:]]] = 0
        allowed_by_day = self._team.allowed(range(first_day, first_day + len(minimum)))
        unchecked = list(range(1, 1 + len(minimum)))  # Columns of `padded`.
        while unchecked:
            column = unchecked.pop(self._rng.integers(len(unchecked)))
            day = column - 1
            allowed = allowed_by_day[:, day]  # [nurse, value]
            keep_spare = first_day + day < 7
            understaffed = self._match(padded, column, minimum[day], allowed, keep_spare, meter)
            if understaffed:
                if meter.is_exhausted():
                    return None
                ejected = self._eject(padded, column, understaffed, allowed)
                if not ejected:
                    return None
                unchecked = sorted({*unchecked, *ejected, column})
        return np.ascontiguousarray(padded[:, 1:-1], np.intc)

    def _match(
        self,
        padded: Ints,
        column: int,
        minimum: Ints,
        allowed: Bools,
        keep_spare: bool,
        meter: WorkMeter,
    ) -> list[ShiftSkill]:
        """Changes that day. Returns cells that cannot be staffed together, if there are any."""
        team = self._team
        shifts, skills = np.nonzero(minimum)
        cells = list(zip((shifts + 1).tolist(), skills.tolist(), strict=True))
        matching = DayMatching(minimum[shifts, skills].tolist())
        yesterday, today, tomorrow = padded[:, column - 1 : column + 2].T

        # Both are [value, nurse]. Those who have the shift come first, so that little changes.
        has_the_shift = today == np.arange(team.values)[:, None]
        may_take_it = ~team.barred[yesterday].T & ~team.barred[:, tomorrow] & allowed.T
        for candidates in (has_the_shift, may_take_it):
            by_value = nurse_sets(candidates)
            eligible = [by_value[value] & self._holders[skill] for value, skill in cells]
            understaffed = matching.fill(eligible)

        if not keep_spare:
            today[:] = 0
        for nurse, cell in matching.cell_of.items():
            today[nurse] = cells[cell][0]
        work = _WORK_PER_MATCHING + _WORK_PER_NURSE * team.size + _WORK_PER_VISIT * matching.visits
        meter.charge(work)
        return [cells[cell] for cell in understaffed]

    def _eject(
        self, padded: Ints, column: int, understaffed: list[ShiftSkill], allowed: Bools
    ) -> list[int]:
        """Frees one more nurse for these cells. Returns the columns in which they lost a shift."""
        barred = self._team.barred
        for index in self._rng.permutation(len(understaffed)):
            value, skill = understaffed[index]
            for nurse in self._rng.permutation(members(self._holders[skill])).tolist():
                blocking = []
                if barred[padded[nurse, column - 1], value]:
                    blocking.append(column - 1)
                if barred[value, padded[nurse, column + 1]]:
                    blocking.append(column + 1)
                # Last Sunday cannot be changed.
                if blocking and 0 not in blocking and allowed[nurse, value]:
                    padded[nurse, blocking] = 0
                    padded[nurse, column] = value
                    return blocking
        return []
