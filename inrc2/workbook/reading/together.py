"""The sheet Together."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import groupby

from inrc2.planner import limits
from inrc2.planner.model import Rule, Values
from inrc2.planner.rules.cover import Cover
from inrc2.planner.rules.presence import Escort, Headcount, Occasion
from inrc2.workbook.reading import cells
from inrc2.workbook.reading.house_rules import HouseRow
from inrc2.workbook.reading.words import What, Who

TOGETHER_COLUMNS = ("Name", "Who", "Shift", "Day", "Min", "Max", "With", "Weight")
_CALLED = {"Work": "at work", "Off": "off", "Leave": "on leave", "Free": "free"}


def together_rules(row: HouseRow, cover: Cover) -> Iterator[Rule]:
    line = row.line
    who = row.who()
    name, weight = row.name, row.weight
    low, high = row.bounds(partial(cells.count, high=limits.STAFF))
    what, listed = line.get("Shift", row.words.with_any_day_off().what), row.days()
    days = sorted(listed.days(row.period)) if listed else list(range(row.ward.days))
    if not line.filled.keys() & {"Min", "Max", "With"}:
        line.mistake("Min", "this row needs a Min, a Max or a With")
    if what and not what.values:
        row.matches_nothing("Shift", "no day can be that")
    elif high is not None and high >= len(who.names) > 0 and not low:
        row.matches_nothing("Max", f"Who names only {len(who.names)}")
    if low and low > len(who.names) > 0:
        line.reader.warn(
            line.where("Min"), f"this rule can never hold, as Who names only {len(who.names)}"
        )

    escorts = row.who("With") if "With" in line.filled else None
    apart = _each_shift(cover, days, what)
    if escorts and what and not apart:
        row.matches_nothing("Shift", "With is about shifts, and it names none")
    for_max = _as_one(cover, days, what) if what else apart
    for_min = for_max if what else _each_shift(cover, days, None, only_needed=True)
    if row.is_within_limit("Who", len(who.names) * len(for_max)):
        count = partial(Headcount, name=name, weight=weight, group=", ".join(who.words))
        for (members,), occasions in _by_members(for_min if low else (), who):
            yield count(who=members, occasions=occasions, low=low, planned_with=who.names)
        for (members,), occasions in _by_members(() if high is None else for_max, who):
            yield count(who=members, occasions=occasions, high=high)
    if escorts and row.is_within_limit("With", len(who.names) * len(escorts.names) * len(apart)):
        escort = partial(Escort, name=name, weight=weight, escort_words=escorts.words)
        for (members, others), occasions in _by_members(apart, who, escorts):
            yield escort(who=members, occasions=occasions, escorts=others)


def _by_members(
    occasions: Sequence[Occasion], *groups: Who
) -> Iterator[tuple[tuple[frozenset[str], ...], tuple[Occasion, ...]]]:
    """Each group's people, with the occasions on which the groups are just these."""
    by_members: dict[tuple[frozenset[str], ...], list[Occasion]] = defaultdict(list)
    for day, of_day in groupby(occasions, lambda occasion: occasion.day):
        by_members[tuple(group.members.on(day) for group in groups)] += of_day
    return ((members, tuple(listed)) for members, listed in by_members.items())


def _present_on(cover: Cover, shifts: Values) -> Values:
    """A double is present on both of its shifts."""
    return shifts.union(shift for shift, met in cover.meets.items() if shifts.intersection(met))


def _as_one(cover: Cover, days: list[int], what: What) -> tuple[Occasion, ...]:
    values, called = _present_on(cover, what.values), _CALLED.get(what.words, f"on {what.words}")
    return tuple(Occasion(day, values, called) for day in days)


def _each_shift(
    cover: Cover, days: list[int], what: What | None, only_needed: bool = False
) -> tuple[Occasion, ...]:
    """Study days count only if they are named. Nobody need be on a shift that is not staffed."""
    named = what.values if what and what.words != "Work" else cover.meets.keys() - cover.on_request
    shifts = dict.fromkeys(
        met for shift in cover.meets if shift in named for met in cover.meets[shift]
    )
    needed = {(day, shift) for (day, shift, _), need in cover.needs.items() if need.ideal}
    present = {shift: _present_on(cover, frozenset({shift})) for shift in shifts}
    return tuple(
        Occasion(day, present[shift], f"on {shift}")
        for day in days
        for shift in shifts
        if (day, shift) in needed or not only_needed
    )
