"""Finds a few minima that cannot be met together, and puts them in the user's words."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product

import numpy as np

from inrc2._support.arrays import Ints
from inrc2._support.highs import INFINITY
from inrc2.official.feasibility.exact import CoverModel
from inrc2.official.model import DAYS, History, Instance, Scenario, Week
from inrc2.official.team import Team, skills_of_teams

_MOST_LISTED = 12


@dataclass(frozen=True)
class Conflict:
    """Minima that no roster meets, even with all other demand removed.

    Attributes
    ----------
    cells
        Each is (day, shift, skill, minimum), and the first Monday is day 0.
    explanation
        The conflict in words. It is also what `str` gives.
    """

    cells: tuple[tuple[int, str, str, int], ...]
    explanation: str

    def __str__(self) -> str:
        return self.explanation


def check_week(scenario: Scenario, history: History, week: Week) -> Conflict | None:
    """Decide exactly whether a week's hard constraints can be met.

    Parameters
    ----------
    scenario
        What stays the same over the horizon.
    history
        The state before the week.
    week
        Its demand.

    Returns
    -------
    Conflict or None
        None if some roster meets them, and else a minimal conflict.

    Raises
    ------
    InputError
        If the three do not fit together.
    RuntimeError
        If HiGHS fails.
    """
    Instance(scenario, history, (week,))
    for skills in skills_of_teams(scenario):
        team = Team(scenario, history, week, skills)
        verdict = CoverModel(team, team.minimum, elastic=False, deadline=INFINITY).solve()
        if verdict is None:
            raise RuntimeError("HiGHS stopped without a verdict")
        if not verdict:
            return find_conflict(team, team.minimum, INFINITY)
    return None


def least_bad(
    team: Team, minimum: Ints, deadline: Callable[[], float]
) -> tuple[Ints | None, int | None, Conflict | None]:
    """The roster [nurse, day] that misses the fewest nurses; if proved, how many, and why any."""
    model = CoverModel(team, minimum, elastic=True, deadline=deadline())
    missing = model.shortfall if model.solve() else None
    return model.values(), missing, find_conflict(team, minimum, deadline()) if missing else None


def find_conflict(team: Team, minimum: Ints, deadline: float) -> Conflict:
    """Shrinks minima that are proved impossible. If time runs out, the conflict is only larger."""

    def impossible(minimum: Ints) -> bool:
        in_time = time.thread_time() < deadline
        return in_time and CoverModel(team, minimum, False, deadline).solve() is False

    def day_name(day: int) -> str:
        week = f"Week {team.week_number + day // 7 + 1} " if len(minimum) > 7 else ""
        return week + DAYS[day % 7]

    for length, first in product(range(1, 7), range(len(minimum))):
        window = np.zeros_like(minimum)
        window[first : first + length] = minimum[first : first + length]
        if first + length <= len(minimum) and impossible(window):
            minimum = window
            break

    # Whole skills go first, which saves most of the single tests.
    skills = [np.s_[:, :, skill] for skill in range(len(team.skills))]
    for part in [*skills, *map(tuple, np.argwhere(minimum))]:
        rest = minimum.copy()
        rest[part] = 0
        if minimum[part].any() and impossible(rest):
            minimum = rest
    cells = tuple(
        (day, team.shifts[shift].name, team.skills[skill], int(minimum[day, shift, skill]))
        for day, shift, skill in np.argwhere(minimum).tolist()
    )
    needs = _listed(
        [f"{day_name(day)} {shift} needs {n} {skill}" for day, shift, skill, n in cells]
    )
    return Conflict(cells, f"{needs}; {_obstacle(team, minimum)}")


def _obstacle(team: Team, minimum: Ints) -> str:
    wanted = minimum.any(axis=(0, 1))
    able = np.flatnonzero(team.kind_skills[team.kind][:, wanted].any(axis=1))
    skills = "that skill" if wanted.sum() == 1 else "any of those skills"
    holders = f"{len(able)} nurses hold" if len(able) != 1 else "1 nurse holds"
    if not len(able):
        return f"no nurse holds {skills}"
    if len(able) < minimum.sum(axis=(1, 2)).max():
        return f"only {holders} {skills}"

    names = ["", *(shift.name for shift in team.shifts)]
    needed = np.pad(minimum.any(axis=2), ((0, 0), (1, 0)))  # [day, value]
    sunday = team.last_sunday
    reasons = []
    if blocked := [n for n in able if (team.barred[sunday[n]] & needed[0]).any()]:
        nurses = _listed([f"{team.nurses[n].name} ({names[sunday[n]]})" for n in blocked])
        reasons.append(f"last Sunday's shift blocks {nurses}")
    if restricted := [n for n in able if (~team.allowed(range(len(needed)))[n] & needed).any()]:
        reasons.append(f"fixed cells block {_listed([team.nurses[n].name for n in restricted])}")
    clashes = team.barred & (needed[:-1].T @ needed[1:])
    reasons += [f"{names[b]} may not follow {names[a]}" for a, b in np.argwhere(clashes)]
    return f"{holders} {skills}, but {_listed(reasons or ['nobody works twice a day'])}"


def _listed(parts: list[str]) -> str:
    if len(parts) > _MOST_LISTED:
        parts = [*parts[: _MOST_LISTED - 1], f"{len(parts) - _MOST_LISTED + 1} more"]
    return " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))
