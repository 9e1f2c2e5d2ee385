"""An official instance as a plan, and its rosters as grids."""

from collections.abc import Iterator, Sequence
from datetime import date

from inrc2.official import model as official
from inrc2.official.model.history import pasts_by_nurse
from inrc2.official.model.scenario import by_name
from inrc2.official.scoring import rules
from inrc2.official.scoring.scorer import requests_by_day
from inrc2.official.team import in_scenario_order
from inrc2.planner.building import with_rules
from inrc2.planner.model import MUST, ContractTerms, Grid, Past, Person, Shift, WardModel
from inrc2.planner.rules.cell import Wish
from inrc2.planner.rules.cover import Need, Roles

_WEIGHTS = {
    "Minimum cover": MUST,
    "Skills": MUST,
    "Not followed by": MUST,
    "Whole weekends": rules.SPLIT_WEEKEND_WEIGHT,
    "Min in a row": rules.SHIFT_RUN_WEIGHT,
    "Max in a row": rules.SHIFT_RUN_WEIGHT,
    "Min days in a row": rules.WORK_RUN_WEIGHT,
    "Max days in a row": rules.WORK_RUN_WEIGHT,
    "Min days off in a row": rules.REST_RUN_WEIGHT,
    "Max days off in a row": rules.REST_RUN_WEIGHT,
}
_AT_THE_END = {
    "Max weekends": rules.WEEKEND_WEIGHT,
    "Min shifts": rules.TOTAL_WEIGHT,
    "Max shifts": rules.TOTAL_WEIGHT,
}


def ward_of(instance: official.Instance, first_day: date | None = None) -> WardModel:
    scenario, history = instance.scenario, instance.history
    contracts = by_name(scenario.contracts)
    pasts = pasts_by_nurse(history)
    shifts = {shift.name: _shift(shift) for shift in scenario.shifts}
    people = {
        nurse.name: Person(
            nurse.name,
            nurse.skills,
            nurse.contract,
            _past(pasts[nurse.name]),
            terms=_contract_terms(contracts[nurse.contract]),
        )
        for nurse in scenario.nurses
    }
    days = 7 * len(instance.weeks)
    ward = WardModel(scenario.name, days, first_day, shifts, people, first_week=history.week)
    needs = {
        (7 * number + day, row.shift, row.skill): Need(minimum, ideal, None, rules.COVER_WEIGHT, 0)
        for number, week in enumerate(instance.weeks)
        for row in week.requirements
        for day, (minimum, ideal) in enumerate(zip(row.minimum, row.optimal, strict=True))
    }
    ends_horizon = history.week + len(instance.weeks) == scenario.weeks
    weights = _WEIGHTS | _AT_THE_END if ends_horizon else _WEIGHTS
    return with_rules(ward, needs, weights, _wishes(instance))


def _past(past: official.NurseHistory) -> Past:
    run = past.shift_run or past.rest_run
    return Past((past.last_shift,), Past.ALL, run, past.work_run, past.assignments, past.weekends)


def _contract_terms(contract: official.Contract) -> ContractTerms:
    return ContractTerms(
        min_shifts=contract.assignments.minimum,
        max_shifts=contract.assignments.maximum,
        min_work_run=contract.work_run.minimum,
        max_work_run=contract.work_run.maximum,
        min_rest_run=contract.rest_run.minimum,
        max_rest_run=contract.rest_run.maximum,
        max_weekends=contract.max_weekends,
        whole_weekends=contract.complete_weekends,
    )


def _shift(shift: official.ShiftType) -> Shift:
    return Shift(
        shift.name,
        night="night" in shift.name.lower(),
        min_run=shift.run.minimum,
        max_run=shift.run.maximum,
        not_followed_by=shift.forbidden_next,
    )


def _wishes(instance: official.Instance) -> Iterator[Wish]:
    requests = requests_by_day(instance.weeks)
    for name, day, shift in sorted(requests, key=str):
        if shift is None or (name, day, None) not in requests:  # One assignment is charged once.
            who = frozenset({name})
            yield Wish(weight=rules.REQUEST_WEIGHT, who=who, day=day, shift=shift, wanted=False)


def grid_of(instance: official.Instance, rosters: Sequence[official.Roster]) -> tuple[Grid, Roles]:
    """Of two shifts on one day, the last is kept."""
    idle: list[str | None] = [None] * (7 * len(rosters))
    grid = {nurse.name: idle.copy() for nurse in instance.scenario.nurses}
    kept = {
        (row.nurse, 7 * week + row.day): row
        for week, roster in enumerate(rosters)
        for row in roster.assignments
    }
    for (name, day), row in kept.items():
        grid[name][day] = row.shift
    return grid, {(name, day, row.shift): row.skill for (name, day), row in kept.items()}


def rosters_of(instance: official.Instance, roles: Roles) -> tuple[official.Roster, ...]:
    weeks: list[list[official.Assignment]] = [[] for _ in instance.weeks]
    for (name, day, shift), skill in roles.items():
        weeks[day // 7].append(official.Assignment(name, day % 7, shift, skill))
    numbered = enumerate(weeks, instance.history.week)
    return tuple(in_scenario_order(instance.scenario, number, rows) for number, rows in numbered)
