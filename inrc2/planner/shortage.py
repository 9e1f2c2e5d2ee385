"""Says why a shift is below its minimum, in terms of the people who could have worked it."""

from collections import defaultdict
from dataclasses import replace

from inrc2.planner.model import ANYONE, Grid, Person, Ward, counted
from inrc2.planner.rules import Rule
from inrc2.planner.scorer import person_breaches
from inrc2.planner.targets import Targets, targets_of
from inrc2.planner.verdict import Breach, Verdict

_MOST_TRIALS = 3000  # Of giving one person one shift.
_MOST_NAMES = 4


def with_reasons(ward: Ward, roster: Grid, verdict: Verdict) -> Verdict:
    if verdict.feasible:
        return verdict
    targets, trials, explained = targets_of(ward), 0, []
    for one in verdict.breaches:
        if one.binding and one.rule == Rule.MINIMUM_COVER and trials < _MOST_TRIALS:
            holders = [person for person in ward._people if one.skill in ward._held(person)]
            trials += len(holders) * (1 + ward.days // 40)
            one = replace(one, reason=f"{one.reason}. {_why(ward, roster, targets, one, holders)}")
        explained.append(one)
    return Verdict(tuple(explained))


def _why(
    ward: Ward, roster: Grid, targets: dict[str, Targets], gap: Breach, holders: list[Person]
) -> str:
    if not holders:
        return f"Nobody has the skill {gap.skill}"
    groups = defaultdict(list)
    for person in holders:
        groups[
            _obstacle(ward, person, targets[person.name], list(roster[person.name]), gap)
        ].append(person.name)
    who = counted(len(holders), "person", "people") + (
        "" if gap.skill == ANYONE else " with that skill"
    )
    parts = [f"{obstacle}: {_named(names)}" for obstacle, names in sorted(groups.items())]
    return f"Of the {who}, {'; '.join(parts)}"


def _obstacle(
    ward: Ward, person: Person, targets: Targets, row: list[str | None], gap: Breach
) -> str:
    day = gap.days.start
    if day in person.leave:
        return "on leave"
    if row[day]:
        return "working that day"
    if day in person.pins:
        return "pinned to Off"

    def binding() -> dict[str, float]:
        broken: dict[str, float] = defaultdict(float)
        for one in person_breaches(ward, person, targets, row):
            broken[one.rule] += one.amount * one.binding
        return broken

    before = binding()
    row[day] = gap.shift
    worse = [rule for rule, amount in binding().items() if amount > before[rule]]
    return f"held back by {worse[0]}" if worse else "free"


def _named(names: list[str]) -> str:
    more = len(names) - _MOST_NAMES
    return ", ".join(names) if more < 2 else f"{', '.join(names[:_MOST_NAMES])} and {more} more"
