"""The problem's data: immutable, and checked when built."""

from inrc2.official.model.history import History, NurseHistory
from inrc2.official.model.instance import Instance
from inrc2.official.model.roster import Assignment, Roster
from inrc2.official.model.scenario import Contract, Nurse, Range, Scenario, ShiftType
from inrc2.official.model.week import DAY_NAMES, DAYS, Request, Requirement, Week

__all__ = [
    "DAYS",
    "DAY_NAMES",
    "Assignment",
    "Contract",
    "History",
    "Instance",
    "Nurse",
    "NurseHistory",
    "Range",
    "Request",
    "Requirement",
    "Roster",
    "Scenario",
    "ShiftType",
    "Week",
]
