import re
import subprocess
import sys
from pathlib import Path

import pytest

import inrc2

ROOT = Path(__file__).parents[1]


def code_of(page, language):
    return re.search(f"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL)[1]


def test_the_api_example_runs(tmp_path):
    code = code_of("api.md", "python")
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
    (tmp_path / "p.toml").write_text(text := code_of("parameters.md", "toml"))
    assert inrc2.Parameters.load(tmp_path / "p.toml") == inrc2.Parameters()
    assert text.count(" = ") == inrc2.Parameters().to_toml().count(" = ")


@pytest.mark.parametrize("index", [0, 1])
def test_the_examples_of_ones_own_ideas_run(index):
    code = re.findall(
        "```python\n(.*?)```", (ROOT / "docs" / "extending.md").read_text(), re.DOTALL
    )
    names = {}
    exec(code[index], names)
    assert names["run"].score.feasible and len(names["run"].rosters) == 4
