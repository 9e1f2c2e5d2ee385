"""INRC-2010's files, read into our kinds of rule."""

import csv
from itertools import product

import orjson
import pytest

import inrc2
from inrc2.planner.compiling.part import EngineSettings, parts_of
from inrc2.planner.days import PersonDays
from inrc2.planner.scorer import person_violations
from tests.helpers import cli
from tests.planner.common import model


def instance(contract="", patterns="", requests="", last="2027-03-08"):
    """From Thursday 4 March. Two employees, and one E each day."""
    shifts = "".join(
        f'<Shift ID="{name}"><StartTime>{start}</StartTime><EndTime>06:30:00</EndTime>'
        f"<Skills><Skill>{skill}</Skill></Skills></Shift>"
        for name, start, skill in (
            ("E", "00:30:00", "Nurse"),
            ("N", "22:30:00", "Head</Skill><Skill>Driver"),  # Nobody has either.
        )
    )
    people = "".join(
        f'<Employee ID="{name}"><ContractID>0</ContractID>'
        "<Skills><Skill>Nurse</Skill></Skills></Employee>"
        for name in "01"
    )
    cover = "".join(
        f"<DayOfWeekCover><Day>{day}day</Day>"
        "<Cover><Shift>E</Shift><Preferred>1</Preferred></Cover></DayOfWeekCover>"
        for day in ("Mon", "Tues", "Wednes", "Thurs", "Fri", "Satur", "Sun")
    )
    return f"""<SchedulingPeriod ID="tiny">
<StartDate>2027-03-04</StartDate><EndDate>{last}</EndDate>
<ShiftTypes>{shifts}</ShiftTypes><Patterns>{patterns}</Patterns>
<Contracts><Contract ID="0">{contract}</Contract></Contracts>
<Employees>{people}</Employees>
<CoverRequirements>{cover}</CoverRequirements>{requests}
</SchedulingPeriod>"""


def rule(name, value):
    return f'<{name} on="1" weight="3">{value}</{name}>'


THREE_DAYS = "<WeekendDefinition>FridaySaturdaySunday</WeekendDefinition>"
FREE_FRIDAY = '<Pattern ID="0" weight="3"><PatternEntries>{}</PatternEntries></Pattern>'.format(
    "".join(
        f"<PatternEntry><ShiftType>{shift}</ShiftType><Day>{day}</Day></PatternEntry>"
        for shift, day in (("None", "Friday"), ("Any", "Saturday"), ("Any", "Sunday"))
    )
)
# A contract, and how many times each row from Thursday on costs its weight.
READINGS = [
    (rule("MinConsecutiveWorkingDays", 3), {"E...E": 4, "EEE..": 0}),
    (rule("MaxConsecutiveFreeDays", 2), {"....E": 2}),
    ('<MinNumAssignments on="0" weight="3">4</MinNumAssignments>', {".....": 0}),
    (
        THREE_DAYS + rule("CompleteWeekends", "true"),
        {".E...": 2, ".EE..": 1, ".E.E.": 4, ".ENE.": 0},
    ),
    (THREE_DAYS + rule("IdenticalShiftTypesDuringWeekend", "true"), {".ENE.": 3, ".E...": 2}),
    (rule("NoNightShiftBeforeFreeWeekend", "true"), {".N...": 0, ".N.E.": 0, "N....": 0}),
    (rule("AlternativeSkillCategory", "true"), {"NEN..": 2}),
    (
        "<UnwantedPatterns><Pattern>0</Pattern></UnwantedPatterns>",
        {"..E..": 1, "...N.": 1, "..EE.": 1, ".EEE.": 0},
    ),
    (rule("MinConsecutiveWorkingWeekends", 2), {"..E.........": 1, "..E.......E.": 0}),
    (THREE_DAYS + rule("MaxConsecutiveWorkingWeekends", 1), {".E........E.": 1}),
    (THREE_DAYS + rule("MaxWorkingWeekendsInFourWeeks", 1), {".EE.....E...": 1, ".EEE........": 0}),
]


@pytest.mark.parametrize(("contract", "times"), READINGS)
def test_each_rule_is_evaluated_and_compiled_as_it_is_read(tmp_path, contract, times):
    days = len(next(iter(times)))
    (path := tmp_path / "i.xml").write_text(
        instance(contract, FREE_FRIDAY, last=f"2027-03-{3 + days:02}")
    )
    ward = model(path)
    (part,) = parts_of(ward, EngineSettings())

    def cost(text):
        row = [None if day == "." else day for day in text]
        judged = sum(
            violation.cost
            for violation in person_violations(PersonDays(ward, ward.people["0"], row))
        )
        assert part.problem.schedule_cost(0, part.values_of({"0": row, "1": row})[0]) == judged
        return judged

    assert {text: cost(text) / 3 for text in times} == times
    for text in product(".EN" if days == 5 else ".E", repeat=days):
        cost(text)


def test_a_solution_is_written_and_read_back(tmp_path):
    request = "<EmployeeID>{}</EmployeeID><Date>2027-03-04</Date>"
    requests = "".join(f'<DayOff weight="{n + 2}">{request.format(n)}</DayOff>' for n in (0, 1))
    (path := tmp_path / "i.xml").write_text(
        instance(requests=f"<DayOffRequests>{requests}</DayOffRequests>")
    )
    out = tmp_path / "s.xml"
    fields = orjson.loads(
        cli(
            "plan", path, "--timeout", 1, "--out", out, "--out", tmp_path / "p.html", "--json"
        ).stdout
    )
    assert (fields["feasible"], fields["cost"], fields["roster"]["0"][0]) == (True, 2, "E")
    assert (
        orjson.loads(cli("validate", path, "--sols", out, "--json").stdout)["roster"]
        == fields["roster"]
    )
    out.write_text(out.read_text().replace(">E<", ">N<", 1))
    assert (
        "Thu 4 Mar: N has 1 staff; the maximum is 0"
        in cli("validate", path, "--sols", out, expect=1).stdout
    )
    assert "--sols" in cli("validate", path, expect=2).stderr


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("<ContractID>0", "<ContractID>7", ":5: unknown contract '7'"),
        ("2027-03-08", "8 March", ":2: cannot read '8 March' as a date"),
        ("<Preferred>1", "<Preferred>one", ":6: <Preferred> must be a whole number"),
        ("SchedulingPeriod", "Scenario", "go after --sce"),
    ],
)
def test_a_mistake_is_located(tmp_path, old, new, message):
    (path := tmp_path / "i.xml").write_text(instance().replace(old, new))
    with pytest.raises(inrc2.InputError, match=message):
        inrc2.read_ward(path)


def test_an_unknown_rule_is_named(tmp_path):
    (path := tmp_path / "i.xml").write_text(instance(rule("TwoFreeDaysAfterNightShifts", "true")))
    with pytest.warns(
        inrc2.InputWarning, match=":4: the element 'TwoFreeDaysAfterNightShifts' is not read"
    ):
        inrc2.read_ward(path)


@pytest.mark.slow
def test_every_published_roster_has_its_published_cost(official):
    folder = official("first-competition")
    with (official("results") / "first-competition.csv").open() as file:
        known = {row["instance"]: int(row["best_known"]) for row in csv.DictReader(file)}
    assert len(known) == 39
    for name, cost in known.items():
        evaluation = inrc2.validate(
            *inrc2.read_planned(folder / f"{name}.xml", folder / "rosters" / f"{name}.xml")
        )
        assert (evaluation.feasible, evaluation.total) == (True, cost), name
