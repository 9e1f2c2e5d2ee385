"""What the weeks so far leave behind."""

from dataclasses import dataclass

from inrc2.errors import InputError
from inrc2.official.model import checks, limits
from inrc2.official.model.scenario import Scenario, by_name, check_owner


@dataclass(frozen=True)
class NurseHistory:
    """A nurse's totals so far, and the runs that are open on the last Sunday.

    Parameters
    ----------
    nurse
        The nurse's name.
    assignments
        The shifts worked so far.
    weekends
        The weekends worked so far.
    last_shift
        Sunday's shift, or None for a day off.
    shift_run
        The days in a row on that shift.
    work_run
        The working days in a row.
    rest_run
        The days off in a row.

    Raises
    ------
    InputError
        If a count is negative, or the runs contradict each other.
    """

    nurse: str
    assignments: int
    weekends: int
    last_shift: str | None
    shift_run: int
    work_run: int
    rest_run: int

    def __post_init__(self) -> None:
        checks.name(self.nurse, "nurse", self)
        if self.last_shift is not None:
            checks.name(self.last_shift, "shift", self)
        for value, what in (
            (self.assignments, "assignments"),
            (self.weekends, "working weekends"),
            (self.shift_run, "consecutive shifts"),
            (self.work_run, "consecutive working days"),
            (self.rest_run, "consecutive days off"),
        ):
            checks.count(value, f"the number of {what} of {self.nurse}")
        if contradiction := self._contradiction():
            raise InputError(f"the history of {self.nurse} contradicts itself: {contradiction}")

    def _contradiction(self) -> str | None:
        if self.last_shift is None:
            working = self.shift_run or self.work_run
            return "Sunday was off, yet a working run is open" if working else None
        if self.rest_run:
            return f"Sunday was {self.last_shift}, yet a run of days off is open"
        if not self.shift_run:
            return f"Sunday was {self.last_shift}, yet its run has 0 days"
        if self.shift_run > self.work_run:
            return f"{self.shift_run} shifts in a row, but only {self.work_run} working days"
        return None


@dataclass(frozen=True)
class History:
    """The state before a week.

    Parameters
    ----------
    scenario
        The scenario's name.
    week
        The number of the week that follows, from 0.
    nurses
        One entry for each nurse.

    Raises
    ------
    InputError
        If a nurse is listed twice, or the week number is out of range.
    """

    scenario: str
    week: int
    nurses: tuple[NurseHistory, ...]

    def __post_init__(self) -> None:
        checks.name(self.scenario, "scenario", self)
        checks.count(self.week, "the week number", high=limits.WEEKS)
        checks.freeze(self, "nurses", NurseHistory)
        checks.unique(((row.nurse, row) for row in self.nurses), "the nurse")


def pasts_by_nurse(history: History) -> dict[str, NurseHistory]:
    return {row.nurse: row for row in history.nurses}


def check_history_fits(history: History, scenario: Scenario, weeks_to_follow: int = 0) -> None:
    check_owner(scenario, history.scenario)
    nurses, shifts = by_name(scenario.nurses), by_name(scenario.shifts)
    if history.week + weeks_to_follow > scenario.weeks:
        raise InputError(
            f"{history.week} weeks are done and {weeks_to_follow} more given, "
            f"which is past the horizon of {scenario.weeks} weeks",
            value=history.week,
        )
    for row in history.nurses:
        checks.known(row.nurse, nurses, "nurse", row)
        if row.last_shift is not None:
            checks.known(row.last_shift, shifts, "shift", row)
    pasts = pasts_by_nurse(history)
    for nurse in scenario.nurses:
        if nurse.name not in pasts:
            last = history.nurses[-1] if history.nurses else None
            raise InputError(f"nurse {nurse.name!r} is missing from the history", subject=last)
