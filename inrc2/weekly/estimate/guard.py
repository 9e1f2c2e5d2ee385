"""The Monday guard: Sunday's shifts must leave enough nurses free for next Monday's minima.

A *risk* is a set of shifts that a Sunday can bar, with a set of skills. By Hall's theorem, Monday
fails if those cells need more nurses than are both qualified and free. Each risk is charged by its
expected shortfall.
"""

import numpy as np

from inrc2._support.arrays import Bools, Floats
from inrc2.horizon.cost_to_go import Guard
from inrc2.weekly.estimate.forecast import Forecast
from inrc2.weekly.team import WeekTeam
from inrc2.weekly.team_problem import no_guard

MAX_SKILL_SETS = 16  # Beyond the single skills.
_MAX_RISKS = 128  # Every move of the search pays for each. The official data have under 40.
_SURPRISE = 0.05  # The chance that a minimum is one above its like in the weeks seen.
_LIKE_MONDAYS_SEEN = 0.5  # The chance of such a Monday, even with no proof that Mondays differ.


def monday_guard(team: WeekTeam, forecast: Forecast, weight: float) -> Guard:
    barred = team.barred[1:, 1:]
    if team.weeks_left == 1 or not barred.any():
        return no_guard(team)
    as_forecast, like_mondays_seen = map(_with_surprise, forecast.monday_minima())
    blocks, costs = [], []
    for shifts, skills in _greatest_risks(team, like_mondays_seen + as_forecast):
        cells = np.ix_(shifts, skills)
        need = (1 - _LIKE_MONDAYS_SEEN) * _total(as_forecast[cells], team.size)
        need += _LIKE_MONDAYS_SEEN * _total(like_mondays_seen[cells], team.size)
        # The expected shortfall with f nurses free is the sum of P(need > x) over x >= f.
        exceeds = _tail_sums(need) - need
        shortfall = _tail_sums(exceeds)

        qualified = team.kind_skills @ skills  # [kind]
        blocked = np.arange(team.size + 1)
        free = np.maximum(qualified[team.kind].sum() - blocked, 0)
        costs.append(weight * shortfall[free])
        blocking = barred[:, shifts].all(axis=1)  # [Sunday's shift]
        blocks.append(np.outer(np.append(qualified, False), np.append(False, blocking)))
    return Guard(np.stack(blocks, axis=2).astype(np.intc), np.array(costs, np.float32))


def _greatest_risks(team: WeekTeam, chances: Floats) -> list[tuple[Bools, Bools]]:
    """The shifts and skills of those that need the greatest share of their qualified nurses."""
    barred = team.barred[1:, 1:]
    shift_sets = _distinct(barred[barred.any(axis=1)])
    skill_sets = _skill_sets(team)
    mean = chances @ np.arange(chances.shape[2])
    need = shift_sets @ mean @ skill_sets.T
    qualified = (team.kind_skills @ skill_sets.T)[team.kind].sum(axis=0)
    # The square root allows for chance, which a few nurses absorb less well than many.
    pressure = (need + np.sqrt(need)) / np.maximum(qualified, 1)
    greatest = np.sort(np.argsort(-pressure.ravel(), kind="stable")[:_MAX_RISKS])
    rows, columns = np.unravel_index(greatest, pressure.shape)
    return list(zip(shift_sets[rows], skill_sets[columns], strict=True))


def _skill_sets(team: WeekTeam) -> Bools:
    """Each skill; each kind's skills; and the skills that a kind cannot help with."""
    sets = np.concatenate([team.kind_skills, ~team.kind_skills])
    several = _distinct(sets[sets.sum(axis=1) > 1])[:MAX_SKILL_SETS]
    return np.concatenate([np.eye(len(team.skills), dtype=bool), several])


def _distinct(rows: Bools) -> Bools:
    """Sorted. `np.unique` would import `numpy.ma`, which a short timeout cannot afford."""
    return np.array(sorted(set(map(tuple, rows.tolist()))), bool).reshape(-1, rows.shape[1])


def _with_surprise(chances: Floats) -> Floats:
    chances = np.pad(chances, ((0, 0), (0, 0), (0, 1)))
    return np.asarray((1 - _SURPRISE) * chances + _SURPRISE * np.roll(chances, 1, axis=2))


def _total(chances: Floats, most: int) -> Floats:
    """The chances of 0 to `most` for the sum of independent cells, [shift, skill, minimum]."""
    total: Floats = np.ones(1)
    for cell in chances.reshape(-1, chances.shape[2]):
        total = np.convolve(total, cell)[:most]
    total = np.pad(total, (0, most - len(total)))
    return np.append(total, max(1 - total.sum(), 0))


def _tail_sums(values: Floats) -> Floats:
    """Each value plus all that follow it."""
    return np.cumsum(values[::-1])[::-1]
