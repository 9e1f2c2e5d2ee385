"""One week's demand and requests."""

from dataclasses import dataclass

from inrc2.errors import InputError
from inrc2.official.model import checks, limits
from inrc2.official.model.scenario import Scenario

DAY_NAMES = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
DAYS = tuple(name[:3] for name in DAY_NAMES)


@dataclass(frozen=True)
class Requirement:
    """The nurses needed for one shift and skill, Monday to Sunday."""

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
            cell = f"{day} {self.shift} {self.skill}"
            checks.count(minimum, f"the minimum of {cell}", high=limits.NURSES)
            checks.count(optimal, f"the optimal cover of {cell}", high=limits.NURSES)
            if minimum > optimal:
                raise InputError(f"{cell}: the minimum {minimum} is above the optimal {optimal}")


@dataclass(frozen=True)
class Request:
    """A wish not to work a shift, or with `shift=None` a whole day. Monday is day 0."""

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
    """A requirement for every shift and skill, and the nurses' requests."""

    scenario: str
    requirements: tuple[Requirement, ...]
    requests: tuple[Request, ...] = ()

    def __post_init__(self) -> None:
        checks.name(self.scenario, "scenario", self)
        checks.freeze(self, "requirements", Requirement)
        checks.freeze(self, "requests", Request)
        cells = ((f"{row.shift} / {row.skill}", row) for row in self.requirements)
        checks.unique(cells, "the requirement")

    def _check(self, scenario: Scenario) -> None:
        scenario._check_owner(self.scenario)
        for row in self.requirements:
            checks.known(row.shift, scenario._shift, "shift", row)
            checks.known(row.skill, scenario.skills, "skill", row)
        given = {(row.shift, row.skill) for row in self.requirements}
        for shift in scenario._shift:
            for skill in scenario.skills:
                if (shift, skill) not in given:
                    raise InputError(
                        f"the requirement for {shift} {skill} is missing; give zeros for no demand",
                        subject=self.requirements[-1] if self.requirements else None,
                    )
        for request in self.requests:
            checks.known(request.nurse, scenario._nurse, "nurse", request)
            if request.shift is not None:
                checks.known(request.shift, scenario._shift, "shift", request)
