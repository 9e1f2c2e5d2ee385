import random
import re
import shutil
import subprocess
from dataclasses import replace

import highspy
import pytest

import inrc2
from inrc2 import InputError, InputWarning, Instance
from inrc2.official.generator import generate
from inrc2.official.mip.names import Labels
from tests.helpers import cli, random_instance, rosters_of, ward, warnings_of


def loaded(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0.0)
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    return highs


def optimum(highs):
    highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return None
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return round(highs.getInfo().objective_function_value)


def random_rosters(instance, rng, keep_successions):
    """Long and short runs of every kind."""
    shifts = {shift.name: shift for shift in instance.scenario.shifts}
    weeks = [[] for _ in instance.weeks]
    for nurse, past in zip(instance.scenario.nurses, instance.history.nurses, strict=True):
        shift, change = past.last_shift, rng.choice([0.1, 0.4, 0.9])
        for day in range(7 * len(weeks)):
            barred = shifts[shift].forbidden_next if shift and keep_successions else ()
            if rng.random() < change or shift in barred:
                shift = rng.choice([None, *(name for name in shifts if name not in barred)])
            if shift:
                skill = rng.choice(nurse.skills)
                weeks[day // 7].append(inrc2.Assignment(nurse.name, day % 7, shift, skill))
    return [inrc2.Roster("r", number, rows) for number, rows in enumerate(weeks)]


@pytest.mark.parametrize("seed", range(40))
def test_a_fixed_roster_has_the_scorers_cost_or_is_infeasible(seed, tmp_path):
    rng = random.Random(seed)
    instance = random_instance(seed, nurses=3, weeks=1 + seed % 3, minimum_share=0.01)
    if seed % 4 == 0:
        instance = replace(instance, weeks=instance.weeks[:1])
    inrc2.write_mip(instance, path := tmp_path / ("m.lp" if seed % 2 else "m.mps"))
    highs = loaded(path)
    for keep_successions in (True, True, False):
        rosters = random_rosters(instance, rng, keep_successions)
        for variable, week, assignment in Labels(instance).assignments():
            value = assignment in rosters[week].assignments
            highs.changeColBounds(highs.getColByName(variable)[1], value, value)
        score = inrc2.score(instance, rosters)
        assert optimum(highs) == (score.total if score.feasible else None)


def test_most_of_those_rosters_are_feasible():
    def is_feasible(seed):
        instance = random_instance(seed, nurses=3, weeks=1 + seed % 3, minimum_share=0.01)
        return inrc2.score(instance, random_rosters(instance, random.Random(seed), True)).feasible

    assert 15 <= sum(map(is_feasible, range(40))) < 40


def assert_same_optimum(instance, folder):
    inrc2.write_mip(instance, folder / "m.mps")
    highs = loaded(folder / "m.mps")
    cost = optimum(highs)
    highs.writeSolution(str(folder / "m.sol"), 0)
    score = inrc2.score(instance, inrc2.read_mip_solution(instance, folder / "m.sol"))
    ours = inrc2.plan(instance, timeout=10)
    assert score.feasible
    assert 0 < cost == score.total == ours.score.total == ours.lower_bound


def test_the_optimum_is_the_scorers_cost_and_our_proved_optimum(tmp_path):
    assert_same_optimum(generate(4, weeks=2, shifts=2, skills=2)[0], tmp_path)


@pytest.mark.slow
def test_the_optimum_of_an_official_instance(official, tmp_path):
    assert_same_optimum(inrc2.named_instance("n005w4_0_1-2-3-3", official("text")), tmp_path)


@pytest.fixture
def awkward():
    """Names that no solver's reader takes, and that become alike once they are simplified."""
    names = ["Zoë B", "Zoe B", "Zoe_B", "看护", "e1 + x(a,b)", "L" * 199 + "1", "L" * 199 + "2"]
    demand = {(day, shift, "K"): (2, 4) for day in range(7) for shift in "EN"}
    return ward(nurses=names, demand=demand, work=inrc2.Range(2, 3), rest=inrc2.Range(2, 2))


def test_names_stay_readable_and_distinct(awkward):
    labels = list(Labels(awkward).nurses.values())
    assert labels[:5] == ["Zoe_B.1", "Zoe_B.2", "Zoe_B", "_.4", "e1_x_a_b_.5"]
    assert len(set(labels)) == 7


@pytest.mark.parametrize("style", [0, 1, 3, 4], ids=["raw", "pretty", "glpsol", "sparse"])
def test_every_style_of_highs_is_read(style, awkward, tmp_path):
    inrc2.write_mip(awkward, tmp_path / "m.lp")
    highs = loaded(tmp_path / "m.lp")
    cost = optimum(highs)
    highs.writeSolution(str(tmp_path / "m.sol"), style)
    score = inrc2.score(awkward, inrc2.read_mip_solution(awkward, tmp_path / "m.sol"))
    assert score.feasible and score.total == cost


@pytest.mark.parametrize(
    "command",
    [
        "cbc m.lp solve solution m.sol",
        "cbc m.mps solve solution m.sol",
        "glpsol --lp m.lp -o m.sol",
        "glpsol --freemps m.mps -o m.sol",
    ],
)
def test_other_solvers_read_our_files_and_we_read_theirs(command, awkward, tmp_path):
    words = command.split()
    if not shutil.which(words[0]):
        pytest.skip(f"needs {words[0]}")
    for name in ("m.lp", "m.mps"):
        inrc2.write_mip(awkward, tmp_path / name)
    done = subprocess.run(words, cwd=tmp_path, check=True, capture_output=True, text=True)
    assert "###" not in done.stdout  # CBC's complaint about a file that it misreads.
    score = inrc2.score(awkward, inrc2.read_mip_solution(awkward, tmp_path / "m.sol"))
    assert score.feasible and score.total == optimum(loaded(tmp_path / "m.mps"))


def test_an_lp_file_has_the_headings_that_all_solvers_know(tmp_path):
    inrc2.write_mip(ward(), tmp_path / "m.lp")
    headings = re.findall(r"(?m)^\w+$", (tmp_path / "m.lp").read_text())
    assert headings == ["min", "st", "bounds", "binaries", "generals", "end"]


@pytest.mark.parametrize(
    "text",
    [
        "# Objective value = 0\nx(A,Mon0,E,K) 1\nx(A,Tue0,E,K) -0\nx(A,Wed0,N,K) 9.999999e-01\n",
        "solution status: optimal solution found\nobjective value:   0\n"
        "x(A,Mon0,E,K)      1 \t(obj:0)\nx(A,Wed0,N,K)      1 \t(obj:0)\n",
        '<CPLEXSolution version="1.2">\n <header objectiveValue="0"/>\n <variables>\n'
        '  <variable name="x(A,Mon0,E,K)" index="0" value="1"/>\n'
        '  <variable name="x(A,Tue0,E,K)" index="1" value="0"/>\n'
        '  <variable name="x(A,Wed0,N,K)" index="2" value="1"/>\n </variables>\n</CPLEXSolution>',
    ],
    ids=["Gurobi", "SCIP", "CPLEX"],
)
def test_the_layouts_of_other_solvers_are_read(text, tmp_path):
    (tmp_path / "m.sol").write_text(text)
    assert inrc2.read_mip_solution(ward(), tmp_path / "m.sol") == rosters_of("E-N----")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x(A,Mon0,E,K) 1\nx(A,Tue0,E,K) 0.5", r"m.sol:2: .* is 0.5, .* relaxation"),
        ("x(A,Mon0,E,K) 2", r"m.sol:1: .* is 2, where 0 or 1"),
        ("\nx(B,Mon0,E,K) 1", r"m.sol:2: .* no variable of this instance"),
        ("x(A,Mon1,E,K) 1", r"m.sol:1: .* no variable of this instance"),
        ("x(A,Mon0,E,K) 1\nx(A,Mon0,E,K) 0", r"m.sol:2: .* twice"),
        ("x(A,Mon0,E,K)\n1 x(A,Tue0,E,K) 1", r"m.sol:1: .* has no value"),
        ("x(A,Mon0,E,K) 1,0", r"m.sol:1: .* has no value"),
        ("Model status\nInfeasible\n", r"m.sol:1: .* holds no solution"),
    ],
)
def test_a_bad_solution_is_refused_with_its_line(text, message, tmp_path):
    (tmp_path / "m.sol").write_text(text)
    with pytest.raises(InputError, match=message):
        inrc2.read_mip_solution(ward(), tmp_path / "m.sol")


def test_a_solution_in_which_nobody_works_is_read(tmp_path):
    (tmp_path / "m.sol").write_text("rests(A,Mon0) 1\n")
    assert inrc2.read_mip_solution(ward(), tmp_path / "m.sol") == rosters_of("-------")


def test_another_objective_than_the_rosters_cost_is_pointed_out(tmp_path):
    (tmp_path / "m.sol").write_text("Objective 0\nx(A,Sat0,E,K) 1\n")
    with pytest.warns(InputWarning, match="objective 0, but its roster costs 30"):
        inrc2.read_mip_solution(ward(complete=True), tmp_path / "m.sol")


def test_the_commands_take_a_later_week_there_and_back(tmp_path):
    instance, rosters = generate(4, weeks=3, shifts=2, skills=2)
    history = inrc2.next_history(instance.scenario, instance.history, rosters[0])
    week = Instance(instance.scenario, history, instance.weeks[1:2])
    flags = []
    for flag, item in (("sce", week.scenario), ("his", history), ("week", week.weeks[0])):
        inrc2.write(item, tmp_path / f"{flag}.json")
        flags += [f"--{flag}", f"{flag}.json"]

    done = cli("export", *flags, "--out", "week.lp", cwd=tmp_path)
    assert "leaves out S6" in warnings_of(done)[0]
    assert "Mon1" in (tmp_path / "week.lp").read_text()
    highs = loaded(tmp_path / "week.lp")
    cost = optimum(highs)
    highs.writeSolution(str(tmp_path / "week.sol"), 0)
    done = cli("import", *flags, "--solution", "week.sol", "--out-dir", "out", cwd=tmp_path)
    assert f"feasible, cost {cost}\n" in done.stdout
    assert inrc2.score(week, [inrc2.read_roster(tmp_path / "out/sol-week1.json")]).total == cost


def test_the_commands_refuse_another_format_and_a_runs_folder(small, tmp_path):
    done = cli("export", *small.flags, "--out", tmp_path / "m.txt", expect=2)
    assert ".mps or .lp" in done.stderr and not (tmp_path / "m.txt").exists()
    (tmp_path / "run.json").write_text("{}")
    done = cli("import", *small.flags, "--solution", "m.sol", "--out-dir", tmp_path, expect=2)
    assert "holds a run" in done.stderr
