from dataclasses import replace

import pytest

import inrc2
from inrc2 import (
    Assignment,
    InputError,
    Nurse,
    NurseHistory,
    Range,
    Request,
    Requirement,
    ShiftType,
)
from tests.helpers import FREE, ward

WARD = ward()
SCENARIO, HISTORY, WEEK = WARD.scenario, WARD.history, WARD.weeks[0]


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Range(3, 2), "above the maximum"),
        (lambda: Range(-1, 2), "between 0 and"),
        (lambda: Range(1.0, 2), "whole number"),
        (lambda: Range(True, 2), "whole number"),
        (lambda: ShiftType("E", Range(29, 30)), "between 0 and 28"),
        (lambda: ShiftType("E", (1, 2)), "must be a Range"),
        (lambda: ShiftType("ANY", FREE), "reserve"),
        (lambda: Nurse("A", "C", "K"), "sequence of str"),
        (lambda: Nurse("A", "C", ()), "no skill"),
        (lambda: Nurse("A\nB", "C", ("K",)), "control character"),
        (lambda: Request("A", 7), "between 0 and 6"),
        (lambda: Assignment("A", -1, "E", "K"), "between 0 and 6"),
        (lambda: Requirement("E", "K", [0] * 6, [0] * 6), "7 days"),
        (lambda: NurseHistory("A", 0, 0, None, 1, 1, 0), "contradicts"),
        (lambda: NurseHistory("A", 0, 0, "E", 1, 1, 1), "contradicts"),
        (lambda: NurseHistory("A", 0, 0, "E", 0, 1, 0), "contradicts"),
        (lambda: NurseHistory("A", 0, 0, "E", 3, 2, 0), "contradicts"),
        (lambda: replace(SCENARIO, weeks=521), "between 1 and 520"),
        (lambda: replace(SCENARIO, nurses=()), "number of nurses"),
        (lambda: replace(SCENARIO, nurses=SCENARIO.nurses * 10_001), "between 1 and 10000"),
        (lambda: replace(SCENARIO, shifts=SCENARIO.shifts * 17), "between 1 and 32"),
        (lambda: replace(SCENARIO, skills=map(str, range(65))), "between 1 and 64"),
        (lambda: inrc2.solve_week(SCENARIO, WEEK, HISTORY), "must be a History"),
        (lambda: inrc2.solve_week(SCENARIO, replace(HISTORY, nurses=()), WEEK), "missing"),
        (lambda: inrc2.solve_week(SCENARIO, replace(HISTORY, week=1), WEEK), "past the horizon"),
        (lambda: inrc2.solve_week(SCENARIO, HISTORY, WEEK, timeout=float("nan")), "positive"),
        (lambda: inrc2.solve_week(SCENARIO, HISTORY, WEEK, earlier_weeks=[1]), "sequence of Week"),
        (lambda: inrc2.check_week(SCENARIO, HISTORY, replace(WEEK, requirements=())), "missing"),
    ],
)
def test_bad_values_are_refused(build, message):
    with pytest.raises(InputError, match=message):
        build()


def test_a_callers_list_cannot_change_a_checked_object():
    skills = ["K"]
    nurse = Nurse("A", "C", skills)
    skills.append("?")
    assert nurse.skills == ("K",)


def test_too_many_automaton_states_are_refused():
    shifts = [ShiftType(f"s{i}", Range(28, 40)) for i in range(32)]
    contract = replace(SCENARIO.contracts[0], work_run=Range(28, 40))
    scenario = replace(SCENARIO, skills=["K"], shifts=shifts, contracts=[contract])
    week = replace(WEEK, requirements=[Requirement(s.name, "K", [0] * 7, [0] * 7) for s in shifts])
    with pytest.raises(InputError, match="too many combinations"):
        inrc2.solve_week(scenario, HISTORY, week)
