"""The engine against the plan's scorer, and that against the official one."""

from functools import cache
from itertools import product
from math import ceil

import pytest

from inrc2 import InputError, named_instance, plan, read_roster, read_ward, score, validate
from inrc2._core.sweeps import Sweeper
from inrc2.horizon.problem import HARD_COST
from inrc2.planner.compiling.part import EngineSettings, parts_of
from inrc2.planner.compiling.tables import FIXED, PERSONAL
from inrc2.planner.days import PersonDays
from inrc2.planner.named_rules import NAMED_RULES
from inrc2.planner.results import public_ward
from inrc2.planner.roles import best_roles
from inrc2.planner.rules.cover import cover_of
from inrc2.planner.scorer import evaluate, person_violations
from inrc2.planner.sources.official import grid_of, ward_of
from inrc2.planner.ward_roster import roster_of
from tests.planner.common import LITTLE
from tests.planner.drawn import tiny_ward

COVER = ("Minimum cover", "Maximum cover")


def ranked(violations):
    """One number in which fixed cells come first, then a person's rules, then cover, then cost."""
    tiers = dict.fromkeys(COVER, HARD_COST) | dict.fromkeys(("Leave", "Pins"), FIXED)
    return sum(
        tiers.get(b.rule, PERSONAL) * ceil(b.amount) if b.binding else b.cost for b in violations
    )


def test_the_engines_books_are_the_scorers_under_every_rule():
    seen = set()
    for seed in range(250):
        ward, total, roster = tiny_ward(seed, 1 + seed % 4, 5 + seed % 6, 1 + seed % 3), 0, {}
        for part in parts_of(ward, EngineSettings(lanes=[400, 1][seed % 2])):
            sweeper = Sweeper(part.problem)
            sweeper.run(4, 5.0, 200.0, 0.3)
            total, roster = total + sweeper.cost, roster | part.entries(sweeper.roster())
        violations = evaluate(ward, roster_of(ward, roster)).breaches
        assert total == pytest.approx(ranked(violations), abs=0.1, rel=1e-15), seed
        seen |= {violation.rule for violation in violations}
    assert seen >= set(NAMED_RULES) - {"Changed cell", "Days in lieu"}  # The house rules have that.


def brute_force(ward):
    """A row's own cost and a day's cover depend on nothing else, so both are kept in tables."""
    rule, values = cover_of(ward), [None, *ward.shifts]

    def rows(person):
        choices = (
            [None] if d in person.leave else [person.pins[d]] if d in person.pins else values
            for d in range(ward.days)
        )
        return [
            (row, ranked(person_violations(PersonDays(ward, person, row))))
            for row in product(*choices)
        ]

    @cache
    def cover(day, shifts):
        grid = {
            name: [None] * day + [shift] for name, shift in zip(ward.people, shifts, strict=True)
        }
        return ranked(b for b in rule.evaluate(ward, best_roles(ward, grid)) if b.days.start == day)

    return min(
        sum(cost for _, cost in choice)
        + sum(map(cover, range(ward.days), zip(*(row for row, _ in choice), strict=True)))
        for choice in product(*map(rows, ward.people.values()))
    )


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(40))
def test_tiny_plans_reach_the_brute_force_optimum(seed):
    ward = tiny_ward(1000 + seed, *[(1, 7), (2, 4), (3, 3), (2, 7, 1)][seed % 4])
    result = plan(public_ward(ward), **LITTLE | {"timeout": 25})
    assert ranked(result.score.breaches) == pytest.approx(brute_force(ward), abs=0.1, rel=1e-15)


@pytest.mark.slow
@pytest.mark.parametrize("part", ["validated", "validated-short"])
def test_the_plans_scorer_equals_the_official_one(official, part):
    rules = {
        "S1": ["Ideal cover"],
        "S2": ["Min in a row", "Max in a row", "Min days in a row", "Max days in a row"],
        "S3": ["Min days off in a row", "Max days off in a row"],
        "S4": ["Wishes"],
        "S5": ["Whole weekends"],
        "S6": ["Min shifts", "Max shifts"],
        "S7": ["Max weekends"],
    }
    for folder in sorted(official(part).iterdir()):
        instance = named_instance(folder.stem, official("text"))
        rosters = [read_roster(folder / f"sol-week{w}.txt") for w in range(len(instance.weeks))]
        theirs, ours = (
            score(instance, rosters),
            evaluate(ward_of(instance), *grid_of(instance, rosters)),
        )
        assert {
            s: sum(ours.costs.get(rule, 0) for rule in own) for s, own in rules.items()
        } == theirs.costs
        assert sum(violation.amount for violation in ours.breaches if violation.binding) == sum(
            theirs.hard.values()
        )


@pytest.mark.parametrize(("number", "optimum"), [(1, 607), (2, 828)])
def test_the_benchmarks_published_optima(official, number, optimum):
    ward = read_ward(official("curtois-qu") / f"Instance{number}.txt")
    result = plan(ward, **LITTLE | {"timeout": 200})
    assert (result.score.feasible, result.score.total) == (True, optimum)


BENCHMARK = """SECTION_HORIZON
7
SECTION_SHIFTS
D,480,
SECTION_STAFF
A,D=7,2400,960,5,2,2,1
SECTION_DAYS_OFF
A,3
SECTION_SHIFT_ON_REQUESTS
A,0,D,2
SECTION_COVER
""" + "".join(f"{day},D,1,100,1\n" for day in range(7))


def test_the_benchmarks_rules(tmp_path):
    (path := tmp_path / "b.txt").write_text(BENCHMARK)
    ward = read_ward(path)

    def evaluation(row):
        return validate(ward, {"A": [None if day == "." else day for day in row]})

    assert (evaluation("D.....D").feasible, evaluation("D.....D").total) == (True, 500)
    assert evaluation(".DD..DD").total == 302 and evaluation(".DD..DD").feasible
    assert not any(evaluation(row).feasible for row in ("DD.DD..", ".D...DD", "D......", "DDD.DDD"))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("A,3", "A,7", ":8: a day must"),
        ("A,0,D", "A,0,E", ":10: unknown shift"),
        (",2,2,1", "", ":6: a row"),
    ],
)
def test_a_benchmark_files_mistake_is_located(tmp_path, old, new, message):
    (path := tmp_path / "b.txt").write_text(BENCHMARK.replace(old, new))
    with pytest.raises(InputError, match=message):
        read_ward(path)
