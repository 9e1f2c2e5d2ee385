"""The rule that shifts have their staff. Each person on a shift fills one skill, their *role*."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from inrc2._support.arrays import Ints
from inrc2.horizon.problem import HARD_COST, Demand
from inrc2.planner.evaluation import Breach
from inrc2.planner.model import Person, Rule, Value, WardModel
from inrc2.planner.rules.base import new_violation, one_day

ANYONE = ""  # In place of a skill.
MINIMUM, IDEAL, MAXIMUM = "Minimum cover", "Ideal cover", "Maximum cover"
EXTRA, SKILLS = "Extra staff", "Skills"

CoverKey = tuple[int, str, str]  # A day, a shift and a skill.
Roles = Mapping[tuple[str, int, str], str]  # By name, day and shift: the skill filled.

_UNWANTED = 4  # Extra staff cost this many times as much where nobody is needed.


class Need(NamedTuple):
    """One place's demand, and the cost of each person off the ideal."""

    minimum: int
    ideal: int
    maximum: int | None
    under: float
    over: float


class Miss(NamedTuple):
    rule: str
    weight: float
    people: int
    wanted: str


@dataclass(frozen=True, kw_only=True)
class Cover(Rule):
    """Its weight is that of a missing minimum."""

    needs: Mapping[CoverKey, Need]
    skills: tuple[str, ...]  # With ANYONE, if some demand is open to all or somebody has no skill.
    maximum_weight: float
    extra_weight: float
    skill_weight: float
    meets: Mapping[str, tuple[str, ...]]  # By shift: those whose demand it meets.
    on_request: frozenset[str]  # Shifts on which nobody is extra.
    # By day: the shifts that demand by the clock can use. That rule tells who is extra on them.
    by_the_clock: frozenset[tuple[int, str]] = frozenset()
    expected: Mapping[CoverKey, float] = field(default_factory=dict)  # For that demand.
    later_minima: Mapping[CoverKey, int] = field(default_factory=dict)  # After the period.

    def held(self, person: Person, day: int | None = None) -> tuple[str, ...]:
        """On that day, or else on any."""
        skills = person.skills if day is None else person.post_on(day).skills
        return (*skills, ANYONE) if ANYONE in self.skills else skills

    def need(self, day: int, shift: str, skill: str) -> Need:
        is_never_extra = shift in self.on_request or (day, shift) in self.by_the_clock
        if need := self.needs.get((day, shift, skill)):
            return need._replace(over=0) if is_never_extra else need
        if shift in self.on_request:
            return Need(0, 0, None, 0, 0)
        maximum = None
        if skill == ANYONE:
            others = (self.needs.get((day, shift, other)) for other in self.skills)
            if any(other and other.maximum is not None for other in others):
                maximum = 0  # Or anyone could slip past their skill's by counting as nobody.
        return Need(0, 0, maximum, 0, 0 if is_never_extra else _UNWANTED * self.extra_weight)

    def evaluate(
        self, ward: WardModel, roles: Roles, only: tuple[int, str] | None = None
    ) -> Iterator[Breach]:
        """With `only`, the roles are those of that one day and shift."""
        present = count_present(roles)
        places = [(*only, skill) for skill in self.skills] if only else self.needs
        for place in sorted({*places, *present}):
            day, shift, skill = place
            has = f"{shift} has {present[place]} {'staff' if skill == ANYONE else skill}"
            for rule, weight, people, wanted in self.misses(self.need(*place), present[place]):
                reason = f"{has}; {wanted}"
                yield new_violation(rule, weight, people, reason, one_day(day), None, shift, skill)
        for (name, day, shift), skill in roles.items():
            if self.skill_weight and skill not in self.held(ward.people[name], day):
                reason = f"fills {skill} without that skill"
                yield new_violation(
                    SKILLS, self.skill_weight, 1, reason, one_day(day), name, shift, skill
                )

    def misses(self, need: Need, present: int) -> list[Miss]:
        """Nobody is counted twice, so an outer limit costs at least what the ideal does."""
        most = present if need.maximum is None else need.maximum
        ideal = f"the ideal is {need.ideal}" if need.ideal else "none is needed"
        below = max(self.weight, need.under)
        above = max(self.maximum_weight, need.over)
        misses = [
            Miss(MINIMUM, below, need.minimum - present, f"the minimum is {need.minimum}"),
            Miss(IDEAL, need.under, need.ideal - max(present, need.minimum), ideal),
            Miss(EXTRA, need.over, min(present, most) - need.ideal, ideal),
            Miss(MAXIMUM, above, present - most, f"the maximum is {most}"),
        ]
        return [miss for miss in misses if miss.people > 0 and miss.weight]

    def cost(self, need: Need, present: int) -> float:
        misses = self.misses(need, present)
        return sum(min(miss.weight, HARD_COST) * miss.people for miss in misses)

    def layers(self, values: Sequence[Value]) -> Ints | None:
        """As the horizon problem's `meets`."""
        is_plain = all(met == (shift,) for shift, met in self.meets.items())
        if is_plain and len(set(values)) == len(values):
            return None
        table = np.zeros((len(values), max(map(len, self.meets.values()))), int)
        for index, value in enumerate(values):
            met = self.meets.get(value or "", ())
            table[index, : len(met)] = list(map(values.index, met))
        return table

    def compile(self, days: int, values: Sequence[Value], skills: Sequence[str]) -> Demand:
        """The terms are the ideal, the minimum and the maximum."""
        shape = 3, days, len(values), len(skills)
        target = np.zeros(shape, int)
        under = np.zeros(shape)
        over = np.zeros(shape)
        below, above = min(self.weight, HARD_COST), min(self.maximum_weight, HARD_COST)
        for day, value, skill in np.ndindex(shape[1:]):
            if values[value] not in self.meets or values.index(values[value]) != value:
                continue
            need = self.need(day, str(values[value]), skills[skill])
            short, extra = min(need.under, HARD_COST), min(need.over, HARD_COST)
            target[:, day, value, skill] = need.ideal, need.minimum, need.maximum or 0
            over[0, day, value, skill] = extra
            if need.ideal:
                under[0, day, value, skill] = short
            if need.minimum:
                under[1, day, value, skill] = max(below - short, 0)
            if need.maximum is not None:
                over[2, day, value, skill] = max(above - extra, 0)
        terms = 3 if over[2].any() else 2
        return Demand(target[:terms], under[:terms], over[:terms])

    def with_extra_days(
        self,
        demand: Demand,
        extra_days: int,
        cost: float,
        values: Sequence[Value],
        skills: Sequence[str],
    ) -> Demand:
        """On those, each person missing from a minimum has this cost, and nothing else has any."""
        padding = (0, 0), (0, extra_days), (0, 0), (0, 0)
        target = np.pad(demand.target, padding)
        under = np.pad(demand.under, padding)
        for (day, shift, skill), minimum in self.later_minima.items():
            if day < target.shape[1] and skill in skills and minimum:
                cell = 0, day, values.index(shift), skills.index(skill)
                target[cell], under[cell] = minimum, cost
        return Demand(target, under, np.pad(demand.over, padding))


def cover_rule(
    ward: WardModel, needs: Mapping[CoverKey, Need], weights: Mapping[str, float]
) -> Cover:
    """`weights` are by the rules' names. Each need has its own for the ideal."""
    later = {place: need.minimum for place, need in needs.items() if place[0] >= ward.days}
    needs = {place: need for place, need in needs.items() if place not in later}
    needed = [skill for _, _, skill in needs]
    posts = [post for person in ward.people.values() for post in person.posts]
    held = [skill for post in posts for skill in post.skills or [ANYONE]]
    demanded = {shift for _, shift, _ in needs}
    meets = {}
    for name, shift in ward.shifts.items():
        itself = [name] if name in demanded or not shift.counts_as else []
        meets[name] = tuple(dict.fromkeys([*itself, *shift.counts_as]))
    return Cover(
        name=MINIMUM,
        weight=weights.get(MINIMUM, 0),
        who=ward.everyone,
        needs=needs,
        skills=tuple(dict.fromkeys(needed + held)),
        maximum_weight=weights.get(MAXIMUM, 0),
        extra_weight=weights.get(EXTRA, 0),
        skill_weight=weights.get(SKILLS, 0),
        meets=meets,
        later_minima=later,
        on_request=frozenset(name for name, shift in ward.shifts.items() if shift.on_request),
    )


def cover_of(ward: WardModel) -> Cover:
    """Every ward has one."""
    return next(rule for rule in ward.rules if isinstance(rule, Cover))


def count_present(roles: Roles) -> Counter[CoverKey]:
    return Counter((day, shift, skill) for (_, day, shift), skill in roles.items())
