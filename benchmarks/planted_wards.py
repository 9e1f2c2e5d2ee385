"""Draws tight wards around a planted roster, so that each is known to be feasible.

The roster comes first: a row for each person, which avoids some forbidden sequences. The ward then
asks for exactly what that roster has: its cover on each day, by team, and each person's days off.
In half of the wards, each team works one rotation, so that the cover is the same in every week.
"""

import random
import re
from collections import Counter, defaultdict
from datetime import date, timedelta

FIRST_DAY = date(2027, 11, 1)
DAYS = 28
SHIFTS = {
    "D": ["Day", "08:00", "16:00"],
    "E": ["Evening", "15:00", "23:00"],
    "N": ["Night", "23:00", "08:00"],
}
OFF = "-"
# The sheet's words, and the same as a regular expression on a row of letters.
ALWAYS = {
    "Night, Day or Evening": "N[DE]",
    "Evening, Day": "ED",
    "6 Work": "[DEN]{6}",
    "4 Night": "N{4}",
}
SOMETIMES = {
    "not Night, Night, not Night": "[^N]N[^N]",
    "3 Night": "N{3}",
    "Night, Free, Day": "N-D",
    "Night, Free, Work": "N-[DEN]",
    "4 Evening": "E{4}",
    "Free, Work, Free": "-[DEN]-",
    "4 Free": "-{4}",
    "5 Day": "D{5}",
}
NIGHTS_APART = {f"Night, {gap} not Night, Night": f"N[^N]{{{gap}}}N" for gap in range(1, 6)}


def planted_ward(seed: int) -> tuple[dict[str, list], dict[str, list[str | None]]]:
    """The workbook's sheets, and the roster that keeps all their rules."""
    rng = random.Random(seed)
    sequences = ALWAYS | dict(rng.sample(sorted(SOMETIMES.items()), rng.randint(4, 8)))
    sequences |= dict(list(NIGHTS_APART.items())[: rng.randint(0, 5)])
    forbidden = re.compile("|".join(sequences.values()))
    rotates = rng.random() < 0.5
    teams = {}
    for team in "ABC"[: rng.randint(2, 3)]:
        size = rng.randint(6, 12)
        if rotates:
            rotation = _drawn_row(rng, forbidden, 7 * size, is_cyclic=True) * 2
            rows = [rotation[7 * place :][:DAYS] for place in range(size)]
        else:
            rows = [_drawn_row(rng, forbidden, DAYS, is_cyclic=False) for _ in range(size)]
        teams[team] = {f"{team}{place + 1}": row for place, row in enumerate(rows)}
    everyone = {name: row for members in teams.values() for name, row in members.items()}
    seniors = {name for members in teams.values() for name in list(members)[::2]}

    groups = {f"Team {team}": members for team, members in teams.items()}
    together = [
        [group, shift, days, count, count]
        for group, members in groups.items()
        for shift, days, count in _cover(members)
    ]
    senior_rows = {name: everyone[name] for name in seniors}
    together += [["Senior", *where, 1, None] for *where, count in _cover(senior_rows, 1) if count]
    sheets = {
        "Period": [["First day", FIRST_DAY], ["Last day", _date(DAYS - 1)], ["Rest hours", 0]],
        "Shifts": [["Shift", "Start", "End"], *SHIFTS.values()],
        "Staff": [
            ["Name", "Groups"],
            *([name, f"Team {name[0]}" + ", Senior" * (name in seniors)] for name in everyone),
        ],
        "Demand": [
            ["Shift", "Day", "Minimum", "Maximum"],
            *([shift, days, count, count] for shift, days, count in _cover(everyone)),
        ],
        "Limits": [["Who", "Count", "Min", "Max"], *_limits(rng, everyone)],
        "Sequences": [["Never"], *([words] for words in sequences)],
        "Together": [["Who", "Shift", "Day", "Min", "Max"], *together],
        "Wishes": [["Name", "From", "Wish"], *_wishes(rng, list(everyone))],
        "Rules": [["Rule", "Weight"], ["Maximum cover", "Must"]],
    }
    roster = {
        name: [None if letter == OFF else SHIFTS[letter][0] for letter in row]
        for name, row in everyone.items()
    }
    return sheets, roster


def _drawn_row(rng: random.Random, forbidden: re.Pattern, days: int, is_cyclic: bool) -> str:
    """A random walk, which steps back from a dead end. About two days in seven are off."""
    row = ""
    while len(row) < days or (is_cyclic and forbidden.search(row + row)):
        is_owed_rest = row.count(OFF) < 2 * len(row) / 7
        chances = {"D": 4, "E": 2.5, "N": 1, OFF: 6 if is_owed_rest else 0.5}
        allowed = [letter for letter in chances if not forbidden.search(row[-9:] + letter)]
        if allowed and len(row) < days:
            row += rng.choices(allowed, [chances[letter] for letter in allowed])[0]
        else:
            row = row[: -rng.randint(1, 14)]
    return row


def _cover(rows: dict[str, str], most: int = 99) -> list[tuple[str, str, int]]:
    """Each shift, with a list of dates, and how many work it on those."""
    dates = defaultdict(list)
    for day in range(DAYS):
        present = Counter(row[day] for row in rows.values())
        for letter, (shift, *_) in SHIFTS.items():
            dates[shift, min(present[letter], most)].append(str(_date(day)))
    return [(shift, ", ".join(days), count) for (shift, count), days in dates.items()]


def _limits(rng: random.Random, rows: dict[str, str]) -> list[list]:
    """Exactly each person's days off, and nearly their evenings, nights and weekends."""
    people = defaultdict(list)
    for name, row in rows.items():
        people["Free", row.count(OFF), row.count(OFF)].append(name)
        for letter in "EN":
            least = max(row.count(letter) - rng.randint(0, 1), 0)
            people[SHIFTS[letter][0], least, least + 1].append(name)
        weekends = sum(row[day : day + 2] != 2 * OFF for day in range(5, DAYS, 7))
        people["Weekends", None, weekends].append(name)
    return [[", ".join(names), *limit] for limit, names in people.items()]


def _wishes(rng: random.Random, names: list[str]) -> list[list]:
    """They pay no heed to the planted roster, and so pull the search away from it."""
    return [[name, _date(day), "Off"] for name in names for day in rng.sample(range(DAYS), 2)]


def _date(day: int) -> date:
    return FIRST_DAY + timedelta(day)
