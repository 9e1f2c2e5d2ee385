"""Twelve months of one ward, chained with `next`: do the balances stay bounded?

It has night staff, part-timers, bank staff, holidays, leave and twenty sick calls.
"""

import random
import tempfile
import warnings
from collections import defaultdict
from datetime import date, timedelta
from pathlib import Path

import inrc2
from inrc2._support.xlsx.plain import workbook_of
from inrc2.planner.results import model_of

FIRST = date(2027, 1, 1)
CONTRACTS = {"Full": 9, "Part": 4, "Nights": 2, "Bank": 2}


def sheets(rng: random.Random) -> dict[str, list[list]]:
    staff = [
        [f"{kind} {n}", kind] for kind, count in CONTRACTS.items() for n in range(1, count + 1)
    ]
    mondays = [date(2027, 1, 4) + timedelta(weeks=week) for week in range(51)] * 2
    rng.shuffle(mondays)  # At most two people are on leave in any week.
    leave = [
        [name, monday, monday + timedelta(rng.choice([4, 6])), "Leave"]
        for name, kind in staff
        for monday in [mondays.pop() for _ in range(0 if kind == "Bank" else 5)]
    ]
    holidays = [(1, 1), (3, 26), (3, 29), (5, 3), (5, 31), (8, 30), (12, 25), (12, 26)]
    return {
        "Period": [["Ward", "Year"], ["First day", FIRST], ["Last day", date(2027, 1, 31)]],
        "Shifts": [["Shift", "Start", "End"], ["Early", 7, 15], ["Late", 14, 22], ["Night", 22, 7]],
        "Contracts": [
            [
                "Contract",
                "Hours per week",
                "Max days in a row",
                "Whole weekends",
                "Shifts",
                "Cost per shift",
            ],
            ["Full", 37.5, 5, "Yes"],
            ["Part", 22, 4, "Yes"],
            ["Nights", 32, 4, "Yes", "Night"],
            ["Bank", None, 4, None, None, 60],
        ],
        "Staff": [["Name", "Contract"], *staff],
        "Demand": [
            ["Shift", "Day", "Minimum", "Ideal"],
            *(
                ["Early", None, 2, 3],
                ["Early", "Weekdays", 3, 4],
                ["Late", None, 2, 2],
                ["Night", None, 2, 2],
            ),
        ],
        "Wishes": [["Name", "From", "To", "Wish"], *leave],
        "Holidays": [["Date"], *([date(2027, *day)] for day in holidays)],
        "Limits": [["Count", "Day", "Weight", "Fair"], ["Work", "Holiday", 40, "Yes"]],
        "Sequences": [["After", "Then"], ["Night", "Free, Free"]],
    }


if __name__ == "__main__":
    warnings.filterwarnings("ignore", ".*dated after the period")
    rng = random.Random(1)
    calls = [rng.randrange(12) for _ in range(20)]
    largest: dict[str, list[float]] = defaultdict(list)
    with tempfile.TemporaryDirectory() as scratch:
        (path := Path(scratch, "ward.xlsx")).write_bytes(workbook_of(sheets(rng)).to_bytes())
        for month in range(12):
            result = inrc2.plan(inrc2.read_ward(path))
            feasible = result.score.feasible
            inrc2.write_plan(result, path, path)
            for day in sorted(rng.sample(range(26), calls.count(month))):
                name = rng.choice([name for name, row in result.roster.items() if row[day]])
                first = result.ward.first_day + timedelta(day)
                result = inrc2.repair(
                    result.ward, result.roster, name, first, first + timedelta(rng.randrange(3))
                )
                feasible &= result.score.feasible
                inrc2.write_plan(result, path, path)
            inrc2.write_next(path, path)
            owed = [person.balance for person in model_of(inrc2.read_ward(path)).people.values()]
            largest["Hours"].append(round(max(abs(balance.minutes) for balance in owed) / 60, 1))
            for title in ("Nights", "Weekends", "Fair Work on holidays"):
                largest[title].append(max(abs(balance.shares.get(title, 0)) for balance in owed))
            print(f"Month {month + 1}: feasible {feasible}, {result.score.costs}", flush=True)
    for title, by_month in largest.items():
        print(f"{title}: largest balance {max(by_month)}; by month {by_month}")
