import os
import signal
import subprocess
import time

import orjson
import pytest

from inrc2 import InputError, read_roster, score, write
from inrc2._support import files
from inrc2.cli.argv import normalise
from inrc2.experiments.datasets import save_dataset
from inrc2.weekly.simulator import first_weeks
from tests.conftest import Dataset
from tests.helpers import INRC2, cli, cli_process, ward


def test_the_simulators_quoted_and_split_paths(tmp_path, quick):
    data, sol = (
        Dataset(tmp_path / "my own runs", ".json"),
        tmp_path / "my own runs" / "sol-week0.json",
    )
    line = f'--sce "{data.sce}" --his "{data.his}" --week "{data.weeks[0]}" --rand -3 --sol "{sol}"'
    cli(*line.split(), *quick)
    assert score(first_weeks(data.instance, 1), [read_roster(sol)]).feasible


def test_what_is_no_plain_call_goes_to_typer(tmp_path, small, quick):
    cli(*small.week_flags, f"--sol={tmp_path / 's.txt'}", *quick)
    assert read_roster(tmp_path / "s.txt").assignments
    for extra in (["--rand", "x"], ["--colour", "red"], ["--rand"]):
        assert (
            extra[0] in cli(*small.week_flags, "--sol", tmp_path / "t.txt", *extra, expect=2).stderr
        )
    assert "--sol" in cli(*small.week_flags, expect=2).stderr


def test_flags_with_several_values():
    assert normalise(["simulate", "--weeks", "a", "b", "--rand", "1", "-2", "name"]) == [
        "simulate",
        "--weeks",
        "a",
        "--weeks",
        "b",
        "--rand",
        "1",
        "--rand",
        "-2",
        "name",
    ]


def test_the_same_seed_gives_the_same_bytes_from_any_format(tmp_path, small, quick):
    other = Dataset(tmp_path / "xml", ".xml")
    cli_process(
        *small.week_flags,
        "--sol",
        tmp_path / "a.txt",
        *quick,
        env=os.environ | {"PYTHONHASHSEED": "1"},
    )
    mixed = ["--sce", other.sce, "--his", small.his, "--week", other.weeks[0]]
    cli_process(
        "solve",
        *mixed,
        "--sol",
        tmp_path / "b.txt",
        *quick,
        env=os.environ | {"PYTHONHASHSEED": "2"},
    )
    assert (tmp_path / "a.txt").read_bytes() == (tmp_path / "b.txt").read_bytes()


@pytest.mark.parametrize(
    "content",
    [
        None,
        "\x00\x01",
        '{"format": "inrc2-custom", "version": 2}',
        '{"format": "inrc2-custom", "version": 1, "next_week": 0, "weeks": [{"scenario": 5}]}',
        '{"format": "inrc2-custom", "version": 1, "next_week": 3, "weeks": []}',
    ],
)
def test_a_bad_custom_file_costs_a_warning(tmp_path, small, quick, content):
    custom = tmp_path / "custom"
    if content:
        custom.write_text(content)
    done = cli(
        *small.week_flags,
        "--sol",
        tmp_path / "s.txt",
        "--cusIn",
        custom,
        "--cusOut",
        custom,
        *quick,
    )
    assert f"warning: {custom}" in done.stderr
    assert len(orjson.loads(custom.read_bytes())["weeks"]) == 1


@pytest.mark.parametrize("target", ["missing/sol.txt", ".", "data/g010w2/H0-g010w2-0.txt"])
def test_a_bad_output_is_found_before_the_search(tmp_path, small, target):
    before = small.his.read_bytes()
    done = cli_process(
        *small.week_flags, "--sol", tmp_path / target, "--timeout", 1e5, expect=2, timeout=60
    )
    assert done.stderr.count("\n") == 1
    assert small.his.read_bytes() == before


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[search]\npopulaton = 3", "p.toml:2: unknown parameter 'populaton'; did you mean"),
        ("\nwork_rate = 0", "p.toml:2: work_rate must be a number from"),
        ("search = 3", "p.toml:1: search must be a table"),
        ("version = 3", "format version 3"),
    ],
)
def test_a_bad_config(tmp_path, small, text, message):
    (tmp_path / "p.toml").write_text(text)
    done = cli(
        *small.week_flags, "--sol", tmp_path / "s.txt", "--config", tmp_path / "p.toml", expect=2
    )
    assert message in done.stderr


def test_an_impossible_week_exits_1_with_its_conflict(tmp_path, quick):
    instance = ward(demand={(2, "N", "K"): (2, 2)})
    name = save_dataset(instance, tmp_path, ".txt")
    sce, his, (week,) = name.files(tmp_path)
    flags = ["--sce", sce, "--his", his, "--week", week]
    words = "Wed N needs 2 K; only 1 nurse holds that skill"
    assert words in cli(*flags, "--sol", tmp_path / "s.txt", *quick, expect=1).stdout
    assert score(instance, [read_roster(tmp_path / "s.txt")]).hard["H2"] == 1
    assert words in cli("check", *flags, expect=1).stdout
    evaluation = orjson.loads(cli("check", *flags, "--json", expect=1).stdout)
    assert evaluation["conflict"]["cells"] == [[2, "N", "K", 2]]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_writes_the_best_roster_so_far(tmp_path, small, number):
    flags = [*small.week_flags, "--sol", tmp_path / "s.txt", "--cusIn", "absent", "--timeout", 1e5]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([*INRC2, *map(str, flags)], **pipes) as process:
        assert "warning" in process.stderr.readline()  # The search starts right after it.
        time.sleep(0.5)
        process.send_signal(number)
        assert "Interrupted" in process.communicate(timeout=60)[0]
    assert read_roster(tmp_path / "s.txt").assignments


def test_a_full_disk_leaves_the_earlier_file(tmp_path, small, quick):
    import resource

    (tmp_path / "out").mkdir()
    (sol := tmp_path / "out" / "s.txt").write_text("earlier")

    def no_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (64, 64))

    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "1"}
    done = cli_process(
        *small.week_flags, "--sol", sol, *quick, expect=2, preexec_fn=no_room, env=environment
    )
    assert "cannot be written" in done.stderr
    assert [file.read_text() for file in sol.parent.iterdir()] == ["earlier"]


def test_the_earlier_file_stays_until_the_new_one_is_whole(tmp_path, small, monkeypatch):
    (sol := tmp_path / "s.txt").write_text("earlier")

    def killed(*_):
        raise OSError(5, "stopped")

    monkeypatch.setattr(files.os, "fsync", killed)
    with pytest.raises(InputError):
        write(small.rosters[0], sol)
    assert sol.read_text() == "earlier"


def test_the_solver_imports_nothing_heavy(tmp_path, small, quick):
    environment = os.environ | {"PYTHONVERBOSE": "1"}
    imports = cli_process(
        *small.week_flags, "--sol", tmp_path / "s.txt", *quick, env=environment
    ).stderr
    assert "import 'numpy'" in imports
    for heavy in ("scipy", "highspy", "jinja2", "rich", "pydantic", "inrc2.companions"):
        assert f"import '{heavy}'" not in imports
