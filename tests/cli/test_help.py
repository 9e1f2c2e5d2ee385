import shlex

import pytest
from typer.main import get_command
from typer.testing import CliRunner

from inrc2 import __version__
from inrc2.cli.app import _COMMANDS, _app
from inrc2.cli.argv import normalise
from inrc2.cli.help import EXAMPLES
from tests.helpers import cli, warnings_of

NAMES = [name for commands in _COMMANDS.values() for name in commands]


def test_the_first_things_that_one_types():
    assert "inrc2 new ward.xlsx" in (begin := cli().stdout) and "inrc2 demo" in begin
    assert cli("--version").stdout == f"inrc2 {__version__}\n"
    text = cli("-h").stdout
    assert all(word in text for word in ("--version", *_COMMANDS)) and "<bool>" not in text
    assert "--cus-in" in cli("--sce", "Sc.txt", "-h").stdout


@pytest.mark.parametrize("name", NAMES)
def test_each_help_has_an_example_that_parses(name):
    app = _app(name.split())
    shown = CliRunner().invoke(app, [*name.split(), "-h"], terminal_width=60)
    assert shown.exit_code == 0 and "<bool>" not in shown.output and "…" not in shown.output
    command = get_command(app)
    for word in name.split():
        command = command.commands[word]
    assert all(parameter.help for parameter in command.params)
    for parameter in command.params:
        assert all(flag in shown.output for flag in parameter.opts if flag.startswith("-"))
    for example in EXAMPLES[name]:
        assert f"inrc2 {name} {example}" in shown.output
        command.make_context(name, normalise([name, *shlex.split(example)])[1:])


def test_aliases_mean_what_the_official_flags_do(small, quick, tmp_path):
    for flag, seed, folder in (("--outDir", "--rand", "a"), ("--out-dir", "--seed", "b")):
        cli("simulate", *small.flags, *quick, flag, tmp_path / folder, seed, 5, 6)
    a, b = ((tmp_path / folder / "sol-week1.txt").read_bytes() for folder in "ab")
    assert a == b and cli("validate", tmp_path / "b").stdout.count("Total cost")
    flags = ["--sol", tmp_path / "sol.txt", "--cus-out", tmp_path / "c", "--rand", 1, "--seed", 2]
    done = cli(*small.week_flags, *quick, *flags)
    assert warnings_of(done) == ["--rand is given 2 times, and only the last one is used"]
    assert (tmp_path / "c").exists() and done.stdout.startswith("Week 1: feasible")


@pytest.mark.parametrize(
    ("former", "name"), [("ward", "allocation"), ("month", "month"), ("rooms", "rooms")]
)
def test_the_companions_former_names_work_but_are_not_listed(former, name):
    assert cli(former, "--example").stdout == cli("models", name, "--example").stdout
    assert f"\n  {former} " not in cli("-h").stdout
