"""Closes the ways round a Maximum in Demand.

A Maximum is on a role. Someone who can fill no other role that the shift asks for counts towards it
too, even if they are put down as anyone, or under a skill that is not wanted there.
"""

from collections import defaultdict
from collections.abc import Iterator

from inrc2.horizon.problem import HARD_COST
from inrc2.planner.model import WardModel
from inrc2.planner.rules.cover import ANYONE, MAXIMUM, Need, cover_of
from inrc2.planner.rules.presence import Headcount, Occasion
from inrc2.planner.words import either


def maximum_rules(ward: WardModel) -> Iterator[Headcount]:
    cover = cover_of(ward)
    asked: dict[tuple[int, str], dict[str, Need]] = defaultdict(dict)
    for (day, shift, skill), need in cover.needs.items():
        asked[day, shift][skill] = need
    changing = [person for person in ward.people.values() if person.several_posts]
    days_by_demand = defaultdict(list)
    for (day, shift), needs in sorted(asked.items()):
        maxima = tuple(sorted((skill, need.maximum) for skill, need in needs.items()))
        posts = tuple(person.post_on(day).since for person in changing)
        days_by_demand[shift, maxima, posts].append(day)
    for (shift, maxima, _), days in days_by_demand.items():
        values = frozenset(worked for worked, met in cover.meets.items() if shift in met)
        occasions = tuple(Occasion(day, values, f"on {shift}") for day in days)
        for roles, who, most in _capped_groups(ward, dict(maxima), days[0]):
            yield Headcount(
                name=MAXIMUM,
                weight=cover.maximum_weight,
                who=who,
                occasions=occasions,
                hard_cost=HARD_COST,
                group=either([role or "the staff" for role in sorted(roles)]),
                high=most,
            )


def _capped_groups(
    ward: WardModel, maxima: dict[str, int | None], day: int
) -> Iterator[tuple[frozenset[str], frozenset[str], int]]:
    """Roles that all have a Maximum, the people who have no other, and the sum of those maxima."""
    posts = {name: person.post_on(day) for name, person in ward.people.items()}
    roles = {
        name: frozenset(maxima.keys() & post.skills or maxima.keys() & {ANYONE})
        for name, post in posts.items()
        if not post.supernumerary
    }
    capped = {
        possible
        for possible in roles.values()
        if possible and all(maxima[role] is not None for role in possible)
    }
    for group in sorted(capped, key=sorted):
        who = frozenset(name for name in roles if roles[name] and roles[name] <= group)
        open_to_anyone = ANYONE in maxima and ANYONE not in group
        # Without a way round, the roles' own maxima already count these people.
        if open_to_anyone or any(set(posts[name].skills) - maxima.keys() for name in who):
            yield group, who, sum(maxima[role] or 0 for role in group)
