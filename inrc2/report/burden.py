"""How evenly the burden is shared: each person's distance from their target or fair share."""

from collections.abc import Callable
from dataclasses import dataclass

from inrc2.report.view import PersonRow, View

_REACH = 3  # Bins on either side of the middle one. The outermost take all beyond them.


@dataclass(frozen=True)
class Burden:
    title: str
    labels: list[str]
    bins: list[list[str]]  # Names.
    summary: str


def burdens(view: View) -> list[Burden]:
    step = max(round(min(shift.minutes for shift in view.ward.shifts.values()) / 60), 1)

    def hours(row: PersonRow) -> float | None:
        if row.targets.minutes is not None:
            return (row.totals.minutes - row.targets.minutes) / 60
        return None

    def shifts(row: PersonRow) -> float | None:
        count = row.person.past.shifts + row.totals.shifts
        (low, high) = row.targets.shift_limits
        if low is None and high is None:
            return None
        return count - min(max(count, low or 0), count if high is None else high)

    def nights(row: PersonRow) -> float | None:
        return None if row.targets.nights is None else row.totals.nights - row.targets.nights

    def weekends(row: PersonRow) -> float | None:
        return None if row.targets.weekends is None else row.totals.weekends - row.targets.weekends

    candidates = [
        _burden(view, "Hours against target", hours, step),
        _burden(view, "Shifts outside the contract", shifts, 1),
        _burden(view, "Nights against a fair share", nights, 1),
        _burden(view, "Weekends against a fair share", weekends, 1),
    ]
    return [burden for burden in candidates if burden]


def _burden(
    view: View, title: str, excess: Callable[[PersonRow], float | None], step: int
) -> Burden | None:
    known = {row.name: amount for row in view.rows if (amount := excess(row)) is not None}
    if not known:
        return None
    bins: list[list[str]] = [[] for _ in range(2 * _REACH + 1)]
    for name, amount in known.items():
        bins[_REACH + min(max(round(amount / step), -_REACH), _REACH)].append(name)
    labels = [f"{n * step:+}".replace("-", "−") if n else "0" for n in range(-_REACH, _REACH + 1)]
    labels[0], labels[-1] = f"≤{labels[0]}", f"≥{labels[-1]}"
    most, least = (pick(known, key=known.__getitem__) for pick in (max, min))
    ends = [
        f"{name} ({round(known[name], 1):+g})".replace("(-", "(−").replace("(+0)", "(0)")
        for name in (most, least)
    ]
    evaluation = (
        "All alike" if known[most] == known[least] else f"Most: {ends[0]}. Least: {ends[1]}"
    )
    return Burden(title, labels, bins, evaluation)
