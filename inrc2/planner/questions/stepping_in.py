"""Who could step in: for one open shift, or for all that a sick call leaves open."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace

from inrc2.planner.anchoring import Anchor
from inrc2.planner.changes import Difference
from inrc2.planner.model import Value
from inrc2.planner.nearby import NearbySearch, short_settings, size_factor
from inrc2.planner.planning import WARD_PACE
from inrc2.planner.repair import still_open
from inrc2.planner.running import Options, Running
from inrc2.planner.scored_roster import Edits, ScoredRoster
from inrc2.planner.ward_roster import Entry, entries_in

_WAYS = 3
_SEARCH_SECONDS = 0.3  # For one way. benchmarks/workbench_speed.py times them all.
_GUARD_SECONDS = 30


def takers_of(
    scored: ScoredRoster, day: int, shift: Value, skill: str = ""
) -> dict[str, Difference]:
    """By name, the best first: each person who is off that day, and has the skill."""
    takers = {}
    for name, days in scored.everyone.items():
        is_free = not days.schedule[day] and not days.person.is_away(day)
        if is_free and (not skill or skill in days.person.post_on(day).skills):
            takers[name] = Difference(scored, scored.edited({(name, day): Entry(shift)}))
    return dict(sorted(takers.items(), key=lambda item: _rank(item[1])))


def _rank(difference: Difference) -> tuple[int, float, float]:
    return len(difference.blocked_by), difference.hard_change, difference.cost_change


def ways_to_cover(
    scored: ScoredRoster, sick: str, days: range, options: Options
) -> list[Difference]:
    """A few that ring different people. The ward has the sickness, and the roster those days off.

    The ways that keep every hard rule come first. If there is none, the least bad one is given.
    """
    ward = scored.ward
    missed = {day: ward.people[sick].sick.get(day) for day in days}
    open_shifts = {day: shift for day, shift in missed.items() if shift in ward.shifts}

    def mends(way: Edits) -> bool:
        return not still_open(scored.edited(way).verdict, days.start)

    ways: list[Edits] = [way for way in _direct_ways(scored, open_shifts, options) if mends(way)]
    if mends({}):
        ways.append({})
    elif len(ways) < _WAYS:
        for way in _searched_ways(scored, sick, days.start, ways, options):
            is_useful = mends(way)
            if way not in ways and (is_useful or not ways):
                ways.append(way)
            if not is_useful or len(ways) == _WAYS:
                break
    differences = [Difference(scored, scored.edited(way)) for way in ways]
    return sorted(
        differences, key=lambda way: (len(way.changes) > len(open_shifts), way.cost_change)
    )


def _direct_ways(
    scored: ScoredRoster, open_shifts: Mapping[int, Value], options: Options
) -> Iterator[Edits]:
    """Each shift goes to the best person who is off and may take it. Nothing else changes."""
    ranked = {}
    for day, shift in open_shifts.items():
        if options.stop and options.stop():
            return
        takers = takers_of(scored, day, shift).items()
        ranked[day] = [name for name, taking in takers if _helps(taking)]
    rung: set[str] = set()
    for _ in range(_WAYS):
        edits: dict[tuple[str, int], Entry] = {}
        so_far = scored
        for day, names in ranked.items():
            for name in sorted(names, key=rung.__contains__):
                edit = {(name, day): Entry(open_shifts[day])}
                if _helps(Difference(so_far, after := so_far.edited(edit))):
                    edits, so_far = edits | edit, after
                    break
        if not (new := _people_in(edits) - rung):
            return
        rung |= new
        yield edits


def _helps(taking: Difference) -> bool:
    """It fills a place, and breaks no hard rule anew."""
    return not taking.blocked_by and any(not found.person for found in taking.better)


def _searched_ways(
    scored: ScoredRoster, sick: str, first_day: int, known: Collection[Edits], options: Options
) -> Iterator[Edits]:
    """Each is a repair that leaves the people of the `known` ways alone, where it can."""
    ward, size = scored.ward, size_factor(scored.ward)
    anchor = Anchor(scored.entries, first_day)
    running = Running(ward, options, size * _GUARD_SECONDS, WARD_PACE, size * _SEARCH_SECONDS)
    search = NearbySearch(running, anchor, short_settings(ward, anchor))
    for _ in range(_WAYS):
        spared = {sick}.union(*map(_people_in, known))
        cells = {(name, day) for name in spared for day in range(ward.days)}
        found = search.run(replace(anchor, spared=cells), scored.roster)
        way = Difference(scored, scored.edited(scored.edits_to(entries_in(ward, found)))).edits
        if way in known:
            return
        yield way


def _people_in(edits: Edits) -> set[str]:
    return {name for name, _ in edits}
