"""The planted roster, whose cover becomes the minima. So the minima can be met."""

import random
from collections import Counter
from itertools import product
from math import ceil

from inrc2.official.generator.demand import DemandCell, DemandPattern
from inrc2.official.model import Assignment, Scenario, checks
from inrc2.official.model.scenario import by_name

_OPTIONAL_DEMAND = 0.3  # The part of the optimal cover above the minimum.
_SCARCE_DEMAND = 0.8  # Of a scarce skill's holders. The later shifts need some of the others.

Bookings = dict[tuple[str, int], Assignment]  # By nurse and day. They hold in every week.


def book_scarce_skills(scenario: Scenario, pattern: DemandPattern, rng: random.Random) -> Bookings:
    """Puts most holders of each scarce skill on that day's earlier shifts, as a clinic would."""
    earlier_shifts = scenario.shifts[: ceil(len(scenario.shifts) / 2)]
    bookings: Bookings = {}
    usual_shift: dict[str, str] = {}  # One for each nurse, so that two bookings keep H3.
    for skill, day in pattern.scarce:
        checks.known(skill, scenario.skills, "skill", None)
        holders = [nurse.name for nurse in scenario.nurses if skill in nurse.skills]
        for name in rng.sample(holders, ceil(_SCARCE_DEMAND * len(holders))):
            shift = usual_shift.setdefault(name, rng.choice(earlier_shifts).name)
            bookings.setdefault((name, day), Assignment(name, day, shift, skill))
    return bookings


def may_follow(scenario: Scenario, before: str | None, after: Assignment | None) -> bool:
    """Whether H3 allows this assignment on the day after that shift. None is a day off."""
    if before is None or after is None:
        return True
    return after.shift not in by_name(scenario.shifts)[before].forbidden_next


def plant_week(
    scenario: Scenario,
    optimal: dict[DemandCell, int],
    last_sunday: dict[str, str | None],
    bookings: Bookings,
    cyclic: bool,
    rng: random.Random,
) -> list[Assignment]:
    """Draws each cell's minimum, and staffs what it can. A `cyclic` week can follow itself."""
    barred_after = {shift.name: shift.forbidden_next for shift in scenario.shifts}
    holders = {
        skill: [nurse.name for nurse in scenario.nurses if skill in nurse.skills]
        for skill in scenario.skills
    }
    booked_cover = Counter((row.day, row.shift, row.skill) for row in bookings.values())
    planted = dict(bookings)

    def is_free(name: str, day: int, shift: str) -> bool:
        if (name, day) in planted:
            return False
        if day == 0 and (before := last_sunday[name]) and shift in barred_after[before]:
            return False
        yesterday = planted.get((name, (day - 1) % 7 if cyclic else day - 1))
        if yesterday and shift in barred_after[yesterday.shift]:
            return False
        tomorrow = (planted if cyclic else bookings).get((name, (day + 1) % 7))
        return tomorrow is None or tomorrow.shift not in barred_after[shift]

    for day, shift, skill in product(range(7), barred_after, scenario.skills):
        minimum = sum(rng.random() > _OPTIONAL_DEMAND for _ in range(optimal[day, shift, skill]))
        wanted = max(minimum - booked_cover[day, shift, skill], 0)
        free = [name for name in holders[skill] if is_free(name, day, shift)]
        for name in rng.sample(free, min(wanted, len(free))):
            planted[name, day] = Assignment(name, day, shift, skill)
    return list(planted.values())
