"""The example ward: 25 staff, named by labels, in a month that starts on a Thursday."""

from collections.abc import Iterable, Sequence
from datetime import date, time, timedelta

from inrc2.workbook.reading.demand import DEMAND_COLUMNS
from inrc2.workbook.reading.shifts import SHIFT_COLUMNS
from inrc2.workbook.reading.wishes import WISH_COLUMNS
from inrc2.workbook.writing.template import SheetRows, new_workbook

FIRST, LAST = date(2027, 7, 1), date(2027, 7, 31)

# Role, skills, and each person's contract.
_ROLES = (
    ("Senior", "Senior, Nurse", "FFFFFFP"),
    ("Nurse", "Nurse", "FFFFFFPPPH"),
    ("Aide", "Aide", "FFFFPPPH"),
)
_CONTRACTS = {"F": "Full time", "P": "Part time", "H": "Half time"}
_SHIFTS = (
    ("Early", time(7), time(15)),
    ("Late", time(13), time(21)),
    ("Long", time(8), time(20, 30), 12, None, 2),
    ("Night", time(20), time(8), 12, 2, 3, "Early, Late, Long"),
)
_CONTRACT_COLUMNS = (
    *("Contract", "Hours per week", "Max hours", "Min days in a row", "Max days in a row"),
    *(
        "Min days off in a row",
        "Max days off in a row",
        "Max weekends",
        "Whole weekends",
        "Max Night",
    ),
)
_CONTRACT_ROWS = (
    ("Full time", 36, 184, 2, 5, 2, 5, 3, "Yes", 7),
    ("Part time", 28, 148, 2, 4, 2, 6, 2, "Yes", 6),
    ("Half time", 18, 100, 2, 3, 2, 8, 2, "Yes", 4),
)
_LIMITS: SheetRows = (
    {"Name": "56 hours in seven days", "Count": "Hours", "Per": "7 days", "Max": 56},
    {"Name": "Fair holidays", "Count": "Work", "Day": "Holiday", "Weight": 40, "Fair": "Yes"},
)
_SEQUENCES: SheetRows = ({"Name": "Rest after nights", "After": "Night", "Then": "Free, Free"},)
# Shift, skill, day, minimum, ideal.
_DEMAND = (
    ("Early", "Senior", "Weekdays", 1, 1),
    ("Early", "Nurse", "Weekdays", 2, 3),
    ("Early", "Aide", "Weekdays", 1, 2),
    ("Late", "Senior", "Weekdays", 1, 1),
    ("Late", "Nurse", "Weekdays", 1, 2),
    ("Late", "Aide", "Weekdays", 1, 1),
    ("Long", "Senior", "Weekend", 1, 1),
    ("Long", "Nurse", "Weekend", 2, 2),
    ("Long", "Aide", "Weekend", 1, 2),
    ("Night", "Nurse", None, 2, 2),
    ("Night", "Aide", None, 1, 1),
)


def _july(day: int) -> date:
    return FIRST + timedelta(day - 1)


_WISHES = (
    ("Senior 2", _july(12), _july(23), "Leave"),
    ("Nurse 1", _july(1), _july(9), "Leave"),
    ("Nurse 7", _july(19), _july(30), "Leave"),
    ("Aide 3", _july(5), _july(11), "Leave"),
    ("Senior 5", _july(17), _july(18), "Off"),
    ("Nurse 3", _july(10), _july(11), "Off", 60),
    ("Nurse 4", _july(22), None, "Early"),
    ("Nurse 5", _july(26), _july(28), "Not Night"),
    ("Nurse 8", "Wednesday", None, "Off", "Must"),
    ("Nurse 10", "Monday", None, "Not Late"),
    ("Aide 1", _july(24), _july(25), "Off"),
    ("Aide 6", "Friday", None, "Off"),
)
_PINS = {"Senior 1": {6: "Early", 20: "Early"}, "Nurse 2": {14: "Off"}, "Aide 4": {2: "Late"}}


def example_workbook(copies: int = 1) -> bytes:
    """With several `copies`, the staff and the demand are that many times as large."""

    def copied(label: str, copy: int) -> str:
        role, number = label.split()
        size = next(len(contracts) for name, _, contracts in _ROLES if name == role)
        return f"{role} {int(number) + copy * size}"

    each = range(copies)
    staff = [
        (f"{role} {number}", skills, _CONTRACTS[contract])
        for role, skills, contracts in _ROLES
        for number, contract in enumerate(contracts * copies, 1)
    ]
    demand = [(*row[:3], row[3] * copies, row[4] * copies) for row in _DEMAND]
    wishes = [(copied(name, copy), *rest) for copy in each for name, *rest in _WISHES]
    apart = [f"{copied('Nurse 5', copy)}, {copied('Nurse 6', copy)}" for copy in each]
    content: dict[str, SheetRows] = {
        "Shifts": _table(SHIFT_COLUMNS, _SHIFTS),
        "Staff": _table(("Name", "Skills", "Contract"), staff),
        "Contracts": _table(_CONTRACT_COLUMNS, _CONTRACT_ROWS),
        "Demand": _table(DEMAND_COLUMNS, demand),
        "Wishes": _table(WISH_COLUMNS, wishes),
        "Holidays": [{"Date": _july(14), "Name": "Public holiday"}],
        "Limits": _LIMITS,
        "Sequences": _SEQUENCES,
        "Together": [
            {"Name": "A senior is in every day", "Who": "Senior", "Shift": "Work", "Min": 1},
            *({"Name": "Not on one shift", "Who": pair, "Max": 1} for pair in apart),
        ],
        "Fixed": [
            {"Name": copied(name, copy), **{_july(day): pin for day, pin in pins.items()}}
            for copy in each
            for name, pins in _PINS.items()
        ],
    }
    return new_workbook("Example ward", FIRST, LAST, content)


def _table(titles: Sequence[str], rows: Iterable[Sequence[object]]) -> SheetRows:
    return [dict(zip(titles, row, strict=False)) for row in rows]
