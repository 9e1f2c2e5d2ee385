"""Who fills which skill. The skill that a person fills on a shift is their *role*."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from inrc2._support.arrays import Floats
from inrc2._support.assignment import cheapest_assignment
from inrc2.planner.model import Grid, Person, Value, WardModel
from inrc2.planner.rules.cell import Wish
from inrc2.planner.rules.cover import ANYONE, Need, Roles, cover_of
from inrc2.planner.ward_roster import Entry, WardRoster, given_skills, roster_of, row_of

# In rising order. A skill is never given up for a minimum, nor a role that was given for a skill.
_HARD_WISH, _HARD_SKILL, _GIVEN = 1e9, 1e10, 1e12
_TIE = 1e-4


def best_roles(ward: WardModel, roster: Grid) -> Roles:
    """Those whose skill the roster gives, or else a pin, keep it."""
    given = given_skills(roster)
    teams: dict[tuple[int, str], dict[str, Entry]] = defaultdict(dict)
    for name, schedule in roster.items():
        for day, shift in enumerate(schedule):
            for met in demand_met(ward, name, day, shift):
                teams[day, met][name] = Entry(shift, given.get((name, day), ""))
    return {
        (name, day, shift): skill
        for (day, shift), team in teams.items()
        for name, skill in team_roles(ward, day, shift, team).items()
    }


def demand_met(ward: WardModel, name: str, day: int, value: Value) -> tuple[str, ...]:
    """The shifts whose demand the person meets with that value."""
    if value not in ward.shifts or ward.people[name].post_on(day).supernumerary:
        return ()
    return ward.derived(cover_of).meets[str(value)]


def team_roles(ward: WardModel, day: int, shift: str, team: Mapping[str, Entry]) -> dict[str, str]:
    """By name. It solves the assignment problem of those present to the skills' places."""
    skills = cover_of(ward).skills
    if skills == (ANYONE,) or all(entry.skill for entry in team.values()):
        return {name: entry.skill for name, entry in team.items()}
    of_people = [ward.derived(_own_costs, name, day, entry) for name, entry in team.items()]
    # [person, skill, nth person in it]
    table = np.array(of_people)[..., None] + ward.derived(_place_costs, day, shift, len(team))
    places = cheapest_assignment(table.reshape(len(team), -1)).tolist()
    return {name: skills[place // len(team)] for name, place in zip(team, places, strict=True)}


def _own_costs(ward: WardModel, name: str, day: int, entry: Entry) -> list[float]:
    """[skill]"""
    cover, person = cover_of(ward), ward.people[name]
    shift, given = entry
    if not given and person.pins.get(day) == shift:
        given = person.pinned_skills.get(day, "")
    if given:
        return [0 if skill == given else _GIVEN for skill in cover.skills]
    held = cover.held(person, day)
    lacking = min(cover.skill_weight, _HARD_SKILL)
    costs = [0 if skill in held else lacking for skill in cover.skills]
    for wish in ward.derived(_role_wishes, person.name).get((day, shift), ()):
        for index, skill in enumerate(cover.skills):
            costs[index] += min(wish.weight, _HARD_WISH) * (skill != wish.skill)
    return costs


def _place_costs(ward: WardModel, day: int, shift: str, people: int) -> Floats:
    """[skill, nth person in it]

    Where it costs the same, rarer skills are filled first, so that a shortage is one of the skill
    that most people could fill. A spare person takes the commoner role.
    """
    cover = cover_of(ward)
    table = []
    for skill, rarity in ward.derived(_rarities).items():
        need = cover.need(day, shift, skill)
        steps = ward.derived(_marginal_costs, need, people)
        ties = np.where(np.arange(people) < need.ideal, -rarity, rarity)
        table.append(steps + _TIE * ties)
    return np.array(table)


def _marginal_costs(ward: WardModel, need: Need, people: int) -> Floats:
    return np.diff([cover_of(ward).cost(need, present) for present in range(people + 1)])


def _rarities(ward: WardModel) -> dict[str, float]:
    cover = cover_of(ward)
    holders = Counter(skill for person in ward.people.values() for skill in cover.held(person))
    holders[ANYONE] += 1  # Commoner even than a skill that everyone has.
    return {skill: 1 - holders[skill] / (len(ward.people) + 1) for skill in cover.skills}


def _role_wishes(ward: WardModel, name: str) -> dict[tuple[int, str | None], list[Wish]]:
    wishes = defaultdict(list)
    for wish in ward.rules_of(name, Wish):
        if wish.skill and wish.weight:
            wishes[wish.day, wish.shift].append(wish)
    return wishes


def skills_filled(ward: WardModel, roster: Grid, roles: Roles, name: str) -> list[str | None]:
    """By day: ANYONE for a role in no one skill, and None where the person fills no demand."""
    return [skill_filled(ward, roles, name, day, shift) for day, shift in enumerate(roster[name])]


def skill_filled(ward: WardModel, roles: Roles, name: str, day: int, value: Value) -> str | None:
    if value not in ward.shifts:
        return None
    meets = ward.derived(cover_of).meets[str(value)]
    only, *others = {roles.get((name, day, met)) for met in meets}
    return ANYONE if others else only


def skills_to_choose_from(ward: WardModel, person: Person, day: int, shift: str) -> list[str]:
    """The person's skills that the shift's demand asks for on that day."""
    cover = cover_of(ward)
    return [
        skill
        for skill in person.post_on(day).skills
        if any(cover.need(day, met, skill).ideal for met in cover.meets[shift])
    ]


def entries_of(ward: WardModel, roster: Grid, roles: Roles) -> dict[str, list[Entry]]:
    """As people are to be told: with the skill only where it does not go without saying."""
    entries = {}
    for name, person in ward.people.items():
        filled = skills_filled(ward, roster, roles, name)
        cells = enumerate(zip(row_of(roster, name), filled, strict=True))
        entries[name] = [
            told_entry(ward, person, day, value, skill) for day, (value, skill) in cells
        ]
    return entries


def told_entry(ward: WardModel, person: Person, day: int, value: Value, skill: str | None) -> Entry:
    if skill and not _goes_without_saying(ward, person, day, str(value), skill):
        return Entry(value, skill)
    return Entry(None if value in ward.leave_values else value)


def _goes_without_saying(ward: WardModel, person: Person, day: int, shift: str, skill: str) -> bool:
    is_held = skill in person.post_on(day).skills
    return is_held and set(skills_to_choose_from(ward, person, day, shift)) <= {skill}


def with_all_skills(ward: WardModel, roster: Grid) -> WardRoster:
    roles = best_roles(ward, roster)
    entries = {
        name: [
            Entry(value, skill or "")
            for value, skill in zip(
                row_of(roster, name), skills_filled(ward, roster, roles, name), strict=True
            )
        ]
        for name in ward.people
    }
    return roster_of(ward, entries)


def named_roles(
    ward: WardModel, person: Person, standing: Sequence[Entry] = ()
) -> Mapping[tuple[int, str], list[str]]:
    """By day and shift: the skills that the person's pins, wishes or `standing` row name."""
    named = [(day, person.pins[day], skill) for day, skill in person.pinned_skills.items()]
    for (day, shift), wishes in ward.derived(_role_wishes, person.name).items():
        named += [(day, shift, wish.skill) for wish in wishes]
    for day, (shift, skill) in enumerate(standing):
        if shift in ward.shifts and shift is not None:
            has_choice = len(skills_to_choose_from(ward, person, day, shift)) > 1
            if (skill or has_choice) and skill in cover_of(ward).held(person, day):
                named.append((day, shift, skill))
    roles = defaultdict(list)
    for day, shift, skill in dict.fromkeys(named):
        roles[day, str(shift)].append(skill)
    return roles
