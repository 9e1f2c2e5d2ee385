"""Each person's automaton. People whose rules give the same machines share one."""

from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from inrc2.errors import InputError
from inrc2.horizon.automata import (
    Automaton,
    Machine,
    Move,
    TooManyStatesError,
    cut_short,
    joined,
    minimised,
    tabulate,
)
from inrc2.planner import limits
from inrc2.planner.lowering.row import FIXED, LOOK_AHEAD, PERSONAL, RowTables
from inrc2.planner.model import MUST, SATURDAY, SUNDAY, Rule, Value, Values, WardModel

# Up to this mean number of states, an automaton takes in rules that could also have a price.
# Both were chosen on the wards of benchmarks/house_rules.py.
_ROOM = 150
_ROOM_IF_BINDING = 400
_SLIGHT_GROWTH = 1.25  # By this factor, any automaton may grow for such a rule.
_BEFORE_MINIMISING = 5  # How many times larger it may be on the way.
_WORTH_MINIMISING = 60  # States, from which that pays between two rules.


class Started(NamedTuple):
    automaton: Automaton
    start: int


class _Built(NamedTuple):
    automaton: Automaton
    left_out: list[int]  # Places among the machines followed.


def automata_of(rows: list[RowTables]) -> dict[str, Started]:
    """Rules that find no room in an automaton are lowered in their other way."""
    alike = defaultdict(list)
    for row in rows:
        alike[tuple(one.machine for one in row.followed), row.ahead.tobytes()].append(row)
    started: dict[str, Started] = {}
    for team in alike.values():
        strict = _build(team, strict=True)
        starts = dict(zip(team, strict.automaton.starts.tolist(), strict=True))
        # Fixed cells may force a step that is barred. Then it must have a cost, like any other.
        forced = [row for row in team if not _has_a_way(row, strict.automaton, starts[row])]
        started |= _settle({row: starts[row] for row in team if row not in forced}, strict)
        if forced:
            lenient = _build(forced, strict=False)
            started |= _settle(
                dict(zip(forced, lenient.automaton.starts.tolist(), strict=True)), lenient
            )
    return started


def _settle(starts: dict[RowTables, int], built: _Built) -> dict[str, Started]:
    started = {row.person.name: Started(built.automaton, start) for row, start in starts.items()}
    again = []
    for row in starts:
        left_out = [row.followed[index] for index in built.left_out]
        row.followed = [one for one in row.followed if one not in left_out]
        kept = len(row.followed)
        for one in left_out:
            assert one.otherwise
            one.otherwise()
        if len(row.followed) > kept:  # The other way is a smaller machine.
            again.append(row)
    return started | automata_of(again)


def _has_a_way(row: RowTables, automaton: Automaton, start: int) -> bool:
    """No day off is ever barred, so only fixed shifts can stand in the way."""
    fixed = [*row.person.pins.values(), *row.person.sick.values()]
    return not any(fixed) or automaton.allows(start, row.cost < FIXED / 2)


def _build(team: list[RowTables], strict: bool) -> _Built:
    first = team[0]
    ward, followed = first.ward, first.followed
    days = ward.days + LOOK_AHEAD if first.dead_end_cost else ward.days
    too_large = ward.derived(_too_large_machines)
    no_ceilings = np.full(len(first.values), np.inf)
    ceilings = np.where(first.among(ward.work), PERSONAL, np.inf) if strict else no_ceilings

    def alone(index: int, most_states: int) -> Automaton:
        starts = [row.followed[index].start for row in team]
        own_ceilings = ceilings if followed[index].bars else no_ceilings
        return tabulate(
            followed[index].machine, starts, first.values, own_ceilings, most_states, days
        )

    def with_rule(automaton: Automaton, own: Automaton, most_states: int) -> Automaton:
        both = joined(automaton, own, most_states)
        return minimised(both) if both.mean_size > _WORTH_MINIMISING else both

    worked = [row.person.past.on(-1) in ward.work for row in team]
    automaton = tabulate(
        _weekend_counter(ward), worked, first.values, no_ceilings, limits.STATES, days
    )
    optional: dict[int, Automaton] = {}
    # Binding rules first, as they bar steps and so keep the others' states few.
    for index in sorted(
        range(len(followed)), key=lambda index: followed[index].rule.weight != MUST
    ):
        try:
            if not followed[index].otherwise:
                automaton = with_rule(automaton, alone(index, limits.STATES), limits.STATES)
            elif (followed[index].machine, strict) not in too_large:
                optional[index] = alone(index, _room(followed[index].rule))
        except TooManyStatesError:
            too_large.add((followed[index].machine, strict))
            if not followed[index].otherwise:
                raise _too_large(first, followed[index].rule) from None

    left_out = [index for index, one in enumerate(followed) if one.otherwise]
    for index in sorted(
        optional, key=lambda i: (followed[i].rule.weight != MUST, optional[i].mean_size)
    ):
        room = max(_room(followed[index].rule), _SLIGHT_GROWTH * automaton.mean_size)
        with suppress(TooManyStatesError):
            larger = with_rule(automaton, optional[index], round(_BEFORE_MINIMISING * room))
            if larger.mean_size <= room:
                automaton = larger
                left_out.remove(index)
    automaton = minimised(automaton)
    cut = cut_short(automaton, ward.days, first.ahead, PERSONAL, first.dead_end_cost)
    return _Built(cut, left_out)


def _room(rule: Rule) -> int:
    return _ROOM_IF_BINDING if rule.weight == MUST else _ROOM


def _too_large_machines(ward: WardModel) -> set[tuple[Machine, bool]]:
    """Finding that out takes long, so it is remembered, beside whether steps were barred."""
    return set()


def _too_large(row: RowTables, rule: Rule) -> InputError:
    return InputError(
        f"with the rule {rule.name!r}, the rules on {row.person.name}'s days in a row need more "
        f"than the limit of {limits.STATES:,} states; shorten that rule, or another"
    )


@dataclass(frozen=True)
class _WeekendCounter:
    """Counts each weekend on its last day. The state is whether the day before was worked."""

    kinds: tuple[str, ...]
    work: Values
    weekly = False

    def move(self, worked: bool, kind: str, value: Value) -> Move:
        works = value in self.work
        counts = {
            "weekday": False,
            "Sunday": works or worked,
            "first Sunday": works and not worked,  # Its Saturday belongs to the past.
            "last Saturday": works,
        }
        return Move(works, 0, int(counts[kind]))


def _weekend_counter(ward: WardModel) -> _WeekendCounter:
    kinds = ["Sunday" if ward.weekday(day) == SUNDAY else "weekday" for day in range(ward.days)]
    if ward.weekday(0) == SUNDAY:
        kinds[0] = "first Sunday"
    if ward.weekday(ward.days - 1) == SATURDAY:
        kinds[-1] = "last Saturday"
    return _WeekendCounter(tuple(kinds), ward.work)
