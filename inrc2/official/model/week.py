"""One week's demand and requests."""

from dataclasses import dataclass

from inrc2.errors import InputError
from inrc2.official.model import checks, limits
from inrc2.official.model.scenario import Scenario, by_name, check_owner

DAY_NAMES = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
DAYS = tuple(name[:3] for name in DAY_NAMES)


@dataclass(frozen=True)
class Requirement:
    """The nurses needed for one shift and skill.

    Parameters
    ----------
    shift
        The shift's name.
    skill
        The skill's name.
    minimum
        The nurses that it must have (H2), from Monday to Sunday.
    optimal
        The nurses that it should have (S1), from Monday to Sunday.

    Raises
    ------
    InputError
        If there are not seven days, or a minimum is above its optimal cover.
    """

    shift: str
    skill: str
    minimum: tuple[int, ...]
    optimal: tuple[int, ...]

    def __post_init__(self) -> None:
        checks.name(self.shift, "shift", self)
        checks.name(self.skill, "skill", self)
        checks.freeze(self, "minimum", int)
        checks.freeze(self, "optimal", int)
        if len(self.minimum) != 7 or len(self.optimal) != 7:
            raise InputError(f"{self.shift} {self.skill} needs a requirement for each of 7 days")
        for day, minimum, optimal in zip(DAYS, self.minimum, self.optimal, strict=True):
            if type(minimum) is type(optimal) is int and 0 <= minimum <= optimal <= limits.NURSES:
                continue  # Wording the checks below takes longer than all else here.
            cell = f"{day} {self.shift} {self.skill}"
            checks.count(minimum, f"the minimum of {cell}", high=limits.NURSES)
            checks.count(optimal, f"the optimal cover of {cell}", high=limits.NURSES)
            if minimum > optimal:
                raise InputError(f"{cell}: the minimum {minimum} is above the optimal {optimal}")


@dataclass(frozen=True)
class Request:
    """A nurse's wish not to work (S4).

    Parameters
    ----------
    nurse
        The nurse's name.
    day
        From 0 for Monday to 6.
    shift
        The unwanted shift, or None for the whole day.

    Raises
    ------
    InputError
        If a value is out of range, or of the wrong type.
    """

    nurse: str
    day: int
    shift: str | None = None

    def __post_init__(self) -> None:
        checks.name(self.nurse, "nurse", self)
        checks.count(self.day, "the day", high=6)
        if self.shift is not None:
            checks.name(self.shift, "shift", self)


@dataclass(frozen=True)
class Week:
    """One week's demand and requests.

    Parameters
    ----------
    scenario
        The scenario's name.
    requirements
        One for every shift and skill.
    requests
        The nurses' wishes not to work.

    Raises
    ------
    InputError
        If a requirement is listed twice.
    """

    scenario: str
    requirements: tuple[Requirement, ...]
    requests: tuple[Request, ...] = ()

    def __post_init__(self) -> None:
        checks.name(self.scenario, "scenario", self)
        checks.freeze(self, "requirements", Requirement)
        checks.freeze(self, "requests", Request)
        cells = ((f"{row.shift} / {row.skill}", row) for row in self.requirements)
        checks.unique(cells, "the requirement")


def check_week_fits(week: Week, scenario: Scenario) -> None:
    check_owner(scenario, week.scenario)
    nurses, shifts = by_name(scenario.nurses), by_name(scenario.shifts)
    for row in week.requirements:
        checks.known(row.shift, shifts, "shift", row)
        checks.known(row.skill, scenario.skills, "skill", row)
    listed = {(row.shift, row.skill) for row in week.requirements}
    for shift in shifts:
        for skill in scenario.skills:
            if (shift, skill) not in listed:
                raise InputError(
                    f"the requirement for {shift} {skill} is missing; give zeros for no demand",
                    subject=week.requirements[-1] if week.requirements else None,
                )
    for request in week.requests:
        checks.known(request.nurse, nurses, "nurse", request)
        if request.shift is not None:
            checks.known(request.shift, shifts, "shift", request)
