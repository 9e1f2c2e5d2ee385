"""A scored run, arranged for the page and the workbook. Weeks are numbered from 1 for people."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import cycle
from typing import Any

from inrc2.experiments.runs import RunRecord
from inrc2.official.model import DAYS, Assignment, Contract, Instance, Nurse, Roster
from inrc2.official.scoring import Violation, score
from inrc2.official.scoring.rules import HARD_RULES, SOFT_RULES
from inrc2.official.scoring.timeline import timelines, working_weekends

# Light tints of the Okabe-Ito colours. Letters carry the same information.
_TINTS = ("#fbe7a1", "#bfe5d3", "#bcdcf5", "#c9bfe3", "#f6c9a8", "#e9c3d9", "#d5dfa9", "#cfd4da")


@dataclass(frozen=True)
class Day:
    assignments: list[Assignment]
    marks: list[Violation]  # Each violation is marked once, on its last day.
    involved: list[Violation]  # Every violation that spans this day.
    requested: bool


@dataclass(frozen=True)
class NurseView:
    nurse: Nurse
    contract: Contract
    days: list[Day]
    assignments: int
    weekends: int
    requests: int
    granted: int
    marks: dict[str, Violation]  # S6 and S7.
    cost: int


@dataclass(frozen=True)
class CoverCell:
    present: int
    minimum: int
    optimal: int
    marks: list[Violation]


def abbreviations(names: Sequence[str], length: int) -> dict[str, str]:
    """The shortest prefixes that tell the names apart, or else a letter and a number."""
    for size in range(length, 4):
        if len({name[:size] for name in names}) == len(names):
            return {name: name[:size] for name in names}
    return {name: f"{name[0]}{number}" for number, name in enumerate(names, 1)}


class RunView:
    def __init__(
        self,
        title: str,
        instance: Instance,
        rosters: list[Roster],
        record: RunRecord | None = None,
        logs: Sequence[dict[str, Any] | None] = (),
    ) -> None:
        self.title, self.instance, self.record, self.logs = title, instance, record, logs
        self.scenario, self.rosters, self.score = (
            instance.scenario,
            rosters,
            score(instance, rosters),
        )
        self.week_numbers = [roster.week + 1 for roster in rosters]
        self.complete = self.week_numbers[-1] == self.scenario.weeks
        self.days = range(7 * len(rosters))
        self.shift_codes = abbreviations(list(self.scenario._shift), 1)
        self.skill_codes = abbreviations(self.scenario.skills, 2)
        self.tints = dict(zip(self.scenario._shift, cycle(_TINTS)))

        self._found: dict[str | None, list[Violation]] = defaultdict(list)
        for violation in self.score.violations:
            self._found[violation.nurse].append(violation)
        self._requests: dict[str, set[tuple[int, str | None]]] = defaultdict(set)
        for index, week in enumerate(instance.weeks):
            for request in week.requests:
                self._requests[request.nurse].add((7 * index + request.day, request.shift))
        self.nurses = [self._nurse(*item) for item in timelines(self.scenario, rosters).items()]
        self.cover = self._cover()

    def _nurse(self, name: str, line: list[list[Assignment]]) -> NurseView:
        nurse, past = self.scenario._nurse[name], self.instance.history._of[name]
        found, wishes = self._found[name], self._requests[name]
        asked = {day for day, _ in wishes}
        days = [
            Day(
                rows,
                [v for v in found if self.day_of(v) == day],
                [v for v in found if day in v.days or self.day_of(v) == day],
                day in asked,
            )
            for day, rows in enumerate(line)
        ]
        return NurseView(
            nurse,
            self.scenario._contract[nurse.contract],
            days,
            past.assignments + sum(map(len, line)),
            past.weekends + working_weekends(line),
            len(wishes),
            sum(all(shift not in (None, row.shift) for row in line[day]) for day, shift in wishes),
            {v.rule: v for v in found if self.day_of(v) is None},
            sum(v.cost for v in found),
        )

    def _cover(self) -> dict[tuple[str, str], list[CoverCell]]:
        marks = defaultdict(list)
        for violation in self._found[None]:
            marks[violation.shift, violation.skill, violation.days[0]].append(violation)
        cover: dict[tuple[str, str], list[CoverCell]] = {
            (shift, skill): [] for shift in self.scenario._shift for skill in self.scenario.skills
        }
        for index, (week, roster) in enumerate(zip(self.instance.weeks, self.rosters, strict=True)):
            present = Counter((row.shift, row.skill, row.day) for row in roster.assignments)
            for need in week.requirements:
                key = need.shift, need.skill
                cover[key] += [
                    CoverCell(
                        present[*key, d],
                        need.minimum[d],
                        need.optimal[d],
                        marks[*key, 7 * index + d],
                    )
                    for d in range(7)
                ]
        return cover

    @staticmethod
    def day_of(violation: Violation) -> int | None:
        """Where it is marked. S6 and S7 belong to no day."""
        return None if violation.rule in ("S6", "S7") else max(violation.days.stop - 1, 0)

    def day_name(self, day: int) -> str:
        return f"Week {self.week_numbers[day // 7]} {DAYS[day % 7]}"

    def when(self, violation: Violation) -> str:
        if (day := self.day_of(violation)) is None:
            return "Whole horizon"
        if len(violation.days) > 1:
            return f"{self.day_name(violation.days[0])} to {self.day_name(day)}"
        return self.day_name(day) if violation.days else f"Before {self.day_name(0)}"

    def costs_by_week(self) -> dict[str, list[int]]:
        """For each rule: each week's cost, and then what falls due at the horizon's end."""
        table = {rule: [0] * (len(self.rosters) + 1) for rule in SOFT_RULES}
        for violation in self.score.violations:
            if violation.cost:
                day = self.day_of(violation)
                table[violation.rule][-1 if day is None else day // 7] += violation.cost
        return table

    def violations(self) -> list[Violation]:
        """Hard ones first, then in order of time."""

        def order(violation: Violation) -> tuple[bool, int]:
            day = self.day_of(violation)
            return violation.cost > 0, len(self.days) if day is None else day

        return sorted(self.score.violations, key=order)

    @staticmethod
    def rule_name(rule: str) -> str:
        return f"{rule} {(HARD_RULES | SOFT_RULES)[rule]}"

    def assignment_table(self) -> list[list[object]]:
        header: list[object] = ["nurse", "week", "day", "shift", "skill"]
        return [header] + [
            [row.nurse, number, DAYS[row.day], row.shift, row.skill]
            for number, roster in zip(self.week_numbers, self.rosters, strict=True)
            for row in roster.assignments
        ]
