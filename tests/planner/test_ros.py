"""The .ros instances of real hospitals."""

import csv
import random
from itertools import product

import orjson
import pytest

import inrc2
from inrc2._core.sweeps import Sweeper
from inrc2.planner.compiling import automata
from inrc2.planner.compiling.part import EngineSettings, parts_of
from inrc2.planner.days import PersonDays
from inrc2.planner.scorer import person_violations
from tests.helpers import FIXTURES, cli
from tests.planner.common import LITTLE, model

SMALL = FIXTURES / "cases" / "ros" / "small.ros"
GOOD = {"A": "ND.....", "B": "D...D..", "C": "D...O.."}


def roster(**rows):
    return {name: [None if day == "." else day for day in row] for name, row in rows.items()}


@pytest.mark.parametrize(
    ("rows", "costs"),
    [
        ({}, {"No day after a night": 100, "DayOffRequests": 2}),
        # Nobody is left from Monday's night. Tuesday's dated line asks for one on D, and not three.
        ({"A": ".D....."}, {"Minimum cover": 1000}),
        # Someone with both skills counts once. The costs below Min and below Preferred add up.
        ({"A": "DD.....", "B": "N...D.."}, {"DayOffRequests": 2}),
        (
            {"A": ".D.....", "B": "N...N..", "C": "....O.."},
            {"Minimum cover": 1000, "Ideal cover": 60},
        ),
        (
            {"A": "DD.....", "B": "D......"},
            {"Minimum cover": 1000, "Maximum cover": 200, "Extra staff": 20}
            | {"ShiftOnRequests": 3, "DayOffRequests": 2},
        ),
        ({"A": ".D.D.D.", "B": "N.DDDD.", "C": "D...O.."}, None),
    ],
)
def test_each_element_costs_what_it_says(rows, costs):
    costs = costs or {"Workload": 7 * 10, "Ideal cover": 30, "Patterns": 2 * 5}
    ward, given = inrc2.read_ward(SMALL), roster(**GOOD | rows)
    evaluation = inrc2.validate(ward, given)
    assert evaluation.feasible
    assert evaluation.costs == costs
    (part,) = parts_of(model(SMALL), EngineSettings())
    sweeper = Sweeper(part.problem)
    sweeper.load(part.values_of(given), 0)
    assert sweeper.cost == sum(costs.values())


@pytest.mark.parametrize(
    ("rows", "rule"), [({"C": "D......"}, "Pins"), ({"B": "D...D.O"}, "AutoAllocate")]
)
def test_only_fixed_assignments_are_hard(rows, rule):
    evaluation = inrc2.validate(inrc2.read_ward(SMALL), roster(**GOOD | rows))
    assert [found.rule for found in evaluation.breaches if found.binding] == [rule]


def test_a_roster_is_planned_written_scored_and_reported(tmp_path):
    out, page = tmp_path / "small.roster", tmp_path / "small.html"
    planned = orjson.loads(cli("plan", SMALL, "--timeout", 5, "--out", out, "--json").stdout)
    assert planned["cost"] == planned["lower_bound"] == 2
    scored = orjson.loads(cli("validate", SMALL, "--sols", out, "--json").stdout)
    assert scored["roster"] == planned["roster"]
    cli("report", SMALL, "--sols", out, "--out", page)
    assert "asked for the day off" in page.read_text()
    assert "--sols" in cli("report", SMALL, "--out", page, expect=2).stderr
    assert "Each has (Free, Free) at least 1 time" in cli("rules", SMALL).stdout


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("<Workload>", "<MaxSeq/><Workload>", ":15: <MaxSeq> in <Contract> is not supported"),
        ("<Count>48", "<Hard/><Count>48", ":15: <Hard> in <Max> is not supported"),
        (
            "<Shift>D</Shift><Min>3",
            "<ShiftGroup>Care</ShiftGroup><Min>3",
            "<ShiftGroup> in <Cover>",
        ),
        ("<Min>3", '<Min weight="9">3', ":41: the attribute weight of <Min> is not supported"),
        ("<Min>3</Min>", "<Min><Count>3</Count></Min>", ":41: <Min> must be a whole number"),
        ("Quadratic", "Cubic", ":22: the function 'Cubic' is not supported"),
        ("<Weight>7</Weight>", "", ":15: <Max> has no <Weight>"),
        (' weight="2"', "", "<DayOff> has no weight"),
        ("<TimeUnits>3</TimeUnits>", "", "needs the <TimeUnits> of the shift O"),
        ("<Shift>N</Shift><Shift>D", "<Shift>X</Shift><Shift>D", ":19: unknown shift 'X'"),
        ("<Day>Monday", "<Day>Mondy", ":35: unknown day 'Mondy'; did you mean 'Monday'"),
        ("<Day>4", "<Day>7", "<Day> must be a whole number up to 6"),
        ('ID="C">', 'ID="C"><InRoster>false</InRoster>', "<InRoster> is supported only"),
    ],
)
def test_what_is_not_supported_is_refused_by_name(tmp_path, old, new, message):
    (path := tmp_path / "changed.ros").write_text(SMALL.read_text().replace(old, new, 1))
    with pytest.raises(inrc2.InputError, match=message):
        inrc2.read_ward(path)


DAYS = 6
STEPS = {
    "<Shift>D</Shift>": "D",
    "<Shift>-</Shift>": ".",
    "<Shift>$</Shift>": "DN",
    "<Shift>*</Shift>": "DN.",
    "<NotShift>N</NotShift>": "D.",
    "<NotGroup>Day</NotGroup>": "N.",
}
STARTS = {
    "": range(DAYS),
    "<Start>1</Start>": [1],
    "<StartDay>wednesday</StartDay>": [2],
    "<StartDate>2027-03-01</StartDate>": [0],
}
GROWTH = {"Linear": lambda n: n, "Quadratic": lambda n: n * n, "Constant": lambda n: min(n, 1)}


def drawn_rule(rng):
    """A rule's XML, and what it charges for a row of letters."""
    first, last = sorted(rng.choices(range(DAYS), k=2)) if rng.random() < 0.7 else (0, DAYS - 1)
    is_workload, is_upper = rng.random() < 0.3, rng.random() < 0.6
    limit, function = rng.randrange(12 if is_workload else 3), rng.choice(list(GROWTH))
    side = "Max" if is_upper else "Min"
    text = f'<{side}><Count>{limit}</Count><Weight function="{function}">3</Weight></{side}>'
    text += f"<RegionStart>{first}</RegionStart><RegionEnd>{last}</RegionEnd>"
    patterns = [
        (rng.choice(["", *STARTS]), rng.choices(list(STEPS), k=rng.choice([1, 1, 2, 3])))
        for _ in range(0 if is_workload else rng.choice([1, 1, 3]))
    ]
    text += "".join(f"<Pattern>{start}{''.join(steps)}</Pattern>" for start, steps in patterns)

    def cost(row):
        total = sum({"D": 2, "N": 3}.get(day, 0) for day in row[first : last + 1]) * is_workload
        for (start, steps), day in product(patterns, range(first, last + 1)):
            days = row[day : last + 1]
            if day in STARTS[start] and len(days) >= len(steps):
                total += all(days[place] in STEPS[step] for place, step in enumerate(steps))
        return 3 * GROWTH[function](max(total - limit if is_upper else limit - total, 0))

    return f"<TimeUnits>{text}</TimeUnits>" if is_workload else f"<Match>{text}</Match>", cost


def instance_with(rules, days=DAYS):
    workloads = "".join(rule for rule in rules if rule.startswith("<TimeUnits"))
    matches = "".join(rule for rule in rules if rule.startswith("<Match"))
    return f"""<SchedulingPeriod>
        <StartDate>2027-03-01</StartDate><EndDate>2027-03-{days:02}</EndDate>
        <ShiftTypes>
            <Shift ID="D"><TimeUnits>2</TimeUnits></Shift>
            <Shift ID="N"><TimeUnits>3</TimeUnits></Shift>
        </ShiftTypes>
        <ShiftGroups><ShiftGroup ID="Day"><Shift>D</Shift></ShiftGroup></ShiftGroups>
        <Contracts><Contract ID="c">
            <Workload>{workloads}</Workload><Patterns>{matches}</Patterns>
        </Contract></Contracts>
        <Employees><Employee ID="A"><ContractID>c</ContractID></Employee></Employees>
        <CoverRequirements/>
    </SchedulingPeriod>"""


@pytest.mark.parametrize("room", [150, 0], ids=["in the automaton", "priced"])
@pytest.mark.parametrize("seed", range(12))
def test_drawn_contracts_cost_the_same_by_definition_scorer_and_engine(
    tmp_path, monkeypatch, seed, room
):
    monkeypatch.setattr(automata, "_room", lambda _: room)
    rng = random.Random(seed)
    rules, costs = zip(*(drawn_rule(rng) for _ in range(6)), strict=True)
    (path := tmp_path / "drawn.ros").write_text(instance_with(rules))
    ward = model(path)
    (part,) = parts_of(ward, EngineSettings())
    by_row = {row: sum(cost(row) for cost in costs) for row in product("DN.", repeat=DAYS)}
    for row in rng.sample(sorted(by_row), 60):
        given = roster(A=row)
        violations = person_violations(PersonDays(ward, ward.people["A"], given["A"]))
        assert sum(violation.cost for violation in violations) == by_row[row]
        assert part.problem.schedule_cost(0, part.values_of(given)[0]) == by_row[row]
    result = inrc2.plan(inrc2.read_ward(path), **LITTLE | {"timeout": 10})
    assert result.lower_bound <= result.score.total == min(by_row.values())


def test_a_matcher_that_forgets_understates_only_violations_that_overlap(tmp_path, monkeypatch):
    monkeypatch.setattr(automata, "_room", lambda _: 0)
    night, anything = "<Shift>N</Shift>", "<Shift>*</Shift>"
    rule = "<Match><Max><Count>0</Count><Weight>1</Weight></Max>"
    rule += f"<Pattern>{night}{anything * 4}{night}</Pattern></Match>"
    (path := tmp_path / "long.ros").write_text(instance_with([rule], days=12))
    (part,) = parts_of(model(path), EngineSettings())
    rows = "N...N...N...", "N....N....N.", "NN...NN....."
    costs = [part.problem.schedule_cost(0, part.values_of(roster(A=row))[0]) for row in rows]
    assert costs == [0, 2, 1]


@pytest.mark.slow
def test_every_published_roster_has_its_published_cost(official):
    folder = official("ros")
    with (folder / "best.csv").open() as file:
        best = {row["instance"]: int(row["best_known"]) for row in csv.DictReader(file)}
    assert len(best) == 19
    for name, cost in best.items():
        paths = folder / "instances" / f"{name}.ros", folder / "rosters" / f"{name}.roster"
        evaluation = inrc2.validate(*inrc2.read_planned(*paths))
        assert (evaluation.feasible, evaluation.total) == (True, cost), name
