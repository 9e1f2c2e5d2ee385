"""The monthly roster (Nascimento 2022): fewest assignments, plus weighted violations."""

import numpy as np

from inrc2._support.arrays import Ints
from inrc2._support.tables import text_grid
from inrc2.companions.common import ModelResult, gap, plain
from inrc2.companions.month.annealing import annealed_roster
from inrc2.companions.month.exact import best_roster
from inrc2.companions.month.files import generate_month, read_month, write_month
from inrc2.companions.month.model import RULES, Month, cost_of, violations

__all__ = ["RULES", "Month", "generate_month", "read_month", "roster", "write_month"]


def roster(
    month: Month,
    weights: dict[str, float],
    method: str = "exact",
    seed: int = 1,
    seconds: float = 60,
) -> ModelResult:
    best, bound, proven = best_roster(month, weights, seconds)
    works = best if method == "exact" else annealed_roster(month, weights, seed)
    violated = violations(month, works)
    by_rule = {rule: sum(v.amount for v in violated if v.rule == rule) for rule in RULES}
    cost = plain(cost_of(month, weights, works))
    figures = {
        "method": method,
        "cost": cost,
        "assignments": int(works.sum()),
        "violations": by_rule,
    }
    figures |= {
        "optimum" if proven else "lower_bound": plain(bound),
        "gap_percent": gap(cost, bound),
    }
    notes = [f"{v.rule} {RULES[v.rule]}: {v.reason}" for v in violated]
    if not proven:
        notes.append("Time ran out before the optimum was proven; raise --timeout.")
    if violated and (cause := month.shortage()):
        notes.append(f"No roster meets every rule: {cause}.")
    plan: list[list[object]] = [
        [month.names[nurse], month.days[day], month.shifts[shift].label]
        for nurse, day, shift in np.argwhere(works)
    ]
    return ModelResult(
        figures, ["nurse", "day", "shift"], plan, notes, not violated, _grid(month, works)
    )


def _grid(month: Month, works: Ints) -> list[str]:
    letters = np.array([shift.label[0] for shift in month.shifts])
    rows = {
        name: ["".join(letters[day > 0]) or "." for day in row]
        for name, row in zip(month.names, works, strict=True)
    }
    days = [str(int(str(day)[-2:])) for day in month.days]
    legend = ", ".join([*(f"{shift.label[0]} {shift.label}" for shift in month.shifts), ". off"])
    return [*text_grid([days], rows, [day % 7 == 0 for day in range(len(days))]), "", legend]
