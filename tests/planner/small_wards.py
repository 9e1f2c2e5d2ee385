"""One person for two weeks, under no rule but those that a test adds."""

import inrc2
from tests.planner.common import march

LETTERS = {"D": "Day", "L": "Late", "N": "Night", ".": None}
_UNASKED_RULES = (
    *("Ideal cover", "Extra staff", "Fair nights", "Fair weekends", "Night before leave"),
    *("Lone shifts", "Day and night flips", "Day after nights", "Even weeks", "Fair shifts"),
)


def small_ward(period=None, **sheets):
    """From Monday 1 March 2027."""
    labels = {"First day": march(1), "Last day": march(14)} | (period or {})
    return {
        "Period": [list(row) for row in labels.items()],
        "Shifts": [
            ["Shift", "Start", "End"],
            ["Day", "08:00", "16:00"],
            ["Late", "13:00", "21:00"],
            ["Night", "22:00", "08:00"],
        ],
        "Staff": [["Name"], ["A"]],
        "Demand": [["Shift", "Minimum", "Ideal"], ["Day", 0, 1]],
        "Rules": [["Rule", "Weight"], *([rule, 0] for rule in _UNASKED_RULES)],
    } | sheets


def violations(content, *rows):
    """Each row has one letter for each of a person's days. The other days are off."""
    ward = inrc2.read_ward(content)
    roster = {
        name: [LETTERS[letter] for letter in row.ljust(ward.days, ".")]
        for name, row in zip(ward.staff, rows, strict=True)
    }
    return inrc2.validate(ward, roster).breaches


def reasons(content, *rows):
    return [violation.reason for violation in violations(content, *rows)]
