"""The model as plain data, in the shape of the official JSON."""

from collections.abc import Container
from dataclasses import astuple
from typing import Any

from inrc2.errors import InputError, quoted
from inrc2.official.model import DAY_NAMES, DAYS, History, Range, Roster, Scenario, Week

Document = Scenario | History | Week | Roster

# In the order of NurseHistory's fields.
HISTORY_FIELDS = (
    "nurse",
    "numberOfAssignments",
    "numberOfWorkingWeekends",
    "lastAssignedShiftType",
    "numberOfConsecutiveAssignments",
    "numberOfConsecutiveWorkingDays",
    "numberOfConsecutiveDaysOff",
)
_TELLTALE_KEYS = {
    "scenario": ("numberOfWeeks", "contracts"),
    "history": ("nurseHistory",),
    "week": ("requirements", "shiftOffRequests"),
    "solution": ("assignments",),
}


def kind_of(document: Container[str], outermost: str = "") -> str:
    for kind, keys in _TELLTALE_KEYS.items():
        if any(key in document for key in keys):
            return kind
    root = f": its root element is {quoted(outermost)}" if outermost else ""
    raise InputError(f"holds no INRC-II scenario, history, week or solution{root}", line=1)


def to_plain(item: Document) -> dict[str, Any]:
    match item:
        case Scenario():
            return _scenario(item)
        case History():
            rows = [["None" if v is None else v for v in astuple(row)] for row in item.nurses]
            nurses = [dict(zip(HISTORY_FIELDS, row, strict=True)) for row in rows]
            return {"week": item.week, "scenario": item.scenario, "nurseHistory": nurses}
        case Week():
            return _week(item)
        case Roster():
            # The Simulator refuses full day names in a solution.
            assignments = [
                {"nurse": a.nurse, "day": DAYS[a.day], "shiftType": a.shift, "skill": a.skill}
                for a in item.assignments
            ]
            return {"scenario": item.scenario, "week": item.week, "assignments": assignments}
    raise InputError(f"cannot write a {type(item).__name__}")


def _range(counted: str, limits: Range) -> dict[str, int]:
    return {
        f"minimumNumberOf{counted}": limits.minimum,
        f"maximumNumberOf{counted}": limits.maximum,
    }


def _scenario(scenario: Scenario) -> dict[str, Any]:
    return {
        "id": scenario.name,
        "numberOfWeeks": scenario.weeks,
        "skills": list(scenario.skills),
        "shiftTypes": [
            {"id": shift.name, **_range("ConsecutiveAssignments", shift.run)}
            for shift in scenario.shifts
        ],
        "forbiddenShiftTypeSuccessions": [
            {"precedingShiftType": shift.name, "succeedingShiftTypes": list(shift.forbidden_next)}
            for shift in scenario.shifts
        ],
        "contracts": [
            {
                "id": contract.name,
                **_range("Assignments", contract.assignments),
                **_range("ConsecutiveWorkingDays", contract.work_run),
                **_range("ConsecutiveDaysOff", contract.rest_run),
                "maximumNumberOfWorkingWeekends": contract.max_weekends,
                "completeWeekends": int(contract.complete_weekends),
            }
            for contract in scenario.contracts
        ],
        "nurses": [
            {"id": nurse.name, "contract": nurse.contract, "skills": list(nurse.skills)}
            for nurse in scenario.nurses
        ],
    }


def _week(week: Week) -> dict[str, Any]:
    return {
        "scenario": week.scenario,
        "requirements": [
            {"shiftType": row.shift, "skill": row.skill}
            | {
                f"requirementOn{day}": {"minimum": minimum, "optimal": optimal}
                for day, minimum, optimal in zip(DAY_NAMES, row.minimum, row.optimal, strict=True)
            }
            for row in week.requirements
        ],
        "shiftOffRequests": [
            {"nurse": row.nurse, "shiftType": row.shift or "Any", "day": DAY_NAMES[row.day]}
            for row in week.requests
        ],
    }
