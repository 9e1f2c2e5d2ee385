import shlex
from dataclasses import replace

import pytest

from inrc2 import InputWarning, named_instance, write
from inrc2.experiments.comparing.pairwise import compare_results
from inrc2.experiments.datasets.published import late_instances
from inrc2.experiments.results import read_results
from inrc2.experiments.runs.identity import Code, content_digest
from tests.experiments.common import outcome
from tests.helpers import INRC2, cli, cli_process


@pytest.mark.slow
def test_an_edit_is_measured_again_and_nothing_else_is(tmp_path, small, quick, checkout):
    (package, there), out = checkout, tmp_path / "out"
    command = ["sweep", small.name, "--data", small.folder, "--seeds", 1, *quick, "--outDir", out]
    cli_process(*command, **there)
    first = outcome(out)
    source, module = next(package.rglob("brkga.py")), next(package.glob("_core/rvnd.*.so"))
    source.touch()
    assert cli_process(*command, **there).stdout.startswith("0 of 1 runs")
    for number, file in enumerate((source, module), 1):
        file.write_bytes(file.read_bytes() + b"\n")
        printed = cli_process(*command, **there).stdout
        assert "The code has changed" in printed and "1 of 1 runs" in printed
        assert outcome(out / "earlier" / str(number)) == first
    assert small.name in cli("compare", out / "earlier" / "1", out).stdout


@pytest.mark.slow
def test_an_edited_solver_script_is_measured_again(tmp_path, small, quick):
    (script := tmp_path / "solver.sh").write_text(f'{shlex.join(map(str, INRC2 + quick))} "$@"')
    command = ["sweep", small.name, "--data", small.folder, "--seeds", 1, "--timeout", 10]
    command += ["--solver", f"sh {script}", "--outDir", tmp_path / "out"]
    cli(*command)
    assert cli(*command).stdout.startswith("0 of 1 runs")
    script.write_text(script.read_text() + " --preset thesis")
    assert cli(*command).stdout.startswith(f"{script} has changed")


def test_the_files_that_a_command_names(tmp_path):
    for name in ("a.jar", "b.jar", "c.toml"):
        (tmp_path / name).write_text(name)
    found = Code.now("sh -cp a.jar:b.jar --with=c.toml Main", tmp_path).solver_files
    assert list(found) == ["sh", "a.jar", "b.jar", "c.toml"]


@pytest.mark.slow
def test_compare_leaves_out_other_content_under_the_same_name(tmp_path, small, sweep):
    cli(*sweep, tmp_path / "a", "--seeds", 1)
    write(small.instance.weeks[0], small.weeks[1])
    cli(*sweep, tmp_path / "b", "--seeds", 1)
    printed = cli("compare", tmp_path / "a", tmp_path / "b").stdout
    assert f"content differs: {small.name}" in printed and "No verdict" in printed
    unknown = [replace(result, content=None) for result in read_results(tmp_path / "a")]
    with pytest.warns(InputWarning, match="paired by name alone"):
        assert compare_results(unknown, read_results(tmp_path / "b")).pairs


def test_content_ignores_the_format_and_the_order(official, small):
    names = ("text", "json", "xml")
    assert (
        len({content_digest(named_instance("n005w4_0_1-2-3-3", official(n))) for n in names}) == 1
    )
    scenario = replace(small.instance.scenario, nurses=small.instance.scenario.nurses[::-1])
    assert content_digest(replace(small.instance, scenario=scenario)) == content_digest(
        small.instance
    )
    for name, published in late_instances().items():
        assert content_digest(named_instance(name, official("text"))) == published.content
