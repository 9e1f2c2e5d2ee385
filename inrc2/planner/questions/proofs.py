"""Two proofs that no roster can grant a wish. `refusing` has the values that refuse it, by day."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from inrc2._support.assignment import cheapest_assignment
from inrc2.horizon.problem import HARD_COST
from inrc2.horizon.relaxation import Relaxation
from inrc2.planner.compiling.part import EngineSettings, Part, parts_of
from inrc2.planner.model import MUST, Person, Values, WardModel
from inrc2.planner.rules.base import PersonalRule
from inrc2.planner.rules.cell import Wish
from inrc2.planner.rules.cover import Cover, cover_of
from inrc2.planner.rules.share import FairRefusals, FairShare, HoursTarget
from inrc2.planner.scored_roster import ScoredRoster
from inrc2.planner.ward_roster import Entry

_PROOF_WORK = 1e8  # For the automaton of one person.


def breaks_own_rules(
    scored: ScoredRoster, name: str, refusing: dict[int, Values], granting: Sequence[Entry]
) -> bool:
    """Whether every schedule that grants the wish does, by an exact shortest path.

    `granting` is one such schedule.
    """
    ward, who = scored.ward, frozenset({name})
    # The engine gives a paid day off only where it is called for, so it misses some schedules.
    has_paid_days_off = any(kind.minutes and not kind.is_leave for kind in ward.days_off.values())
    if has_paid_days_off or any(violation.binding for violation in scored.violations_of(name)):
        return False
    rules = [replace(rule, who=who) for rule in ward.rules_of(name, PersonalRule) if _counts(rule)]
    no_demand = replace(cover_of(ward), needs={}, who=who)
    alone = replace(ward, people={name: ward.people[name]}, rules=(no_demand, *rules))
    (part,) = parts_of(alone, EngineSettings(optional_work=_PROOF_WORK), {name: granting})
    return _least_cost(part, refusing) >= HARD_COST


def _counts(rule: PersonalRule) -> bool:
    """A wish can allow a shift. A share depends on others, and without it the proof is weaker."""
    is_share = isinstance(rule, FairShare | FairRefusals | HoursTarget)
    return isinstance(rule, Wish) or (rule.weight == MUST and not is_share)


def _least_cost(part: Part, refusing: dict[int, Values]) -> float:
    costs = part.problem.members[0].cost.copy()
    for day, values in refusing.items():
        costs[day, [value in values for value in part.values]] += HARD_COST
    return Relaxation(part.problem).least_cost(0, costs)


def days_short_of_staff(ward: WardModel, name: str, refusing: dict[int, Values]) -> Iterator[int]:
    """Those on which the people who could work are fewer than the minima, once the wish holds."""
    cover = cover_of(ward)
    has_doubles = any(met != (shift,) for shift, met in cover.meets.items())
    if cover.weight != MUST or cover.skill_weight != MUST or has_doubles:
        return
    for day, refused in refusing.items():
        shifts_of = {
            other: _shifts_open(ward, person, day) for other, person in ward.people.items()
        }
        shifts_of[name] -= refused
        if _is_short(ward, cover, day, shifts_of):
            yield day


def _shifts_open(ward: WardModel, person: Person, day: int) -> Values:
    if person.is_away(day):
        return frozenset()
    if day in person.pins:
        return ward.work & {person.pins[day]}
    return ward.work


def _is_short(ward: WardModel, cover: Cover, day: int, shifts_of: dict[str, Values]) -> bool:
    """Whether no assignment of the people fills all the day's minima."""
    places = [
        (shift, skill)
        for shift in ward.shifts
        for skill in cover.skills
        for _ in range(cover.need(day, shift, skill).minimum)
    ]
    if len(places) > len(shifts_of):
        return True
    is_unable = [
        [
            shift not in shifts or skill not in cover.held(ward.people[name], day)
            for name, shifts in shifts_of.items()
        ]
        for shift, skill in places
    ]
    costs = np.array(is_unable, float).reshape(len(places), len(shifts_of))
    return bool(costs[np.arange(len(places)), cheapest_assignment(costs)].any())
