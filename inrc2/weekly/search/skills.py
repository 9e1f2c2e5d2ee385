"""The skills that go best with a roster of shifts."""

import numpy as np

from inrc2._core.state import RosterState
from inrc2._support.arrays import Ints
from inrc2.weekly.packed import pack
from inrc2.weekly.team import WeekTeam


def best_skills(team: WeekTeam, state: RosterState, values: Ints) -> Ints:
    """[nurse, day]. A nurse whom no cell needs fills the first skill that they hold."""
    state.load(pack(values))
    skills = team.kind_skills.argmax(axis=1)[team.kind, None].repeat(7, axis=1)
    for day in range(7):
        for value in range(1, team.values):
            placed = state.placement(day, value)
            for kind in np.flatnonzero(placed.any(axis=1)):
                filled = np.arange(len(team.skills)).repeat(placed[kind])
                present = np.flatnonzero((values[:, day] == value) & (team.kind == kind))
                skills[present[: len(filled)], day] = filled
    return np.asarray(skills)
