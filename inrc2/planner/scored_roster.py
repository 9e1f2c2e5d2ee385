"""A roster with its violations, which evaluates again only what an edit can touch.

It runs the reference scorer's own code for each rule, and so gives the same violations.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain

from inrc2.planner.days import PersonDays
from inrc2.planner.evaluation import Breach, Verdict
from inrc2.planner.model import Grid, WardModel
from inrc2.planner.roles import (
    best_roles,
    demand_met,
    entries_of,
    skill_filled,
    team_roles,
    told_entry,
)
from inrc2.planner.rules.cover import Roles, cover_of
from inrc2.planner.rules.presence import group_rules
from inrc2.planner.scorer import check_grid, days_of, person_violations, verdict_of
from inrc2.planner.ward_roster import Entries, Entry, WardRoster, roster_of

Edits = Mapping[tuple[str, int], Entry]  # By name and day.
_Team = tuple[int, str]  # A day, and the shift whose demand its people meet.


@dataclass(frozen=True, eq=False)
class ScoredRoster:
    """It never changes. `edited` makes another, which shares all that is the same."""

    ward: WardModel
    entries: Entries  # With a skill wherever the person could have filled several.
    everyone: Mapping[str, PersonDays]
    _roles: Mapping[_Team, Roles]
    _of_teams: Mapping[_Team, list[Breach]]
    _of_people: Mapping[str, list[Breach]]
    _of_groups: Counter[Breach]
    # The violations that the last edit brought, and those that it ended.
    gained: list[Breach] = field(default_factory=list)
    lost: list[Breach] = field(default_factory=list)

    @classmethod
    def of(cls, ward: WardModel, roster: Grid) -> "ScoredRoster":
        check_grid(ward, roster)
        entries = entries_of(ward, roster, best_roles(ward, roster))
        roster = roster_of(ward, entries)
        roles = best_roles(ward, roster)
        everyone = days_of(ward, roster, roles)
        by_team: dict[_Team, dict[tuple[str, int, str], str]] = {
            (day, shift): {} for day in range(ward.days) for shift in ward.shifts
        }
        for (name, day, shift), skill in roles.items():
            by_team[day, shift][name, day, shift] = skill
        cover = cover_of(ward)
        of_teams = {team: list(cover.evaluate(ward, own, team)) for team, own in by_team.items()}
        of_people = {name: person_violations(days) for name, days in everyone.items()}
        of_groups = Counter(chain(*(rule.evaluate(everyone) for rule in group_rules(ward))))
        return cls(ward, entries, everyone, by_team, of_teams, of_people, of_groups)

    @cached_property
    def roster(self) -> WardRoster:
        return roster_of(self.ward, self.entries)

    @cached_property
    def roles(self) -> Roles:
        return {place: skill for team in self._roles.values() for place, skill in team.items()}

    @cached_property
    def verdict(self) -> Verdict:
        parts = *self._of_teams.values(), *self._of_people.values(), self._of_groups.elements()
        return verdict_of(self.ward, list(chain(*parts)))

    def violations_of(self, name: str) -> list[Breach]:
        """Those that depend on the person's row alone."""
        return self._of_people[name]

    def edits_to(self, entries: Entries) -> dict[tuple[str, int], Entry]:
        return {
            (name, day): new
            for name, row in entries.items()
            if row is not self.entries[name]
            for day, (old, new) in enumerate(zip(self.entries[name], row, strict=True))
            if old != new
        }

    def edited(self, edits: Edits) -> "ScoredRoster":
        """A shift without a skill gets the cheapest one. All others keep theirs."""
        ward = self.ward
        teams = dict.fromkeys(
            (day, shift)
            for (name, day), entry in edits.items()
            for value in (entry.value, self.entries[name][day].value)
            for shift in demand_met(ward, name, day, value)
        )
        entries, roles = self._with_roles(edits, teams)
        if (told := _with_skills(ward, edits, roles)) != edits:
            entries, roles = self._with_roles(told, teams)

        days_changed: dict[str, set[int]] = defaultdict(set)
        for name, day in edits:
            days_changed[name].add(day)
        for team in teams:
            for (name, day, _), _skill in roles[team].items() - self._roles[team].items():
                days_changed[name].add(day)
        changed = {
            name: self._days_with(name, days, entries, roles) for name, days in days_changed.items()
        }

        cover = ward.derived(cover_of)
        of_teams = {team: list(cover.evaluate(ward, roles[team], team)) for team in teams}
        of_people = {name: person_violations(days) for name, days in changed.items()}
        everyone = {**self.everyone, **changed}
        groups_before, groups_after = self._group_changes(everyone, days_changed)
        before = Counter(chain(*map(self._of_teams.__getitem__, teams), groups_before))
        before.update(chain(*map(self.violations_of, changed)))
        after = Counter(chain(*of_teams.values(), *of_people.values(), groups_after))
        return ScoredRoster(
            ward,
            entries,
            everyone,
            roles,
            {**self._of_teams, **of_teams},
            {**self._of_people, **of_people},
            self._of_groups + Counter(groups_after) - Counter(groups_before),
            gained=list((after - before).elements()),
            lost=list((before - after).elements()),
        )

    def _with_roles(
        self, edits: Edits, teams: Iterable[_Team]
    ) -> tuple[Entries, Mapping[_Team, Roles]]:
        ward = self.ward
        rows = {name: list(self.entries[name]) for name, _ in edits}
        for (name, day), entry in edits.items():
            rows[name][day] = entry
        entries = {**self.entries, **rows}
        roles = dict(self._roles)
        place_of = ward.derived(_places)
        for day, shift in teams:
            stayed = {name for name, _, _ in self._roles[day, shift] if name not in rows}
            came = {
                name for name in rows if shift in demand_met(ward, name, day, rows[name][day].value)
            }
            team = {
                name: entries[name][day] for name in sorted(stayed | came, key=place_of.__getitem__)
            }
            skills = team_roles(ward, day, shift, team)
            roles[day, shift] = {(name, day, shift): skill for name, skill in skills.items()}
        return entries, roles

    def _days_with(
        self, name: str, days: Iterable[int], entries: Entries, roles: Mapping[_Team, Roles]
    ) -> PersonDays:
        old = self.everyone[name]
        row, skills = list(old.row), list(old.skills)
        for day in days:
            row[day] = value = entries[name][day].value
            skills[day] = _skill_in(self.ward, roles, name, day, entries[name][day])
            if value not in self.ward.shifts and old.person.is_away(day):
                row[day] = None
        return PersonDays(self.ward, old.person, row, skills)

    def _group_changes(
        self, everyone: Mapping[str, PersonDays], days_changed: Mapping[str, set[int]]
    ) -> tuple[list[Breach], list[Breach]]:
        """Before and after, of the rules on groups that the changed days bear on."""
        before: list[Breach] = []
        after: list[Breach] = []
        for rule in self.ward.derived(group_rules):
            days = set().union(*(days_changed[name] for name in rule.joins & days_changed.keys()))
            if days:
                before += rule.evaluate(self.everyone, days)
                after += rule.evaluate(everyone, days)
        return before, after


def _places(ward: WardModel) -> dict[str, int]:
    return {name: place for place, name in enumerate(ward.people)}


def _skill_in(
    ward: WardModel, roles: Mapping[_Team, Roles], name: str, day: int, entry: Entry
) -> str | None:
    shifts = demand_met(ward, name, day, entry.value)
    own = {(name, day, shift): roles[day, shift][name, day, shift] for shift in shifts}
    return skill_filled(ward, own, name, day, entry.value)


def _with_skills(ward: WardModel, edits: Edits, roles: Mapping[_Team, Roles]) -> Edits:
    told = {}
    for (name, day), entry in edits.items():
        skill = _skill_in(ward, roles, name, day, entry)
        told[name, day] = told_entry(ward, ward.people[name], day, entry.value, skill)
    return told
