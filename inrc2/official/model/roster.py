"""One week's solution."""

from dataclasses import dataclass

from inrc2.errors import InputError
from inrc2.official.model import checks, limits
from inrc2.official.model.scenario import Scenario, by_name, check_owner


@dataclass(frozen=True)
class Assignment:
    """One nurse fills one skill on one shift.

    Parameters
    ----------
    nurse
        The nurse's name.
    day
        From 0 for Monday to 6.
    shift
        The shift's name.
    skill
        The skill's name.

    Raises
    ------
    InputError
        If a value is out of range, or of the wrong type.
    """

    nurse: str
    day: int
    shift: str
    skill: str

    def __post_init__(self) -> None:
        checks.name(self.nurse, "nurse", self)
        checks.count(self.day, "the day", high=6)
        checks.name(self.shift, "shift", self)
        checks.name(self.skill, "skill", self)


@dataclass(frozen=True)
class Roster:
    """One week's solution. It may violate any constraint: `score` says which.

    Parameters
    ----------
    scenario
        The scenario's name.
    week
        The week's number, from 0.
    assignments
        Who works when.

    Raises
    ------
    InputError
        If a value is out of range, or of the wrong type.
    """

    scenario: str
    week: int
    assignments: tuple[Assignment, ...]

    def __post_init__(self) -> None:
        checks.name(self.scenario, "scenario", self)
        checks.count(self.week, "the week number", high=limits.WEEKS - 1)
        checks.freeze(self, "assignments", Assignment)


def check_roster_fits(roster: Roster, scenario: Scenario, week: int | None = None) -> None:
    check_owner(scenario, roster.scenario)
    nurses, shifts = by_name(scenario.nurses), by_name(scenario.shifts)
    its_week = f"week {roster.week + 1} (the file's {roster.week})"
    if roster.week >= scenario.weeks:
        cause = f"{its_week} is past the horizon of {scenario.weeks} weeks"
        raise InputError(cause, value=roster.week)
    if week is not None and roster.week != week:
        cause = f"is the solution of {its_week}, where week {week + 1} belongs"
        raise InputError(f"{cause}; give the solutions in order", value=roster.week)
    for row in roster.assignments:
        checks.known(row.nurse, nurses, "nurse", row)
        checks.known(row.shift, shifts, "shift", row)
        checks.known(row.skill, scenario.skills, "skill", row)
