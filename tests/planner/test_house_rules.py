"""House rules as a planner meets them: whole wards, mistakes, borders and older workbooks."""

import shutil
from datetime import timedelta

import openpyxl
import pytest

import inrc2
from tests.helpers import FIXTURES, cli, warnings_of
from tests.planner.common import LITTLE, case, march, model, save, sheets

LIMITS = ["Who", "Count", "Day", "Per", "Min", "Max", "Weight", "Fair"]
SEQUENCES = ["Who", "After", "Then", "Never", "Day"]
TOGETHER = ["Who", "Shift", "Day", "Min", "Max", "With"]
WARDS = ["care-home", "doubles", "intensive-care", "on-call", "registrars", "two-teams"]


@pytest.mark.slow
@pytest.mark.parametrize("name", WARDS)
def test_a_whole_ward_is_planned_repaired_and_continued(tmp_path, name):
    path = save(tmp_path / "w.xlsx", case(f"wards/{name}"))
    planned = inrc2.plan(inrc2.read_ward(path), **LITTLE | {"timeout": 200})
    assert planned.score.feasible
    inrc2.write_plan(planned, path, path)
    inrc2.write_plan(planned, tmp_path / "w.html")
    # The first are the care home's two leaders, who cannot always stand in for each other.
    sick = [name for name, row in planned.roster.items() if row[9]][-1]
    mended = inrc2.repair(planned.ward, planned.roster, sick, planned.ward.first_day + timedelta(9))
    assert mended.score.feasible
    inrc2.write_plan(mended, path, path)
    inrc2.write_next(path, path)
    assert inrc2.plan(inrc2.read_ward(path), **LITTLE | {"timeout": 200}).score.feasible


@pytest.mark.parametrize(
    ("sheet", "rows", "message"),
    [
        ("Limits", [LIMITS, ["Nurce", "Work", None, None, 1]], "A2 .* did you mean 'Nurse'"),
        ("Limits", [LIMITS, [None, "Huors", None, None, 1]], "B2 .* did you mean 'Hours'"),
        ("Limits", [LIMITS, [None, "Work", "Holliday", None, 1]], "C2 .* did you mean 'Holiday'"),
        ("Limits", [LIMITS, [None, "Work", None, "Weak", 1]], "D2 .* did you mean 'Week'"),
        ("Limits", [LIMITS, [None, "Work", None, "27 weeks", 1]], "D2 .* limit of 186 days"),
        ("Limits", [LIMITS, [None, "Work", None, None, 3, 2]], "E2: Min is above Max"),
        ("Limits", [LIMITS, [None, "Work"]], "F2: this row needs a Min"),
        ("Limits", [LIMITS, [None, "Off", None, None, None, None, 5, "Yes"]], "H2: only work"),
        ("Limits", [LIMITS, *[[None, "Work", None, None, 1]] * 201], "A202: .* limit of 200"),
        ("Limits", [["Who", "Cuont", "Max"]], "'Count' is missing; is it 'Cuont'"),
        ("Sequences", [SEQUENCES, [None, "Night"]], "C2: a row has After and Then, or else Never"),
        ("Sequences", [SEQUENCES, [None, "Night", 48]], 'C2 .* write "48 hours"'),
        ("Sequences", [SEQUENCES, [None, "Night", "Night"]], "C2: a run of Night has ended only"),
        ("Sequences", [SEQUENCES, [None, None, None, "Nigth, Free"]], "D2 .* did you mean 'Night'"),
        ("Sequences", [SEQUENCES, [None, None, None, "20 Work, 2 Off"]], "D2 .* limit of 21 days"),
        ("Together", [TOGETHER, ["B, C"]], "D2: this row needs a Min, a Max or a With"),
        ("Together", [TOGETHER, ["B", "Early, Night", None, 1]], 'B2 .* join several with "or"'),
    ],
)
def test_a_mistake_names_its_cell(sheet, rows, message):
    with pytest.raises(inrc2.InputError, match=f"{sheet}!.*{message}"):
        inrc2.read_ward(sheets(**{sheet: rows}))


def test_a_word_with_two_meanings_is_refused():
    staff = [["Name", "Skills", "Groups"], ["B", "Nurse"], ["Smith, J", "Nurse", "B"]]
    with pytest.raises(inrc2.InputError, match="'B' is both a name and a group"):
        inrc2.read_ward(sheets(Staff=staff, Together=[TOGETHER, ["B", None, None, 1]]))
    shifts = [*sheets()["Shifts"], ["Free", 9, 17]]
    with pytest.raises(inrc2.InputError, match="'Free' is both a shift and a word of ours"):
        inrc2.read_ward(sheets(Shifts=shifts, Sequences=[SEQUENCES, [None, "Night", "Free"]]))
    ward = model(sheets(Staff=staff, Together=[TOGETHER, ["smith,j", None, None, 1]]))
    assert ward.rules[-1].who == {"Smith, J"}


@pytest.mark.parametrize(
    ("sheet", "rows", "message"),
    [
        ("Limits", [LIMITS, ["Part", "Work", None, None, 1]], "A2: .* nobody in Staff"),
        (
            "Limits",
            [LIMITS, [None, "Work", "Holiday", None, None, 1]],
            "C2: Holiday matches no day",
        ),
        ("Limits", [LIMITS, [None, "Work", "2027-05-01", None, None, 0]], "C2: dated after"),
        ("Limits", [LIMITS, [None, "Work", None, "2 weeks", 1]], "E2: .* only 7 days are known"),
        ("Limits", [LIMITS, [None, "Work", None, "Week", None, 40]], "F2: .* nobody can get above"),
        ("Sequences", [SEQUENCES, [None, None, None, "Night, not Any"]], "D2: .* match nothing"),
        ("Together", [TOGETHER, ["B, C", None, None, None, 2]], "E2: .* Who names only 2"),
    ],
)
def test_a_rule_that_can_match_nothing_gets_a_warning(sheet, rows, message):
    with pytest.warns(inrc2.InputWarning, match=f"{sheet}!{message}"):
        inrc2.read_ward(sheets(Contracts=[["Contract"], ["Part"]], **{sheet: rows}))


def test_a_sheet_with_only_the_column_never_is_read():
    ward = inrc2.read_ward(sheets(Sequences=[["Never"], ["Early, Early"]]))
    roster = {name: ["Early", "Early", *[None] * 5] for name in ward.staff}
    assert "Sequences row 2" in {found.rule for found in inrc2.validate(ward, roster).breaches}


def test_an_automaton_past_the_limit_names_its_row():
    period = [["First day", march(1)], ["Last day", march(28)]]
    rows = [["Name", "Never"], ["Far apart", "Night, 17 Any, Early"]]
    with pytest.raises(inrc2.InputError, match=r"'Far apart'.* limit of 10,000 states"):
        inrc2.plan(inrc2.read_ward(sheets(Period=period, Sequences=rows)))


def test_windows_and_sequences_reach_into_the_past_but_the_past_is_not_charged():
    content = sheets(
        Fixed=[["Name", *map(march, range(-3, 1))], ["B", "Early", "Early", "Early", "Night"]],
        Limits=[LIMITS, ["B", "Work", None, "5 days", None, 2], ["B", "Night", None, "9 days", 2]],
        Sequences=[SEQUENCES, ["B", "Night", "Free, Free"], ["B", None, None, "Early, Night"]],
    )
    roster = {name: [None] * 7 for name in ("Zoë A", "C", "D")}
    roster["B"] = [None, "Early", None, None, None, None, "Night"]
    violations = inrc2.validate(inrc2.read_ward(content), roster).breaches
    assert [
        (violation.amount, violation.reason)
        for violation in violations
        if violation.binding and violation.person
    ] == [
        (1, "works 4 shifts in 5 days from Fri 26 Feb; at most 2 wanted"),
        (1, "works 3 shifts in 5 days from Sat 27 Feb; at most 2 wanted"),
        (1, "works 1 Night shift in 9 days from Thu 25 Feb; at least 2 wanted"),
        (1, "works 1 Night shift in 9 days from Fri 26 Feb; at least 2 wanted"),
        (1, "has Off, Early after 1 Night shift, where Free, Free must follow"),
    ]


def test_next_carries_the_longest_window_and_a_fair_rows_balance(tmp_path):
    limits = [
        LIMITS,
        [None, "Hours", None, "20 days", None, 150],
        [None, "Work", "Holiday", None, None, None, 40, "Yes"],
    ]
    path = save(
        tmp_path / "w.xlsx", sheets(Limits=limits, Holidays=[["Date"], [march(3)], [march(10)]])
    )
    on_holidays = []
    for _ in range(3):
        result = inrc2.plan(inrc2.read_ward(path), **LITTLE | {"timeout": 20})
        on_holidays.append({name for name, row in result.roster.items() if row[2]})
        inrc2.write_plan(result, path, path)
        inrc2.write_next(path, path)
    assert not on_holidays[0] & on_holidays[1]
    assert len(model(path).people["B"].past.days) == 20
    assert "Fair Work on holidays balance" in next(openpyxl.load_workbook(path)["Staff"].values)


def test_the_rows_that_stand_in_the_way_are_named():
    content = sheets(
        Limits=[["Name", *LIMITS], ["No nights", "C, D, Zoë A", "Night", None, None, None, 0]],
        Together=[["Name", *TOGETHER], ["Never alone", "B", "Night", None, None, None, "C"]],
    )
    violations = inrc2.plan(inrc2.read_ward(content), **LITTLE).score.breaches
    reasons = " ".join(violation.reason for violation in violations if violation.binding)
    assert "held back by Never alone: B" in reasons and "held back by No nights: " in reasons


def test_a_double_meets_two_demands_and_a_trainee_none():
    content = case("wards/doubles") | {"Period": [["First day", march(1)], ["Last day", march(1)]]}
    content["Staff"] = [["Name", "Supernumerary"], ["A"], ["B"], ["C", "Yes"]]
    del content["Limits"], content["Sequences"]
    ward = inrc2.read_ward(content)
    assert inrc2.validate(ward, {"A": ["Double"], "B": ["Day"], "C": ["Night"]}).breaches == ()
    assert not inrc2.validate(ward, {"A": ["Double"], "B": [None], "C": ["Day"]}).feasible


def test_an_older_workbooks_own_sheets_and_columns_are_left_alone(tmp_path):
    path = shutil.copy(FIXTURES / "release-2" / "planned.xlsx", tmp_path / "w.xlsx")
    book = openpyxl.load_workbook(path)
    own = {"Limits": [["Budget", 5000]], "Holidays": [["Name", "Date"], ["Nurse 1", "Easter"]]}
    for title, rows in own.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book["Staff"]["F1"], book["Staff"]["F2"] = "Shifts", 12
    book.save(path)
    for command in (["plan", "--timeout", 1], ["next"], ["plan", "--timeout", 1]):
        said = warnings_of(cli(*command, path, "--out", path))
        assert sorted(warning.split(": ")[1] for warning in said if "left alone" in warning) == [
            "Holidays",
            "Limits",
            "Staff!Shifts",
        ]
    assert [list(row) for row in openpyxl.load_workbook(path)["Holidays"].values] == own["Holidays"]
