"""Random instances that resemble the official ones, and are feasible by construction."""

import random
from collections import Counter
from itertools import product

from inrc2.errors import InputError
from inrc2.official.generator.demand import DemandCell, DemandPattern, draw_optimal_cover
from inrc2.official.generator.planting import book_scarce_skills, may_follow, plant_week
from inrc2.official.generator.staff import draw_past, draw_scenario
from inrc2.official.model import (
    Assignment,
    History,
    Instance,
    NurseHistory,
    Request,
    Requirement,
    Roster,
    Scenario,
    Week,
    checks,
    limits,
)
from inrc2.official.model.scenario import by_name

__all__ = ["DemandPattern", "generate"]


def generate(
    nurses: int = 30,
    weeks: int = 4,
    shifts: int = 4,
    skills: int = 4,
    tightness: float = 1.0,
    seed: int = 1,
    pattern: DemandPattern | None = None,
) -> tuple[Instance, list[Roster]]:
    """An instance, and rosters that prove it feasible.

    At `tightness` 1, the optimal cover takes all the assignments that the contracts allow. The
    demand for scarce skills comes on top of that.
    """
    for value, what, most in (
        (nurses, "nurses", limits.NURSES),
        (weeks, "weeks", limits.WEEKS),
        (shifts, "shifts", limits.SHIFTS),
        (skills, "skills", limits.SKILLS),
    ):
        checks.count(value, f"the number of {what}", low=1, high=most)
    if not 0 <= tightness <= 3:
        raise InputError(f"the tightness is {tightness}, but must lie between 0 and 3")
    pattern = pattern or DemandPattern()
    rng = random.Random(seed)
    scenario = draw_scenario(nurses, weeks, shifts, skills, rng)
    pattern.check(scenario)
    bookings = book_scarce_skills(scenario, pattern, rng)

    pasts = []
    for nurse in scenario.nurses:
        past = draw_past(scenario, nurse, rng)
        if not may_follow(scenario, past.last_shift, bookings.get((nurse.name, 0))):
            past = NurseHistory(nurse.name, 0, 0, None, 0, 0, 1)
        pasts.append(past)

    last_sunday = {past.nurse: past.last_shift for past in pasts}
    week_data, rosters = [], []
    for number in range(weeks):
        if number == 0 or not pattern.repeat:
            this_tightness = tightness * pattern.level(number, weeks)
            optimal = draw_optimal_cover(scenario, this_tightness, pattern.weekdays, rng)
            planted = plant_week(scenario, optimal, last_sunday, bookings, pattern.repeat, rng)
        rosters.append(Roster(scenario.name, number, tuple(planted)))
        requirements = _requirements(scenario, planted, optimal)
        week_data.append(Week(scenario.name, requirements, _draw_requests(scenario, rng)))
        last_sunday = dict.fromkeys(last_sunday)
        last_sunday |= {row.nurse: row.shift for row in planted if row.day == 6}
    return Instance(scenario, History(scenario.name, 0, tuple(pasts)), tuple(week_data)), rosters


def _requirements(
    scenario: Scenario, planted: list[Assignment], optimal: dict[DemandCell, int]
) -> tuple[Requirement, ...]:
    minimum = Counter((row.day, row.shift, row.skill) for row in planted)
    requirements = []
    for shift, skill in product(by_name(scenario.shifts), scenario.skills):
        cells = [(day, shift, skill) for day in range(7)]
        minima = tuple(minimum[cell] for cell in cells)
        optima = tuple(max(optimal[cell], minimum[cell]) for cell in cells)
        requirements.append(Requirement(shift, skill, minima, optima))
    return tuple(requirements)


def _draw_requests(scenario: Scenario, rng: random.Random) -> tuple[Request, ...]:
    rate = rng.uniform(0.02, 0.12)
    return tuple(
        Request(nurse.name, day, None if rng.random() < 0.6 else rng.choice(scenario.shifts).name)
        for nurse, day in product(scenario.nurses, range(7))
        if rng.random() < rate
    )
