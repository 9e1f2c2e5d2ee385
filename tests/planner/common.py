"""Workbooks written by hand, and tiny plans drawn at random."""

import random
from datetime import date, time, timedelta

import openpyxl

from inrc2 import Parameters
from inrc2.planner.model import (
    ANYONE,
    LEAVE,
    Balance,
    Contract,
    Limits,
    Need,
    Past,
    Person,
    Shift,
    Ward,
    Wish,
)
from inrc2.planner.rules import DEFAULTS, MUST, Rule

LITTLE = {"timeout": 100, "parameters": Parameters(work_rate=0.01)}
ENOUGH = LITTLE | {"timeout": 400}
MONDAY = date(2027, 3, 1)


def march(day):
    return MONDAY + timedelta(day - 1)


def sheets(**changes):
    """Four people for one week: an Early and a Night each day."""
    return {
        "Period": [["Ward", "East"], ["First day", march(1)], ["Last day", march(7)]],
        "Shifts": [
            ["Shift", "Start", "End"],
            ["Early", time(7), time(14, 30)],
            ["Night", time(22), time(7)],
        ],
        "Staff": [
            ["Name", "Skills", "Hours per week"],
            *([name, "Nurse", 30] for name in ("Zoë A", "B", "C", "D")),
        ],
        "Demand": [
            ["Shift", "Skill", "Day", "Minimum"],
            ["Early", "Nurse", None, 1],
            ["Night", "Nurse", None, 1],
        ],
    } | changes


def save(path, content):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in content.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def tiny_ward(seed, people, days, shifts=2):
    """Every rule has its say, with any weight."""
    rng = random.Random(seed)

    def maybe(value, chance=0.5):
        return value if rng.random() < chance else None

    def limits(top, unit=1):
        low = rng.randint(0, top)
        return Limits(maybe(low * unit), maybe((low + rng.randint(0, 2)) * unit))

    names, skills = ["E", "N", "L"][:shifts], ["a", "b"]
    hours = {"E": (420, 900), "N": (1320, 1860), "L": (840, 1320)}
    kinds = tuple(
        Shift(
            n,
            rng.choice([480, 720, 457]),
            *hours[n],
            n == "N",
            limits(2),
            frozenset(filter(None, [maybe(rng.choice(names), 0.3)])),
        )
        for n in names
    )
    weights = {
        rule: rng.choice([0, 3, 20, 20, 50, MUST if rng.random() < 0.6 else 7]) for rule in DEFAULTS
    }
    weights |= {rule: rng.choice([0, 4, 30]) for rule in (Rule.IDEAL_COVER, Rule.EXTRA_STAFF)}

    def person(name):
        caps = tuple((shift, rng.randint(0, 2)) for shift in names if rng.random() < 0.4)
        contract = Contract(
            "",
            maybe(rng.randint(0, 45) * 60),
            limits(3, 480),
            limits(3),
            limits(3),
            limits(3),
            maybe(rng.randint(0, 1)),
            rng.random() < 0.6,
            caps,
        )
        last, run = rng.choice([None, LEAVE, *names]), rng.randint(1, 2)
        work_run = (run + rng.randint(0, 1)) * (last in names)
        past = (
            maybe(Past(last, run, work_run, max(run, work_run) + rng.randint(0, 1)), 0.7) or Past()
        )
        leave = frozenset(day for day in range(days) if rng.random() < 0.12)
        pins = {
            day: rng.choice([None, *names])
            for day in range(days)
            if rng.random() < 0.1 and day not in leave
        }
        wishes = tuple(
            Wish(
                rng.randrange(days),
                rng.choice([None, *names]),
                rng.random() < 0.5,
                rng.choice([5, 25, 25, MUST]),
            )
            for _ in range(rng.randint(0, 3))
        )
        balance = Balance(
            rng.randint(-300, 300), rng.uniform(-1, 1), rng.uniform(-1, 1), rng.choice([0, 0.5])
        )
        return Person(
            name,
            tuple(s for s in skills if rng.random() < 0.6),
            contract,
            past,
            balance,
            leave,
            pins,
            wishes,
        )

    def need():
        minimum = int(rng.random() < 0.25)
        ideal = minimum + rng.randint(0, 1)
        return Need(
            minimum, ideal, maybe(ideal, 0.3), weights[Rule.IDEAL_COVER], weights[Rule.EXTRA_STAFF]
        )

    cells = [
        (day, shift, skill) for day in range(days) for shift in names for skill in (*skills, ANYONE)
    ]
    needs = {cell: need() for cell in cells if rng.random() < 0.35}
    staff = tuple(person(f"p{n}") for n in range(people))
    return Ward("tiny", days, march(rng.choice([1, 4, 5, 6, 7])), kinds, staff, needs, weights, 660)
