"""What stays the same over a horizon: shifts, skills, contracts and nurses."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypeVar

from inrc2.errors import InputError
from inrc2.official.model import checks, limits


@dataclass(frozen=True)
class Range:
    """A range of whole numbers, with both ends allowed.

    Parameters
    ----------
    minimum
        The lowest number.
    maximum
        The highest number.

    Raises
    ------
    InputError
        If an end is negative, or the minimum is above the maximum.
    """

    minimum: int
    maximum: int

    def __post_init__(self) -> None:
        checks.count(self.minimum, "a minimum")
        checks.count(self.maximum, "a maximum")
        if self.minimum > self.maximum:
            cause = f"the minimum {self.minimum} is above the maximum {self.maximum}"
            raise InputError(cause, value=self.minimum)


def _check_run(run: Range, what: str) -> None:
    checks.instance_of(run, Range, f"the {what}")
    checks.count(run.minimum, f"the minimum {what}", high=limits.SHORTEST_RUN)


@dataclass(frozen=True)
class ShiftType:
    """A kind of shift, such as Early.

    Parameters
    ----------
    name
        Any text but Any and None, which the files reserve.
    run
        The days in a row that it should last (S2).
    forbidden_next
        The shifts that may not come on the next day (H3).

    Raises
    ------
    InputError
        If a value is out of range, or of the wrong type.
    """

    name: str
    run: Range
    forbidden_next: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        checks.name(self.name, "shift", self)
        if self.name.casefold() in ("any", "none"):
            raise InputError(f"a shift cannot be called {self.name!r}: files reserve that word")
        _check_run(self.run, f"run of {self.name}")
        checks.freeze(self, "forbidden_next", str)
        checks.unique(((name, self) for name in self.forbidden_next), "the forbidden shift")


@dataclass(frozen=True)
class Contract:
    """The soft constraints that some nurses share.

    Parameters
    ----------
    name
        What nurses call it by.
    assignments
        The shifts over the whole horizon (S6).
    work_run
        The working days in a row (S2).
    rest_run
        The days off in a row (S3).
    max_weekends
        The most weekends worked over the whole horizon (S7).
    complete_weekends
        Whether a weekend should be worked on both days or on neither (S5).

    Raises
    ------
    InputError
        If a value is out of range, or of the wrong type.
    """

    name: str
    assignments: Range
    work_run: Range
    rest_run: Range
    max_weekends: int
    complete_weekends: bool

    def __post_init__(self) -> None:
        checks.name(self.name, "contract", self)
        checks.instance_of(self.assignments, Range, "the assignments")
        _check_run(self.work_run, "run of working days")
        _check_run(self.rest_run, "run of days off")
        checks.count(self.max_weekends, "the maximum of working weekends")
        checks.instance_of(self.complete_weekends, bool, "complete_weekends")


@dataclass(frozen=True)
class Nurse:
    """A nurse.

    Parameters
    ----------
    name
        Unique in the scenario.
    contract
        The name of their contract.
    skills
        The names of the skills that they hold, at least one.

    Raises
    ------
    InputError
        If a name is not valid, or a skill is listed twice.
    """

    name: str
    contract: str
    skills: tuple[str, ...]

    def __post_init__(self) -> None:
        checks.name(self.name, "nurse", self)
        checks.name(self.contract, "contract", self)
        checks.freeze(self, "skills", str)
        if not self.skills:
            raise InputError(f"nurse {self.name!r} has no skill")
        checks.unique(((skill, self) for skill in self.skills), "the skill")


@dataclass(frozen=True)
class Scenario:
    """What stays the same over a horizon.

    Parameters
    ----------
    name
        The name that its histories, weeks and rosters refer to.
    weeks
        The length of the horizon.
    skills
        The skills' names.
    shifts
        The kinds of shift.
    contracts
        The contracts.
    nurses
        The nurses.

    Raises
    ------
    InputError
        If a name is unknown or listed twice, or a size is beyond its limit.
    """

    name: str
    weeks: int
    skills: tuple[str, ...]
    shifts: tuple[ShiftType, ...]
    contracts: tuple[Contract, ...]
    nurses: tuple[Nurse, ...]

    def __post_init__(self) -> None:
        checks.name(self.name, "scenario", self)
        checks.count(self.weeks, "the number of weeks", low=1, high=limits.WEEKS)
        for field, kind, limit in (
            ("skills", str, limits.SKILLS),
            ("shifts", ShiftType, limits.SHIFTS),
            ("contracts", Contract, limits.CONTRACTS),
            ("nurses", Nurse, limits.NURSES),
        ):
            checks.freeze(self, field, kind)
            rows = getattr(self, field)
            checks.count(len(rows), f"the number of {field}", rows[-1] if rows else None, 1, limit)
            checks.unique(((getattr(row, "name", row), row) for row in rows), f"the {field[:-1]}")
        for skill in self.skills:
            checks.name(skill, "skill", skill)
        shifts, contracts = by_name(self.shifts), by_name(self.contracts)
        for shift in self.shifts:
            for name in shift.forbidden_next:
                checks.known(name, shifts, "shift", shift)
        for nurse in self.nurses:
            checks.known(nurse.contract, contracts, "contract", nurse)
            for skill in nurse.skills:
                checks.known(skill, self.skills, "skill", nurse)


Named = TypeVar("Named", ShiftType, Contract, Nurse)


def by_name(rows: Iterable[Named]) -> dict[str, Named]:
    return {row.name: row for row in rows}


def check_owner(scenario: Scenario, name: str) -> None:
    if name != scenario.name:
        raise InputError(f"belongs to scenario {name!r}, not to {scenario.name!r}", value=name)
