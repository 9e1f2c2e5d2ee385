"""One nurse's variables, and the constraints that concern no one else."""

from collections.abc import Collection
from itertools import product

from inrc2._support.named_program import NamedProgram
from inrc2.official.mip.names import DAY_OFF, Labels, indexed
from inrc2.official.mip.runs import RunRule, add_run_rule
from inrc2.official.model import Instance, Nurse, ShiftType
from inrc2.official.model.history import pasts_by_nurse
from inrc2.official.model.scenario import by_name
from inrc2.official.scoring import rules
from inrc2.official.scoring.scorer import requests_by_day


class NurseModel:
    def __init__(
        self, program: NamedProgram, instance: Instance, labels: Labels, nurse: Nurse
    ) -> None:
        self._program = program
        self._instance = instance
        self._labels = labels
        self._nurse = nurse
        self._label = labels.nurses[nurse.name]
        self._contract = by_name(instance.scenario.contracts)[nurse.contract]
        self._past = pasts_by_nurse(instance.history)[nurse.name]
        # Each holds a variable for each day.
        self._on = {shift: self._daily("on", label) for shift, label in labels.shifts.items()}
        self._works = self._daily("works")
        self._rests = self._daily("rests")
        # For each day, the variable of each pair of the day before's shift and this day's.
        self._successions: list[dict[tuple[str | None, str | None], str]] = []

    def _daily(self, symbol: str, *indices: str) -> list[str]:
        names = [indexed(symbol, self._label, day, *indices) for day in self._labels.days]
        return [self._program.variable(name, binary=True) for name in names]

    def add_constraints(self) -> None:
        self._add_assignments()
        self._add_successions()
        self._add_runs()
        self._add_requests()
        if self._contract.complete_weekends:
            self._add_complete_weekends()
        if self._labels.weeks.stop == self._instance.scenario.weeks:
            self._add_total_assignments()
            self._add_working_weekends()

    def _add_assignments(self) -> None:
        """H1, and H4, which holds as only the nurse's own skills get a variable."""
        program, labels = self._program, self._labels
        for day, day_label in enumerate(labels.days):
            for shift, shift_label in labels.shifts.items():
                names = [
                    labels.assignment(self._nurse.name, day, shift, skill)
                    for skill in self._nurse.skills
                ]
                by_skill = [program.variable(name, binary=True) for name in names]
                name = indexed("define_on", self._label, day_label, shift_label)
                program.equal(name, 0, by_skill, [self._on[shift][day]])
            by_shift = [on[day] for on in self._on.values()]
            works, rests = self._works[day], self._rests[day]
            program.equal(indexed("define_works", self._label, day_label), 0, by_shift, [works])
            program.equal(indexed("H1", self._label, day_label), 1, [works, rests])

    def _add_successions(self) -> None:
        """A flow from each day's shift to the next day's. H3 holds as its pairs get no variable."""
        program, labels = self._program, self._labels
        daily: dict[str | None, list[str]] = {None: self._rests} | self._on
        label_of: dict[str | None, str] = {None: DAY_OFF} | labels.shifts
        shifts = self._instance.scenario.shifts
        forbidden = {(shift.name, later) for shift in shifts for later in shift.forbidden_next}
        for day, day_label in enumerate(labels.days):
            shifts_before = list(daily) if day else [self._past.last_shift]
            pairs = {}
            for before, shift in product(shifts_before, daily):
                if (before, shift) not in forbidden:
                    name = indexed(
                        "follows", self._label, day_label, label_of[before], label_of[shift]
                    )
                    pairs[before, shift] = program.variable(name, binary=True)
            for shift, variables in daily.items():
                indices = self._label, day_label, label_of[shift]
                arriving = [pairs[pair] for pair in pairs if pair[1] == shift]
                program.equal(indexed("H3_to", *indices), 0, arriving, [variables[day]])
                if day:
                    leaving = [pairs[pair] for pair in pairs if pair[0] == shift]
                    program.equal(indexed("H3_from", *indices), 0, leaving, [variables[day - 1]])
            self._successions.append(pairs)

    def _within(self, shifts: Collection[str | None]) -> list[list[str]]:
        """For each day, the successions that stay among these shifts."""
        return [
            [
                pairs[before, shift]
                for before, shift in pairs
                if before in shifts and shift in shifts
            ]
            for pairs in self._successions
        ]

    def _add_runs(self) -> None:
        past, contract = self._past, self._contract
        continues_rest = self._within([None])
        if not past.rest_run:
            continues_rest[0] = []  # A history may leave no run open at all.
        work = RunRule(
            symbol="S2_work",
            indices=(self._label,),
            active=self._works,
            continues=self._within(self._on),
            carried=past.work_run,
            limits=contract.work_run,
            weight=rules.WORK_RUN_WEIGHT,
        )
        rest = RunRule(
            symbol="S3",
            indices=(self._label,),
            active=self._rests,
            continues=continues_rest,
            carried=past.rest_run,
            limits=contract.rest_run,
            weight=rules.REST_RUN_WEIGHT,
        )
        for rule in (work, rest, *map(self._shift_runs, self._instance.scenario.shifts)):
            add_run_rule(self._program, rule, self._labels.days)

    def _shift_runs(self, shift: ShiftType) -> RunRule:
        return RunRule(
            symbol="S2_shift",
            indices=(self._label, self._labels.shifts[shift.name]),
            active=self._on[shift.name],
            continues=self._within([shift.name]),
            carried=self._past.shift_run if self._past.last_shift == shift.name else 0,
            limits=shift.run,
            weight=rules.SHIFT_RUN_WEIGHT,
        )

    def _add_requests(self) -> None:
        requests = requests_by_day(self._instance.weeks)
        nurse = self._nurse.name
        for day, day_label in enumerate(self._labels.days):
            unwanted = [
                on[day]
                for shift, on in self._on.items()
                if (nurse, day, None) in requests or (nurse, day, shift) in requests
            ]
            if unwanted:
                indices = self._label, day_label
                denied = self._program.variable(
                    indexed("S4_denied", *indices), rules.REQUEST_WEIGHT
                )
                self._program.equal(indexed("S4", *indices), 0, unwanted, [denied])

    def _weekends(self) -> list[tuple[int, str, str]]:
        """Each week's number, and the variables for working its Saturday and its Sunday."""
        return list(zip(self._labels.weeks, self._works[5::7], self._works[6::7], strict=True))

    def _add_complete_weekends(self) -> None:
        program = self._program
        for week, saturday, sunday in self._weekends():
            indices = self._label, week
            split = program.variable(indexed("S5_split", *indices), rules.SPLIT_WEEKEND_WEIGHT)
            program.at_most(indexed("S5_saturday", *indices), 0, [saturday], [sunday, split])
            program.at_most(indexed("S5_sunday", *indices), 0, [sunday], [saturday, split])

    def _add_total_assignments(self) -> None:
        program, nurse = self._program, self._label
        limits, done = self._contract.assignments, self._past.assignments
        under = program.variable(indexed("S6_under", nurse), rules.TOTAL_WEIGHT)
        over = program.variable(indexed("S6_over", nurse), rules.TOTAL_WEIGHT)
        program.at_least(indexed("S6_minimum", nurse), limits.minimum - done, [*self._works, under])
        program.at_most(indexed("S6_maximum", nurse), limits.maximum - done, self._works, [over])

    def _add_working_weekends(self) -> None:
        program, nurse = self._program, self._label
        weekends = []
        for week, saturday, sunday in self._weekends():
            weekend = program.variable(indexed("weekend", nurse, week), binary=True)
            program.at_most(indexed("S7_saturday", nurse, week), 0, [saturday], [weekend])
            program.at_most(indexed("S7_sunday", nurse, week), 0, [sunday], [weekend])
            weekends.append(weekend)
        over = program.variable(indexed("S7_over", nurse), rules.WEEKEND_WEIGHT)
        weekends_left = self._contract.max_weekends - self._past.weekends
        program.at_most(indexed("S7", nurse), weekends_left, weekends, [over])
