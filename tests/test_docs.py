import inspect
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import inrc2
from inrc2.planner.model import MUST
from inrc2.planner.named_rules import NAMED_RULES
from inrc2.workbook.writing.example import example_workbook
from tests.helpers import cli_process
from tests.planner.common import save, sheets

ROOT = Path(__file__).parents[1]


def blocks(page, language):
    return re.findall(f"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL)


@pytest.mark.slow
def test_the_api_example_runs(tmp_path):
    code = blocks("api.md", "python")[0]
    assert len(code.splitlines()) <= 20
    printed = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True)
    rosters = [inrc2.read_roster(tmp_path / f"sol-week{week}.json") for week in range(4)]
    assert f"Total cost: {inrc2.score(inrc2.example_instance(), rosters).total} " in printed


def test_every_public_name_exists_and_is_documented():
    page = (ROOT / "docs" / "api.md").read_text()
    for name in inrc2.__all__:
        assert getattr(inrc2, name).__name__ == name
        assert f"`{name}`" in page


def test_the_parameters_page_shows_every_default(tmp_path):
    (tmp_path / "p.toml").write_text(text := blocks("parameters.md", "toml")[0])
    assert inrc2.Parameters.load(tmp_path / "p.toml") == inrc2.Parameters()
    assert text.count(" = ") == inrc2.Parameters().to_toml().count(" = ")


@pytest.mark.slow
def test_nested_parameters_are_set_from_python():
    exec(blocks("parameters.md", "python")[0], names := {})
    assert names["parameters"].lookahead.guard == 900 and names["run"].score.feasible


def test_the_manual_names_only_buttons_that_the_page_has():
    page = "".join(path.read_text() for path in (ROOT / "inrc2/workbench/page").iterdir())
    for name in ("tutorial-planner.md", "browser.md"):
        text = " ".join((ROOT / "docs" / name).read_text().split())
        labels = re.findall(r"(?i:press|choose|tick|and then) \*\*(.+?)\*\*", text)
        assert labels and [label for label in labels if label not in page] == []


def test_the_page_on_the_weeks_problem_runs():
    exec("".join(blocks("week-problem.md", "python")), names := {})
    assert names["value"].violations == 0 and names["result"].score.feasible
    assert names["problem"].solution(names["result"].roster)[[0, 1], [2, 5]].tolist() == [1, 0]


def test_the_example_of_ones_own_solver_runs():
    exec(blocks("extending.md", "python")[0], names := {})
    assert names["run"].score.feasible and len(names["run"].rosters) == 4


@pytest.mark.slow
def test_the_api_example_for_a_ward_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("ward.xlsx").write_bytes(example_workbook())
    exec(blocks("api.md", "python")[1], names := {})
    assert inrc2.read_planned("july.xlsx") == (names["mended"].ward, names["mended"].roster)
    assert inrc2.read_ward("august.xlsx").first_day.month == 8


def test_the_annotated_files_are_read(tmp_path):
    paths = [tmp_path / f"{name}.txt" for name in ("Sc", "H0", "WD", "sol", "benchmark")]
    texts = blocks("input-files.md", "text") + blocks("benchmark-files.md", "text")
    for path, text in zip(paths, texts, strict=True):
        path.write_text(re.sub(" *←.*", "", text))
    instance = inrc2.read_instance(paths[0], paths[1], [paths[2]])
    assert not inrc2.check_week(instance.scenario, instance.history, instance.weeks[0])
    assert len(inrc2.read_roster(paths[3], instance.scenario).assignments) == 2
    with pytest.warns(inrc2.InputWarning, match="only 1 of 14"):
        assert inrc2.read_ward(paths[4]).staff == ("A", "B")


def test_the_page_of_rules_shows_every_rule():
    page = (ROOT / "docs" / "rules.md").read_text()
    for name, rule in NAMED_RULES.items():
        weight = "Must" if rule.default == MUST else rule.default
        assert f"| {name} | {weight} | {rule.meaning} |" in page


@pytest.mark.parametrize(
    "page",
    [ROOT / "README.md", ROOT / "datasets" / "README.md", *sorted(ROOT.glob("docs/*.md"))],
    ids=lambda page: page.name,
)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            titles = re.findall("^#+ (.*)", target.read_text().lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", title).replace(" ", "-") for title in titles]


def test_a_ward_without_a_file():
    exec(blocks("api.md", "python")[2], names := {})
    assert [len(list(filter(None, row))) for row in names["roster"].values()] == [4, 3]


def test_a_new_named_rule_takes_one_function(tmp_path):
    """In a copy of the package, which the example is added to."""
    shutil.copytree(ROOT / "inrc2", tmp_path / "inrc2")
    with (tmp_path / "inrc2" / "planner" / "named_rules.py").open("a") as file:
        file.write(blocks("architecture.md", "python")[0])
    staff = [["Name"], ["A"]]
    path = save(
        tmp_path / "w.xlsx", sheets(Staff=staff, Demand=[["Shift", "Minimum"], ["Night", 1]])
    )
    done = cli_process(
        "plan", path, "--timeout", 1, env=os.environ | {"PYTHONPATH": str(tmp_path)}, cwd=tmp_path
    )
    assert "A has 7 nights in a row; at most 4 wanted [Long runs of nights, 150]" in done.stdout


@pytest.mark.parametrize("name", sorted(set(inrc2.__all__) - {"InputWarning"}))
def test_a_public_docstring_explains_each_parameter_and_the_result(name):
    """Ruff checks the sections that are there. This checks that they are."""
    public = getattr(inrc2, name)
    signature, text = inspect.signature(public), inspect.getdoc(public)
    headings = re.findall(r"^([\w, ]+)\n    \S", text, re.MULTILINE)
    explained = {word for heading in headings for word in heading.split(", ")}
    assert {word for word in signature.parameters if not word.startswith("_")} <= explained
    if inspect.isfunction(public) and signature.return_annotation is not None:
        assert "Returns\n-------" in text
