"""A random scenario, and the nurses' history."""

import random

from inrc2.official.model import Contract, Nurse, NurseHistory, Range, Scenario, ShiftType
from inrc2.official.model.scenario import by_name

_SHIFT_NAMES = {1: ["Day"], 2: ["Day", "Night"], 3: ["Early", "Late", "Night"]}
_SHIFT_NAMES[4] = ["Early", "Day", "Late", "Night"]
_SKILL_NAMES = ["Lead", "Registered", "Aide", "Student"]
# Name, assignments a week, working run, run of days off, share of the weekends.
_CONTRACTS = (
    ("Full", (3.75, 5.25), Range(3, 5), Range(2, 3), 0.5),
    ("Part", (2.25, 3.75), Range(3, 5), Range(2, 5), 0.5),
    ("Half", (1.5, 2.75), Range(2, 4), Range(3, 5), 0.25),
)


def draw_scenario(
    nurses: int, weeks: int, shifts: int, skills: int, rng: random.Random
) -> Scenario:
    names = _SHIFT_NAMES.get(shifts) or [f"Shift{i + 1}" for i in range(shifts)]
    # Shifts rotate forward only, and nights come in longer runs.
    shift_types = tuple(
        ShiftType(name, Range(3 if 0 < i == shifts - 1 else 2, 5), tuple(names[:i]))
        for i, name in enumerate(names)
    )
    contracts = tuple(
        Contract(
            name,
            Range(*(round(n * weeks) for n in per_week)),
            work,
            rest,
            round(share * weeks),
            True,
        )
        for name, per_week, work, rest, share in _CONTRACTS
    )
    ladder = _SKILL_NAMES[:skills] if skills <= 4 else [f"Skill{i + 1}" for i in range(skills)]
    # A nurse can also stand in a rank or two lower. Of four or more skills, the last is apart.
    qualified = ladder[:-1] if skills >= 4 else ladder
    ranks = [0] + [rank for rank in range(1, len(qualified)) for _ in (0, 1)]
    if skills >= 4:
        ranks.append(skills - 1)
    staff = []
    for i in range(nurses):
        rank = ranks[i * len(ranks) // nurses]
        held = qualified[rank : rank + rng.choice((2, 2, 3))] or [ladder[rank]]
        contract = contracts[(0, 1, 0, 2, 1)[i % 5]].name
        staff.append(Nurse(f"N{i + 1:0{len(str(nurses))}}", contract, tuple(held)))
    return Scenario(
        f"g{nurses:03}w{weeks}", weeks, tuple(ladder), shift_types, contracts, tuple(staff)
    )


def draw_past(scenario: Scenario, nurse: Nurse, rng: random.Random) -> NurseHistory:
    contract = by_name(scenario.contracts)[nurse.contract]
    if rng.random() < 0.55:
        return NurseHistory(nurse.name, 0, 0, None, 0, 0, rng.randint(1, contract.rest_run.maximum))
    worked = rng.randint(1, contract.work_run.maximum)
    shift = rng.choice(scenario.shifts).name
    return NurseHistory(nurse.name, 0, 0, shift, rng.choice((worked, min(worked, 2))), worked, 0)
