"""An instance's cover. One employee can count towards several of its lines."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from inrc2.planner import limits
from inrc2.planner.clock import DAY, Span
from inrc2.planner.model import MUST, Rule, Values
from inrc2.planner.rules import cover
from inrc2.planner.rules.presence import Headcount, Occasion
from inrc2.planner.sources.ros.vocabulary import Vocabulary
from inrc2.planner.sources.tags import Tag

_WEIGHTS = "MinUnderStaffing", "MaxOverStaffing", "PrefUnderStaffing", "PrefOverStaffing"


class _Subject(NamedTuple):
    """Whom a line counts. A dated line replaces the weekday's line with the same subject."""

    group: str  # In words. Empty for everyone.
    who: frozenset[str]
    when: str | Span  # A shift, or a time of day.


class _Counts(NamedTuple):
    least: int | None
    most: int | None
    preferred: int | None


class CoverLines:
    """A plain line for a shift is the ward's demand. Any other is a rule on a group."""

    def __init__(
        self,
        words: Vocabulary,
        root: Tag,
        skills: Collection[str],
        skill_groups: Mapping[str, Values],
    ) -> None:
        self._words = words
        self._skills = skills
        self._skill_groups = skill_groups
        given = root.maybe("CoverWeights")
        tags = [given.maybe(name) if given else None for name in _WEIGHTS]
        self._below, self._above, self._under, self._over = (
            tag.count(limits.WEIGHT) if tag else 0 for tag in tags
        )
        self.weights = {cover.MINIMUM: self._below, cover.MAXIMUM: self._above, cover.SKILLS: MUST}
        self.needs: dict[cover.CoverKey, cover.Need] = {}

        days_of: dict[tuple[_Subject, _Counts], list[int]] = defaultdict(list)
        for (day, subject), lines in self._lines(root.one("CoverRequirements")).items():
            for counts in lines:
                days_of[subject, self._less_demand(day, subject, counts)].append(day)
        self.rules = [rule for line, days in days_of.items() for rule in self._rules(*line, days)]

    def _lines(self, requirements: Tag) -> dict[tuple[int, _Subject], list[_Counts]]:
        by_weekday: dict[tuple[int, _Subject], list[_Counts]] = defaultdict(list)
        by_date: dict[tuple[int, _Subject], list[_Counts]] = defaultdict(list)
        for tag in requirements.in_order("DayOfWeekCover", "DateSpecificCover"):
            if tag.name == "DayOfWeekCover":
                weekday = tag.one("Day").as_weekday()
                lines, days = by_weekday, sorted(self._words.ward.calendar.days_on([weekday]))
            else:
                lines, days = by_date, [self._words.day(tag.one("Date"))]
            for line in tag.every("Cover"):
                given = map(line.maybe, ("Min", "Max", "Preferred"))
                counts = _Counts(*(each.count(limits.STAFF) if each else None for each in given))
                subject = self._subject(line)
                for day in days:
                    lines[day, subject].append(counts)
        return by_weekday | by_date

    def _subject(self, line: Tag) -> _Subject:
        ward = self._words.ward
        group, who = "", ward.everyone
        if tag := line.any_of("Skill", "SkillGroup"):
            if tag.name == "Skill":
                group = f"the skill {tag.text}"
                skills: Values = frozenset({tag.among(self._skills, "skill")})
            else:
                group = f"the skill group {tag.text}"
                skills = self._skill_groups[tag.among(self._skill_groups, "skill group")]
            who = frozenset(name for name in who if skills.intersection(ward.people[name].groups))

        when = line.one_of("Shift", "TimePeriod")
        if when.name == "Shift":
            return _Subject(group, who, self._words.shift(when))
        for shift in ward.shifts.values():
            if not shift.duty:
                raise when.error(f"a <TimePeriod> needs the times of the shift {shift.name}")
        start, end = when.one("Start").as_clock(), when.one("End").as_clock()
        return _Subject(group, who, Span(start, end if end > start else end + DAY))

    def _less_demand(self, day: int, subject: _Subject, counts: _Counts) -> _Counts:
        """Takes into the ward's demand what that can hold, and returns the rest."""
        if subject.group or isinstance(subject.when, Span):
            return counts
        if (key := (day, subject.when, cover.ANYONE)) in self.needs:
            return counts
        if counts.preferred is not None:
            # The ward's demand charges nobody twice, but here the costs add up.
            self.needs[key] = cover.Need(0, counts.preferred, None, self._under, self._over)
            return counts._replace(preferred=None)
        self.needs[key] = cover.Need(counts.least or 0, counts.least or 0, counts.most, 0, 0)
        return _Counts(None, None, None)

    def _rules(self, subject: _Subject, counts: _Counts, days: list[int]) -> Iterator[Rule]:
        occasions = tuple(self._occasion(day, subject.when) for day in days)
        for name, weight, low, high in (
            (cover.MINIMUM, self._below, counts.least, None),
            (cover.MAXIMUM, self._above, None, counts.most),
            (cover.IDEAL, self._under, counts.preferred, None),
            (cover.EXTRA, self._over, None, counts.preferred),
        ):
            if low or (high is not None and high < len(subject.who)):
                yield Headcount(
                    name=name,
                    weight=weight,
                    who=subject.who,
                    group=subject.group or "the staff",
                    occasions=occasions,
                    low=low,
                    high=high,
                    # So that a line which nobody can meet is still charged.
                    planned_with=frozenset() if subject.who else self._words.ward.everyone,
                )

    def _occasion(self, day: int, when: str | Span) -> Occasion:
        if isinstance(when, str):
            return Occasion(day, frozenset({when}), f"on {when}")
        overnight = self._spanning(Span(when.start + DAY, when.end + DAY)) if day else frozenset()
        return Occasion(day, self._spanning(when), f"on duty {when.describe()}", overnight)

    def _spanning(self, times: Span) -> Values:
        return frozenset(
            name
            for name, shift in self._words.ward.shifts.items()
            if shift.duty[0].start <= times.start and times.end <= shift.duty[0].end
        )
