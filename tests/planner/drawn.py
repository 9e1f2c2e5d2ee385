"""Tiny wards drawn at random."""

import random
from dataclasses import replace
from datetime import timedelta

from inrc2.planner.building import with_rules
from inrc2.planner.model import LEAVE, MUST, Balance, ContractTerms, Past, Person, Shift, WardModel
from inrc2.planner.named_rules import NAMED_RULES
from inrc2.planner.rules.cell import Wish
from inrc2.planner.rules.cover import ANYONE, Need
from tests.planner.common import march

HOURS = {"E": (420, 900), "N": (1320, 1860), "L": (840, 1320)}
SKILLS = ["a", "b"]
BY_THE_CALENDAR = ("every 2 days from 2027-03-01", "Weekdays except Holiday")
BY_THE_CLOCK = ("35 hours rest", "14 hours rest", "Clear days", "Hours 22:00-08:00")


def tiny_ward(seed, people, days, shifts=2):
    """Every named rule has its say, with any weight."""
    rng = random.Random(seed)

    def maybe(value, chance=0.5):
        return value if rng.random() < chance else None

    def limits(what, top, unit=1):
        low = rng.randint(0, top)
        high = low + rng.randint(0, 2)
        return {f"min_{what}": maybe(low * unit), f"max_{what}": maybe(high * unit)}

    names = list(HOURS)[:shifts]
    kinds = {n: Shift(n, rng.choice([480, 720, 457]), *HOURS[n], n == "N") for n in names}
    for name, shift in kinds.items():
        runs, barred = limits("run", 2), maybe((rng.choice(names),), 0.3)
        kinds[name] = replace(shift, **runs, not_followed_by=barred or ())

    def weight(rng):
        return rng.choice([0, 3, 20, 20, 50, MUST if rng.random() < 0.6 else 7])

    weights = {
        rule: weight(rng) for rule in NAMED_RULES if rule not in ("Fair shifts", "Days in lieu")
    }
    weights["Fair shifts"] = weight(random.Random(seed))
    weights |= {rule: rng.choice([0, 4, 30]) for rule in ("Ideal cover", "Extra staff")}

    def contract():
        return ContractTerms(
            max_of_shift={n: rng.randint(0, 2) for n in names if rng.random() < 0.4},
            minutes_per_week=maybe(rng.randint(0, 45) * 60),
            **limits("minutes", 3, 480),
            **limits("shifts", 3),
            **limits("work_run", 3),
            **limits("rest_run", 3),
            max_weekends=maybe(rng.randint(0, 1)),
            whole_weekends=rng.random() < 0.6,
        )

    def person(name):
        before = [rng.choice([None, LEAVE, *names]) for _ in range(rng.randint(1, 3))]
        before += before[-1:] * rng.randint(0, 1)
        leave = frozenset(day for day in range(days) if rng.random() < 0.12)
        pins = {
            day: rng.choice([None, *names])
            for day in range(days)
            if rng.random() < 0.1 and day not in leave
        }
        balance = Balance(
            rng.randint(-300, 300),
            rng.choice([0, 0.5]),
            {"Nights": rng.uniform(-1, 1), "Weekends": rng.uniform(-1, 1)},
        )
        skills = tuple(skill for skill in SKILLS if rng.random() < 0.6)
        return Person(
            name,
            skills,
            "",
            maybe(Past.of(before, frozenset(names), frozenset({LEAVE})), 0.7) or Past(),
            balance,
            leave,
            pins,
        )

    def wish(name):
        return Wish(
            who=frozenset({name}),
            day=rng.randrange(days),
            shift=rng.choice([None, *names]),
            wanted=rng.random() < 0.5,
            weight=rng.choice([5, 25, 25, MUST]),
        )

    def need():
        minimum = int(rng.random() < 0.25)
        ideal = minimum + rng.randint(0, 1)
        return Need(
            minimum, ideal, maybe(ideal, 0.3), weights["Ideal cover"], weights["Extra staff"]
        )

    places = [(d, shift, k) for d in range(days) for shift in names for k in (*SKILLS, ANYONE)]
    needs = {place: need() for place in places if rng.random() < 0.35}
    staff = {f"p{n}": person(f"p{n}") for n in range(people)}
    wishes = [wish(name) for name in staff for _ in range(rng.randint(0, 3))]
    first_day = march(rng.choice([1, 4, 5, 6, 7]))
    staff = {name: replace(person, terms=contract()) for name, person in staff.items()}
    ward = WardModel("tiny", days, first_day, kinds, staff, min_rest=660)
    return with_rules(ward, needs, weights, wishes)


def house_sheets(seed, people, days, by_law=False):
    """A ward with a past and a few rows of each sheet of house rules, most of which can be kept.

    `by_law` adds rules by the clock and the calendar, and days settled after the period.
    """
    rng = random.Random(seed)
    first = rng.choice([1, 3, 5, 6, 7, 28, 29])
    if by_law:  # The clocks change on 28 March and on 31 October.
        first = rng.choice([1, 24, 26, 27, 28, 29, 241, 244])
    names = [f"p{n}" for n in range(people)]
    doubles = people * days <= 6 or seed % 5 == 4
    shifts = [["E", "07:00", "15:00"], ["N", "21:00", "09:00"]]
    if doubles:
        shifts.append(
            ["D", "08:00", "08:00", "E, N", None]
            if seed % 2
            else ["D", "09:00", "16:30", None, "Yes"]
        )
    if by_law and seed % 3 == 0:
        shifts[1] = ["N", "24:00", "07:30"]
    if by_law and seed % 4 == 0:
        shifts[0] = ["E", "07:00", "20:00", None, None, "11:00-16:00"]
    worked = [row[0] for row in shifts]

    def maybe(value, chance=0.5):
        return value if rng.random() < chance else None

    def what():
        return rng.choice([*worked, "Work", "Free", "Off", "not N", "E or Off", "E or N"])

    def day():
        words = ["Weekend", "Mon-Thu", "Fri, Sat", "Holiday", "Sun, Holiday"]
        return maybe(rng.choice([*words, *(BY_THE_CALENDAR if by_law else ())]), 0.3)

    def who():
        return maybe(rng.choice([*names, "g"]))

    def weight():
        return rng.choice([None, 7, 40])

    def limit():
        count = rng.choice(["Hours", "Weekends", what(), what()])
        per = rng.choice([None, "Month", "Week", "2 weeks", "2 days", "3 days", "7 days"])
        if by_law and rng.random() < 0.6:
            count, per = rng.choice(BY_THE_CLOCK), rng.choice([per, per, "2 months"])
        unit = 11 if count.startswith("Hours") else 1
        low = maybe(rng.randint(1, 2), 0.4)
        high = rng.randint(low or 0, 3) if not low or rng.random() < 0.5 else None
        fair = (
            maybe("Yes", 0.5)
            if not per and count in ("Hours", "Weekends", "Work", *worked)
            else None
        )
        on = None if count == "Weekends" or count.endswith("rest") else day()
        return [
            who(),
            count,
            on,
            per,
            low and low * unit,
            high and high * unit,
            9 if fair else weight(),
            fair,
        ]

    def sequence():
        if rng.random() < 0.4:
            return [
                who(),
                None,
                None,
                ", ".join(what() for _ in range(rng.randint(1, 4))),
                day(),
                weight(),
            ]
        after = rng.choice(["N", "2 E", "E or N", "2 Work"])
        if by_law and rng.random() < 0.4:
            after = rng.choice(["each N", "each Work"])
        then = rng.choice(["Free", "Free, Free", "Off, not N, Free", "20 hours", "50 hours"])
        return [who(), after, then, None, day(), weight()]

    def together():
        kind = rng.choice(
            [[1, None, None], [None, 1, None], [None, 0, None], [None, None, rng.choice(names)]]
        )
        return [rng.choice([*names, "g"]), maybe(what()), day(), *kind, weight()]

    def rows(make):
        return [make() for _ in range(rng.randint(0, 2))]

    before = [march(first - back) for back in range(rng.choice([0, 2, 9]), 0, -1)]
    period = [march(first + day) for day in range(days)]
    later = [march(first + days + day) for day in range(4 if by_law else 0)]
    labels = []
    if by_law:
        labels = [
            ["Time zone", "Europe/Oslo"],
            ["Week starts", rng.choice(["Mon", "Sun", "Wed"])],
            ["Weekend", rng.choice(["Sat, Sun", "Fri-Sun", "Fri"])],
        ]
    sheets = {
        "Period": [
            ["First day", period[0]],
            ["Last day", period[-1]],
            ["Rest hours", rng.choice([0, 11, *([10, 22] if by_law else [])])],
            *labels,
        ],
        "Shifts": [["Shift", "Start", "End", "Counts as", "Only when asked", "Break"], *shifts],
        "Staff": [
            [
                "Name",
                "Skills",
                "Groups",
                "Hours per week",
                "Shifts",
                "Supernumerary",
                "Cost per shift",
            ],
            *(
                [
                    name,
                    maybe("a"),
                    maybe("g", 0.7) or (name == "p0" and "g") or None,
                    maybe(30),
                    maybe("E", 0.1),
                    maybe("Yes", 0.15),
                    maybe(12, 0.15),
                ]
                for name in names
            ),
        ],
        "Demand": [
            ["Shift", "Skill", "Day", "Minimum", "Ideal"],
            ["E", None, None, 0, rng.randint(1, 2)],
            ["N", None, day(), rng.randint(0, 1), 1],
        ],
        "Wishes": [["Name", "From", "Wish"], [names[0], rng.choice(period), rng.choice(worked)]],
        "Holidays": [["Date"], [rng.choice(period)], [march(first - 1)]],
        "Fixed": [
            ["Name", *before, *period, *later],
            *(
                [
                    name,
                    *(rng.choice([*worked, "Off", "Off", "Leave"]) for _ in before),
                    *(maybe(rng.choice([*worked, "Leave", "Leave"]), 0.1) for _ in period),
                    *(maybe(rng.choice([*worked, "Off", "Leave"]), 0.5) for _ in later),
                ]
                for name in names
            ),
        ],
        "Limits": [["Who", "Count", "Day", "Per", "Min", "Max", "Weight", "Fair"], *rows(limit)],
        "Sequences": [["Who", "After", "Then", "Never", "Day", "Weight"], *rows(sequence)],
        "Together": [["Who", "Shift", "Day", "Min", "Max", "With", "Weight"], *rows(together)],
    }
    if by_law:
        _add_contracts(sheets, rng)
        for when in later[:2]:
            wish = rng.choice(["Off", "Not N", "Not E", "E"])
            sheets["Wishes"].append([rng.choice(names), when, wish, maybe("Must")])
        sheets["Wishes"][0].append("Weight")
    return sheets


def _add_contracts(sheets, rng):
    terms = {
        "Min days in a row": [2, 3],
        "Max days in a row": [3],
        "Min days off in a row": [2, 3],
        "Max weekends": [0, 1],
        "Whole weekends": ["Yes"],
    }
    header, *rows = sheets["Staff"]
    header += terms
    for row in rows:
        row += [rng.choice(options) if rng.random() < 0.4 else None for options in terms.values()]
    rules = ("Max days in a row", "Rest hours")
    sheets["Rules"] = [["Rule", "Weight"], *([rule, rng.choice([13, "Must"])] for rule in rules)]


def whole_ward_sheets(seed, people, days):
    """With kinds of day off, pinned roles, changes of post, and demand by the clock."""
    rng = random.Random(-seed)
    sheets = house_sheets(seed, people, days, by_law=True)
    first = sheets["Period"][0][1]

    def some_day():
        return first + timedelta(rng.randrange(days + 1))

    for title in ("Limits", "Sequences", "Together"):  # So that most rosters keep the hard rules.
        header, *rows = sheets[title]
        for row in rows:
            row[header.index("Weight")] = row[header.index("Weight")] or 11
    sheets["Days off"] = [
        ["Day off", "Hours", "Leave", "Earned by"],
        ["F1"],
        ["Lieu", 8, None, "Holiday, Mon"],
        ["Vacation", 6, "Yes"],
    ]
    sheets["Limits"].append([None, "F1", None, "3 days", 1, 1, 9])
    sheets["Sequences"].append([None, "each N", "F1 or Lieu", None, None, 3])

    header, *rows = sheets["Staff"]
    header += ["From", "Until", "Lieu owed"]
    change = first + timedelta(rng.randrange(1, days))
    rows[0][1] = "a, b"
    other = [
        rows[-1][0],
        rng.choice(["b", "a, b"]),
        rng.choice(["g", None]),
        rng.choice([10, None]),
    ]
    other += [*rows[0][4:], change, None, rng.choice([None, 1])]
    rows[-1] += [None, change - timedelta(1)]
    sheets["Staff"].append(other)

    sheets["Demand"][0] += ["Start", "End"]
    sheets["Demand"] += [
        ["E", "a", None, 0, 1],
        ["E", "b", None, 0, 1],
        [None, None, None, rng.randint(0, 1), 2, "06:00", "12:00"],
        [None, "a", "Weekdays", 0, 1, rng.choice(["14:00", "24:00"]), "08:00"],
    ]
    dates, _, cells, *_ = sheets["Fixed"]
    unpinned = [when for when, cell in zip(dates, cells, strict=True) if not cell] or [march(99)]
    sheets["Wishes"][0] += ["Start", "End"]
    sheets["Wishes"] += [
        ["p0", some_day(), "E:b", "Must"],
        ["p1", unpinned[0], "Vacation"],
        ["p1", some_day(), rng.choice(["F1", "Not F1", "Lieu"])],
        ["p1", some_day(), "Off", None, "05:00", "10:00"],
        ["p0", some_day(), "Leave", None, "22:00", "23:00"],
    ]
    return sheets
