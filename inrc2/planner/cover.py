"""The scorer's half that counts people on shifts, and gives each the best skill."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

import numpy as np

from inrc2.planner.model import ANYONE, Grid, Need, Ward
from inrc2.planner.rules import MUST, Rule
from inrc2.planner.verdict import Breach, breach

Skills = Mapping[tuple[str, int], str]  # By (name, day): the skill that a person fills.

_BINDING = 1e7


def best_skills(ward: Ward, roster: Grid) -> Skills:
    """On each shift, the cheapest assignment of those present to places."""
    from scipy.optimize import linear_sum_assignment

    def cost(need: Need, present: int) -> float:
        parts = _parts(ward, need, present)
        return sum(min(weight, _BINDING) * max(amount, 0) for _, weight, amount, _ in parts)

    teams, chosen = defaultdict(list), {}
    for name, row in roster.items():
        for day, shift in enumerate(row):
            if shift:
                teams[day, shift].append(ward._person[name])
    # A binding skill is never given up for a binding minimum.
    lacking = ward._weight(Rule.SKILLS) if ward._weight(Rule.SKILLS) != MUST else 1e4 * _BINDING
    for (day, shift), team in teams.items():
        needs = [ward._need(day, shift, skill) for skill in ward._skills]
        rises = [np.diff([cost(need, n) for n in range(len(team) + 1)]) for need in needs]
        lacks = [[skill not in ward._held(person) for skill in ward._skills] for person in team]
        table = (lacking * np.array(lacks))[..., None] + rises
        for person, place in zip(
            team, linear_sum_assignment(table.reshape(len(team), -1))[1], strict=True
        ):
            chosen[person.name, day] = ward._skills[place // len(team)]
    return chosen


def count_cover(roster: Grid, skills: Skills) -> Counter[tuple[int, str, str]]:
    return Counter((day, str(roster[name][day]), skill) for (name, day), skill in skills.items())


def cover_breaches(ward: Ward, roster: Grid, skills: Skills) -> Iterator[Breach]:
    cover = count_cover(roster, skills)
    for day, shift, skill in sorted({*ward._needs, *cover}):
        present, days = cover[day, shift, skill], range(day, day + 1)
        has = f"{shift} has {present} {'staff' if skill == ANYONE else skill}"
        for rule, weight, amount, wanted in _parts(ward, ward._need(day, shift, skill), present):
            yield from breach(rule, weight, amount, f"{has}; {wanted}", days, None, shift, skill)
    for (name, day), skill in skills.items():
        if skill not in ward._held(ward._person[name]):
            reason, days = f"fills {skill} without that skill", range(day, day + 1)
            yield from breach(
                Rule.SKILLS,
                ward._weight(Rule.SKILLS),
                1,
                reason,
                days,
                name,
                roster[name][day],
                skill,
            )


def _parts(ward: Ward, need: Need, present: int) -> list[tuple[Rule, float, int, str]]:
    """Nobody is counted twice, so an outer limit costs at least what the ideal does."""
    most = present if need.maximum is None else need.maximum
    ideal = f"the ideal is {need.ideal}" if need.ideal else "none is needed"
    below, above = ward._weight(Rule.MINIMUM_COVER), ward._weight(Rule.MAXIMUM_COVER)
    return [
        (
            Rule.MINIMUM_COVER,
            max(below, need.under),
            need.minimum - present,
            f"the minimum is {need.minimum}",
        ),
        (Rule.IDEAL_COVER, need.under, need.ideal - max(present, need.minimum), ideal),
        (Rule.EXTRA_STAFF, need.over, min(present, most) - need.ideal, ideal),
        (Rule.MAXIMUM_COVER, max(above, need.over), present - most, f"the maximum is {most}"),
    ]
