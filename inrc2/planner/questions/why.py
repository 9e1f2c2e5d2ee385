"""Why a person does not have what they want on a day: what granting it would take."""

from dataclasses import dataclass, replace
from math import inf

from inrc2.errors import InputError
from inrc2.horizon.problem import HARD_COST
from inrc2.planner.anchoring import Anchor
from inrc2.planner.changes import Difference
from inrc2.planner.evaluation import Breach
from inrc2.planner.model import MUST, OFF, WardModel
from inrc2.planner.nearby import NearbySearch, changed_cell_cost, short_settings, size_factor
from inrc2.planner.planning import WARD_PACE
from inrc2.planner.questions.proofs import breaks_own_rules, days_short_of_staff
from inrc2.planner.results import Change
from inrc2.planner.rules.cell import LEAVE_RULE, PINS, WISHES, Wish
from inrc2.planner.running import Options, Running
from inrc2.planner.scored_roster import ScoredRoster
from inrc2.planner.ward_roster import Entry, WardRoster, entries_in

_SEARCH_SECONDS = 0.55  # benchmarks/workbench_speed.py times a whole answer.
_GUARD_SECONDS = 30


@dataclass(frozen=True)
class Answer:
    """What it would take to grant a wish.

    Attributes
    ----------
    wish
        What was asked, in words.
    feasible
        Whether a roster was found that grants it, and breaks no hard rule anew.
    cost_change
        What that roster adds to the cost.
    changes
        Its changed cells. There are none if the wish is granted already.
    blocked_by
        If it is not feasible: the names of the hard rules that the least bad roster breaks.
    breaches
        All violations that the roster would bring or worsen, the hard ones first.
    proved
        If feasible: no roster is cheaper, with the weight of Changed cell for each change.
        If not: no roster can grant the wish. Otherwise the answer is only the best found.
    roster
        The roster that grants the wish, or the least bad one.
    """

    wish: str
    feasible: bool
    cost_change: float
    changes: tuple[Change, ...]
    blocked_by: tuple[str, ...]
    breaches: tuple[Breach, ...]
    proved: bool
    roster: WardRoster


def usual_wish(scored: ScoredRoster, name: str, day: int) -> Wish:
    """The person's refused wish for that day, or else to be off."""
    days = scored.everyone[name]
    wishes = scored.ward.rules_of(name, Wish)
    of_day = [wish for wish in wishes if day in wish.refusing(scored.ward)]
    refused = [wish for wish in of_day if day in wish.refused_on(days)]
    if refused or (of_day and not days.schedule[day]):
        return (refused or of_day)[0]
    if not days.schedule[day]:
        when = scored.ward.calendar.day_name(day)
        raise InputError(f"{name} is off on {when}, and has no wish; say which shift is wanted")
    return wish_for(name, day, Entry(OFF))


def wish_for(name: str, day: int, entry: Entry, wanted: bool = True) -> Wish:
    who = frozenset({name})
    return Wish(weight=1, who=who, day=day, shift=entry.value, skill=entry.skill, wanted=wanted)


def answer_to(scored: ScoredRoster, wish: Wish, first_day: int, options: Options) -> Answer:
    """Nothing before the first day changes."""
    ward, (name,) = scored.ward, wish.who
    refused_days = wish.refused_on(scored.everyone[name])
    is_on_leave = wish.day in ward.people[name].leave and wish.wanted and wish.shift in ward.shifts
    if not refused_days and not is_on_leave:
        return _answer(scored, scored.edited({}), wish, proved=True)
    if min(refused_days, default=wish.day) < first_day:
        raise InputError(f"{ward.calendar.day_name(wish.day)} lies before the days that may change")

    granted = Entry(wish.shift, wish.skill) if wish.wanted else Entry(OFF)
    at_once = {(name, day): granted for day in refused_days or [wish.day]}
    direct = scored.edited(at_once)
    refusing = {day: values for day, values in wish.refusing(ward).items() if 0 <= day < ward.days}
    if breaks_own_rules(scored, name, refusing, direct.entries[name]):
        return _with_own_rules_alone(_answer(scored, direct, wish, proved=True), name)

    cell_cost = changed_cell_cost(ward)
    anchor = Anchor(
        direct.entries if wish.wanted else scored.entries,
        first_day,
        spared=at_once if wish.skill else (),
        cell_cost=None if cell_cost == MUST else cell_cost,
        barred={(name, day): values for day, values in refusing.items()},
    )
    size = size_factor(ward)
    most_seconds = size * _SEARCH_SECONDS if options.timeout is None else inf
    running = Running(ward, options, size * _GUARD_SECONDS, WARD_PACE, most_seconds)
    found = NearbySearch(running, anchor, short_settings(ward, anchor)).run(anchor, direct.roster)
    searched = scored.edited(scored.edits_to(entries_in(ward, found)))

    candidates = [direct] if wish.refused_on(searched.everyone[name]) else [searched, direct]
    best = min(candidates, key=lambda after: _measure(Difference(scored, after), cell_cost))
    if Difference(scored, best).blocked_by:
        proved = scored.verdict.feasible and bool(list(days_short_of_staff(ward, name, refusing)))
    else:
        proved = best is searched and running.is_proved_best and cell_cost != MUST
    return _answer(scored, best, wish, proved)


def _with_own_rules_alone(answer: Answer, name: str) -> Answer:
    """Others might have stepped in, and other days might have moved. Leave and pins do not."""
    own = [found for found in answer.breaches if found.binding and found.person == name]
    own = [found for found in own if found.rule in (LEAVE_RULE, PINS, WISHES)] or own
    rules = tuple(dict.fromkeys(found.rule for found in own))
    return replace(answer, blocked_by=rules, breaches=tuple(own))


def _measure(difference: Difference, cell_cost: float) -> tuple[bool, float, float]:
    of_changes = min(cell_cost, HARD_COST) * len(difference.changes)
    return bool(difference.blocked_by), difference.hard_change, difference.cost_change + of_changes


def _answer(before: ScoredRoster, after: ScoredRoster, wish: Wish, proved: bool) -> Answer:
    difference = Difference(before, after)
    (name,) = wish.who
    return Answer(
        f"{name} {_wanted(before.ward, wish)} on {before.ward.calendar.day_name(wish.day)}",
        not difference.blocked_by,
        difference.cost_change,
        difference.changes,
        difference.blocked_by,
        difference.worse,
        proved,
        after.roster,
    )


def _wanted(ward: WardModel, wish: Wish) -> str:
    if wish.shift is None:
        return "is off" if list(wish.refusing(ward).values()) == [ward.work] else "has the time off"
    what = Entry(wish.shift, wish.skill).describe()
    if wish.shift in ward.shifts:
        return f"works {what}" if wish.wanted else f"does not work {what}"
    return f"has {what}" if wish.wanted else f"does not have {what}"
