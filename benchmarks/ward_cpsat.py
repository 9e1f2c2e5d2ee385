"""An OR-Tools CP-SAT model of a ward, built from its rules, kind by kind and exactly.

It takes wards without a past, in which everyone has the same skills.
"""

from itertools import product

from ortools.sat.python import cp_model

from inrc2.planner.compiling.patterns import Pattern
from inrc2.planner.compiling.tables import ScheduleTables
from inrc2.planner.model import LEAVE, MUST, OFF, Person, Value, Values, WardModel
from inrc2.planner.rules.after import After, ways_to_break
from inrc2.planner.rules.base import PersonalRule
from inrc2.planner.rules.cell import Avoid, KeepLeave, KeepPins, Wish, open_wishes
from inrc2.planner.rules.count import Limit
from inrc2.planner.rules.cover import cover_of
from inrc2.planner.rules.measures import Measure, hours_worked
from inrc2.planner.rules.presence import Headcount, group_rules
from inrc2.planner.rules.run import LongestRun, ShortestRun
from inrc2.planner.rules.sequence import Never
from inrc2.planner.rules.share import FairRefusals, FairShare, HoursTarget
from inrc2.planner.rules.window import WindowLimit

_CENTS = 100  # Costs are whole numbers of this fraction.


class Model:
    def __init__(self, ward: WardModel) -> None:
        self.ward, self.model, self.costs = ward, cp_model.CpModel(), []
        self.on = {}  # By name, day and value.
        self._among = {}
        for (name, person), day in product(ward.people.items(), range(ward.days)):
            values = [LEAVE] if day in person.leave else [OFF, *ward.shifts]
            self.on[name, day] = {value: self.model.new_bool_var("") for value in values}
            self.model.add_exactly_one(self.on[name, day].values())
        self.add_cover()
        for person in ward.people.values():
            for rule in ward.rules_of(person.name, PersonalRule):
                if rule.weight:
                    self.add_rule(rule, person)
        for rule in group_rules(ward):
            self.add_headcount(rule)
        self.model.minimize(sum(self.costs))

    def among(self, name: str, day: int, values: Values | set[Value]):
        """A literal: the person's value on that day is one of these."""
        own = self.on[name, day]
        chosen = frozenset(own.keys() & values)
        if len(chosen) == 1:
            return own[next(iter(chosen))]
        if len(chosen) == len(own) - 1:
            return ~own[next(iter(own.keys() - chosen))]
        if (name, day, chosen) not in self._among:
            self._among[name, day, chosen] = literal = self.model.new_bool_var("")
            self.model.add(literal == sum(own[value] for value in own if value in chosen))
        return self._among[name, day, chosen]

    def forbid(self, literals: list, weight: float) -> None:
        """Not all of them, or else at that cost."""
        clause = [~literal for literal in literals]
        if weight != MUST:
            clause.append(broken := self.model.new_bool_var(""))
            self.costs.append(round(_CENTS * weight) * broken)
        self.model.add_bool_or(clause)

    def at_most(self, amount, limit: int, weight: float) -> None:
        if weight == MUST:
            self.model.add(amount <= limit)
        elif weight:
            excess = self.model.new_int_var(0, 10**6, "")
            self.model.add(amount - excess <= limit)
            self.costs.append(round(_CENTS * weight) * excess)

    def add_cover(self) -> None:
        ward, cover = self.ward, cover_of(self.ward)
        (skill,) = cover.skills
        for day, shift in product(range(ward.days), ward.shifts):
            need = cover.need(day, shift, skill)
            present = sum(self.among(name, day, {shift}) for name in ward.people)
            self.at_most(-present, -need.ideal, need.under)
            self.at_most(present, need.ideal, need.over)
            if need.minimum:
                self.at_most(-present, -need.minimum, max(cover.weight - need.under, 0))
            if need.maximum is not None:
                self.at_most(present, need.maximum, max(cover.maximum_weight - need.over, 0))

    def add_headcount(self, rule: Headcount) -> None:
        for day, values, _ in rule.occasions:
            present = sum(self.among(name, day, values) for name in sorted(rule.who))
            if rule.low:
                self.at_most(-present, -rule.low, rule.weight)
            if rule.high is not None:
                self.at_most(present, rule.high, rule.weight)

    def add_convex(self, total, table: list[int]) -> None:
        """A convex cost of a whole number, as the greatest of its tangents."""
        self.costs.append(paid := self.model.new_int_var(0, max(table), ""))
        for count in range(len(table) - 1):
            self.model.add(
                paid >= table[count] + (table[count + 1] - table[count]) * (total - count)
            )

    def add_ruled_out(self, name: str, patterns: tuple[Pattern, ...], weight: float) -> None:
        for pattern, first in product(patterns, range(self.ward.days)):
            may_begin = pattern.first_days is None or first in pattern.first_days
            if may_begin and first + len(pattern.steps) <= self.ward.days:
                steps = enumerate(pattern.steps, first)
                self.forbid([self.among(name, day, step) for day, step in steps], weight)

    def total(self, name: str, measure: Measure, window: range):
        """In the measure's steps."""
        ward = self.ward
        if measure.weekend:
            weekends = [days for days in ward.calendar.weekends if days.start in window]
            worked = [self.model.new_bool_var("") for _ in weekends]
            for literal, days in zip(worked, weekends, strict=True):
                self.model.add_max_equality(
                    literal, [~self.among(name, day, ward.free) for day in days]
                )
            return sum(worked)
        cells = [
            (value, on)
            for day in window
            if measure.counts_on(ward, day)
            for value, on in self.on[name, day].items()
        ]
        return sum(measure.worth(ward, value) // measure.step(ward) * on for value, on in cells)

    def add_rule(self, rule: PersonalRule, person: Person) -> None:
        ward, name = self.ward, person.name
        match rule:
            case KeepLeave():
                pass
            case KeepPins():
                for day, pin in person.pins.items():
                    self.model.add_bool_or([self.among(name, day, {pin, LEAVE})])
            case Wish():
                if rule.day not in person.leave:
                    self.forbid([self.refused(name, rule)], rule.weight)
            case Limit():
                total = rule.measure.step(ward) * self.total(name, rule.measure, range(ward.days))
                low, high = rule.limits(ward, person)
                if low:
                    self.at_most(-total, -low, rule.weight / rule.measure.unit)
                if high is not None:
                    self.at_most(total, high, rule.weight / rule.measure.unit)
            case LongestRun():
                active = [self.among(name, day, rule.of.values) for day in range(ward.days)]
                for start in range(ward.days - rule.length):
                    self.forbid(active[start : start + rule.length + 1], rule.weight)
            case ShortestRun():
                active = [self.among(name, day, rule.of.values) for day in range(ward.days)]
                for start, length in product(range(1, ward.days), range(1, rule.length)):
                    if (stop := start + length) < ward.days:
                        run = [~active[start - 1], *active[start:stop], ~active[stop]]
                        self.forbid(run, rule.weight * (rule.length - length))
            case Never():
                self.add_ruled_out(name, rule.patterns, rule.weight)
            case After():
                self.add_ruled_out(name, ways_to_break(ward, rule), rule.weight)
            case Avoid():
                for day, value in product(range(ward.days), rule.values):
                    if (day, value) not in rule.asked(ward, person):
                        self.forbid([self.among(name, day, {value})], rule.weight)
            case WindowLimit():
                self.add_windows(rule, person)
            case HoursTarget() | FairShare() | FairRefusals():
                self.add_share(rule, person)
            case _:
                raise NotImplementedError(rule.name)

    def add_windows(self, rule: WindowLimit, person: Person) -> None:
        ward, measure = self.ward, rule.measure
        for is_upper in (False, True):
            for window, limit, later, _ in rule.bounds(ward, person, is_upper):
                inside = range(max(window.start, 0), min(window.stop, ward.days))
                total = later + measure.step(ward) * self.total(person.name, measure, inside)
                if is_upper:
                    self.at_most(total, limit, rule.weight / measure.unit)
                else:  # The unknown past counts at its most favourable.
                    past = sum(measure.counts_on(ward, day) for day in window if day < 0)
                    best = total + past * measure.top(ward)
                    self.at_most(-best, -limit, rule.weight / measure.unit)

    def add_share(self, rule: PersonalRule, person: Person) -> None:
        """Its table of costs is the one that the engine gets."""
        ward, name = self.ward, person.name
        compiled = ScheduleTables(ward, person, [OFF, *ward.shifts, LEAVE])
        rule.compile(compiled)
        tables = [counter.cost for counter in (*compiled.counters, *compiled.side_constraints)] or [
            compiled.weekend_cost
        ]
        if isinstance(rule, FairRefusals):
            total = sum(self.refused(name, wish) for wish in open_wishes(ward, person))
        else:
            measure = rule.measure if isinstance(rule, FairShare) else hours_worked(ward)
            total = self.total(name, measure, range(ward.days))
        if tables[0].any():
            self.add_convex(total, [round(_CENTS * cost) for cost in tables[0].tolist()])

    def refused(self, name: str, wish: Wish):
        return self.among(name, wish.day, wish.refusing(self.ward)[wish.day])


def solve(ward: WardModel, seconds: float, seed: int = 1) -> dict[str, list[str | None]] | None:
    """On one worker, which takes turns among CP-SAT's strategies."""
    built, solver = Model(ward), cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.interleave_search = True
    solver.parameters.random_seed = seed
    if solver.solve(built.model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None

    def shift_of(name: str, day: int) -> str | None:
        value = next(value for value, on in built.on[name, day].items() if solver.value(on))
        return None if value in ward.free else value

    return {name: [shift_of(name, day) for day in range(ward.days)] for name in ward.people}
