"""Searches near a roster that stands, for a repair, an answer, or a plan that keeps most of it."""

from collections.abc import Sequence
from dataclasses import replace

from inrc2.planner.anchoring import CELL, Anchor, anchored
from inrc2.planner.compiling.part import EngineSettings
from inrc2.planner.model import OFF, Grid, Person, WardModel
from inrc2.planner.named_rules import CHANGED_CELL, NAMED_RULES
from inrc2.planner.planning import dead_end_cost, engine_settings_for
from inrc2.planner.running import Running
from inrc2.planner.ward_roster import Entry, WardRoster, roster_of

_LANES = 64  # A short search gains more from further sweeps than from further lanes.
_USUAL_CELLS = 2000


def size_factor(ward: WardModel) -> float:
    """A larger roster gets more time in proportion."""
    return max(ward.days * len(ward.people) / _USUAL_CELLS, 1)


def changed_cell_cost(ward: WardModel) -> float:
    return ward.weights.get(CHANGED_CELL, NAMED_RULES[CHANGED_CELL].default)


def short_settings(ward: WardModel, anchor: Anchor) -> EngineSettings:
    if anchor.cell_cost is not None:
        return replace(engine_settings_for(ward), lanes=_LANES)
    unit = 4 * CELL
    return EngineSettings(unit, (1.0, 0.4, 2.5), _LANES, dead_end_cost=dead_end_cost(ward, unit))


def without_shifts_on_leave(ward: WardModel, anchor: Anchor) -> Anchor:
    """On the days that may change. Those shifts must go in any case."""
    entries = {}
    for name, person in ward.people.items():
        first = anchor.first_open_day(name)
        entries[name] = [
            Entry(OFF) if day in person.sick or (day >= first and person.is_away(day)) else entry
            for day, entry in enumerate(anchor.entries[name])
        ]
    return replace(anchor, entries=entries)


class NearbySearch:
    """It compiles the ward once, for all anchors that have this one's entries and open days."""

    def __init__(self, running: Running, anchor: Anchor, settings: EngineSettings) -> None:
        ward = running.ward
        # What may not change is pinned for the engine, which then allows any succession in it.
        pinned = {
            name: _with_pins(ward, person, anchor.entries[name][: anchor.first_open_day(name)])
            for name, person in ward.people.items()
        }
        self._running = running
        self._parts = running.compile(replace(ward, people=pinned), settings, anchor.entries)

    def run(self, anchor: Anchor, start_from: Grid) -> WardRoster:
        running, ward = self._running, self._running.ward
        standing = roster_of(ward, anchor.entries)
        running.begin(self._parts, [anchored(part, anchor, standing) for part in self._parts])
        running.adopt(start_from)
        running.run(1)
        rows = {}
        for name, found in running.entries(anchor.entries).items():
            first = anchor.first_open_day(name)
            rows[name] = [*anchor.entries[name][:first], *found[first:]]
        return roster_of(ward, rows)


def _with_pins(ward: WardModel, person: Person, first_days: Sequence[Entry]) -> Person:
    """A day of leave on which someone did work counts as worked."""
    worked = {day for day, entry in enumerate(first_days) if entry.value in ward.shifts}
    pins = {**person.pins, **{day: entry.value for day, entry in enumerate(first_days)}}
    skills = {day: skill for day, skill in person.pinned_skills.items() if day >= len(first_days)}
    return replace(person, pins=pins, pinned_skills=skills, leave=person.leave - worked)
