"""Each row of docs/recipes.md, on a roster that breaks it and on one that just keeps it."""

import re
from pathlib import Path

import pytest

import inrc2
from tests.planner.common import LITTLE, march

SHIFTS = {"D": "Day", "L": "Long", "N": "Night", ".": None, "F": None}
STAFF = [
    ["Name", "Contract", "Groups"],
    ["RN 1", "Full", "Leader, Mentor"],
    ["RN 2", None, "Junior"],
    ["Trainee", None, "Junior"],
    ["Bank 1", "Bank"],
]
# By name: a roster that breaks it, what is said then, and one that keeps it. From Monday 1 March.
CASES = {
    "At most 60 hours in any seven days": (
        "...LLL.LLD",
        "works 68 hours in 7 days; at most 60",
        "...LLL.LL.D",
    ),
    "48 hours a week, averaged over two": (
        "LLLLL..LLLD",
        "works 104 hours in 2 weeks",
        "LLLLL..LLL....L",
    ),
    "Three shifts in each week": (
        "DDD....DD.....DDD",
        "works 2 shifts in a week; at least 3",
        "DDD....DDD....DDD",
    ),
    "Two free days in any seven": ("..DDD.DDD", "has 1 free day in 7 days", "..DDD..DDD"),
    "Never two weekends running": (
        "......D.....D",
        "works 2 weekends in 2 weeks",
        ".....DD............DD",
    ),
    "At most four nights a month": ("NNN...NN", "works 5 Night shifts in a month", "NN....NN"),
    "No nights for juniors": (" N", "works 1 Night shift; at most 0", "N D"),
    "Every third Sunday free": (
        "......D......D......D",
        "has 0 free days on Sun in 3 weeks",
        "......D......D",
    ),
    "Holidays are shared out": (
        "DDD",
        "works 3 shifts on holidays; a fair share is 1.0",
        "D .D ..D",
    ),
    "Bank staff work two shifts a week at most": (
        "   DD....D",
        "works 3 shifts in a week",
        "DDD   DD.....D",
    ),
    "Weekly rest period": ("DDDDDD.", "as the longest is 32; at least 1", "DDD.DDD"),
    "Sunday rest": (".....N......N......N", "has 0 clear days on Sun", ".....N......N......L"),
    "Limit on night work": ("NNNN", "works 32 hours at 22:00–06:00 in a week", "NNN.L"),
    "Reference period for working time": (
        "LLL.LLL.LLL",
        "works 108 hours in 2 months",
        "LLL.LLL.LL",
    ),
    "Statutory weekly day off": (
        "F......F F......F......F F......F......F F......F......F",
        "has 0 days of F1 in a week",
        "F......F......F F......F......F F......F......F F......F......F",
    ),
    "Every third weekend": ("............D", "works 1 shift on Sat, Sun except", ".....DD"),
    "Alternate days": ("DD", "works 1 shift on every 2 days", "D.D"),
    "Two free days after nights": (
        "NN.D",
        "has Off, Day after 2 Night shifts, where Free, Free",
        "NN..D",
    ),
    "48 hours of rest after four long days": (
        "LLLL.D",
        "has 36 hours of rest after 4 Long shifts, not 48",
        "LLLL.N",
    ),
    "No single nights": ("DN.", "has Day, Night, Off in a row", "N.DNN"),
    "At most three long days or nights running": (
        "LLNN",
        "has Long, Long, Night, Night in a row",
        "DLNN",
    ),
    "No night before a free weekend": ("....N", "has Night, Off, Off in a row", "...N"),
    "No day shift after one day off from nights": (
        "N.L",
        "has Night, Off, Long in a row",
        "N.N..D",
    ),
    "12 by 36": ("LL", "has 12 hours of rest after Long, not 36", "L.L"),
    "Never on the same shift": ("D D", "RN 1, RN 2 are on Day; at most 1 of RN 1, RN 2", "D L D"),
    "A leader is in on each weekday": (
        "DDDDD..DDDDD..DDDD",
        "Nobody of Leader is at work",
        "DDDDD..DDDDD..DDDDN",
    ),
    "The trainee works with a mentor": ("L D D", "is on Day without Mentor", "DD . D"),
    "At most one junior on a long day": (
        " L L",
        "RN 2, Trainee are on Long; at most 1 of Junior",
        "LL LD .D",
    ),
}


def recipes():
    page = (Path(__file__).parents[2] / "docs" / "recipes.md").read_text(encoding="utf-8")
    for sheet, table in re.findall(r"sheet (\w+)\n\n((?:\|.*\n)+)", page):
        header, _, *rows = (
            [cell.strip() for cell in line.split("|")[1:-1]] for line in table.splitlines()
        )
        yield from (pytest.param(sheet, header, row, id=row[0]) for row in rows)


def roster(text):
    rows = [*text.split(" "), "", "", ""]
    days = {name: row.ljust(21, ".") for (name, *_), row in zip(STAFF[1:], rows, strict=False)}
    return inrc2.WardRoster(
        {name: [SHIFTS[day] for day in row] for name, row in days.items()},
        {name: ["F1" if day == "F" else None for day in row] for name, row in days.items()},
    )


def test_each_one_has_a_case():
    assert [recipe.id for recipe in recipes()] == list(CASES)


@pytest.mark.parametrize(("sheet", "header", "row"), list(recipes()))
def test_a_recipe(sheet, header, row):
    ward = inrc2.read_ward(
        {
            "Period": [["First day", march(1)], ["Last day", march(21)]],
            "Shifts": [
                ["Shift", "Start", "End"],
                ["Day", 8, 16],
                ["Long", 8, 20],
                ["Night", 20, 8],
            ],
            "Contracts": [["Contract", "Cost per shift"], ["Full"], ["Bank", 20]],
            "Staff": STAFF,
            "Days off": [["Day off"], ["F1"]],
            "Demand": [["Shift", "Minimum"], ["Day", 1]],
            "Holidays": [["Date"], *([march(day)] for day in (1, 2, 3))],
            sheet: [header, row],
        }
    )

    def reasons(evaluation):
        return [violation.reason for violation in evaluation.breaches if violation.rule == row[0]]

    breaking, said, keeping = CASES[row[0]]
    assert any(said in reason for reason in reasons(inrc2.validate(ward, roster(breaking))))
    assert not reasons(inrc2.validate(ward, roster(keeping)))
    planned = inrc2.plan(ward, **LITTLE | {"timeout": 20}).score
    # Staying below a fair share is cheap, so that nobody is given a shift only to meet one.
    broken = [
        reason for reason in reasons(planned) if not reason.startswith("works 0 shifts on holidays")
    ]
    assert planned.feasible and not broken
