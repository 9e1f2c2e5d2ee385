"""How one roster differs from another: its changed cells, and what those do to the rules."""

from collections import defaultdict
from collections.abc import Collection, Hashable

from inrc2.planner.evaluation import Breach, plain
from inrc2.planner.model import Grid, WardModel
from inrc2.planner.results import Change
from inrc2.planner.roles import best_roles, entries_of
from inrc2.planner.scored_roster import ScoredRoster
from inrc2.planner.ward_roster import Entries, Entry

_ROUNDING = 1e-6


def changes_between(ward: WardModel, before: Entries, after: Grid) -> tuple[Change, ...]:
    return tuple(
        _change(ward, name, day, old, new)
        for name, row in entries_of(ward, after, best_roles(ward, after)).items()
        for day, (old, new) in enumerate(zip(before[name], row, strict=True))
        if old != new
    )


def _change(ward: WardModel, name: str, day: int, old: Entry, new: Entry) -> Change:
    def among(values: Collection[str], entry: Entry) -> str | None:
        return entry.value if entry.value in values else None

    return Change(
        name,
        day,
        before=among(ward.shifts, old),
        after=among(ward.shifts, new),
        day_off_before=among(ward.days_off, old),
        day_off_after=among(ward.days_off, new),
        skill_before=old.skill or None,
        skill_after=new.skill or None,
    )


class Difference:
    """`after` must have been made from `before` by one call of `edited`."""

    def __init__(self, before: ScoredRoster, after: ScoredRoster) -> None:
        self.edits = before.edits_to(after.entries)
        self.changes = tuple(
            _change(before.ward, name, day, before.entries[name][day], new)
            for (name, day), new in self.edits.items()
        )
        gained, lost = after.gained, after.lost
        self.cost_change = plain(
            round(sum(found.cost for found in gained) - sum(found.cost for found in lost), 2)
        )
        self.worse = _grown(gained, lost)
        self.better = _grown(lost, gained)
        self.hard_change = _hard_amount(gained) - _hard_amount(lost)

    @property
    def blocked_by(self) -> tuple[str, ...]:
        """The hard rules that it breaks anew, or further."""
        return tuple(dict.fromkeys(found.rule for found in self.worse if found.binding))


def _hard_amount(violations: list[Breach]) -> float:
    return sum(violation.amount for violation in violations if violation.binding)


def _subject(violation: Breach) -> Hashable:
    """A person's soft violation that only moves or changes its words is no new one."""
    if violation.person and not violation.binding:
        return violation.rule, violation.person
    return violation.rule, violation.person, violation.days, violation.shift, violation.skill


def _grown(gained: list[Breach], lost: list[Breach]) -> tuple[Breach, ...]:
    """The hard ones first, and then the dearest."""
    growth: dict[Hashable, float] = defaultdict(float)
    for sign, violations in ((1, gained), (-1, lost)):
        for violation in violations:
            growth[_subject(violation)] += sign * (violation.cost or violation.amount)
    grown = [violation for violation in gained if growth[_subject(violation)] > _ROUNDING]
    return tuple(sorted(grown, key=lambda violation: (not violation.binding, -violation.cost)))
