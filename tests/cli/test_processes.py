"""Killed commands, shared folders, and output that cannot be written."""

import os
import shlex
import subprocess
import sys

import psutil
import pytest

from inrc2 import InputWarning, score
from inrc2._support import system
from inrc2._support.files import locked
from inrc2.cli import app
from inrc2.cli.argv import normalise
from inrc2.experiments.runs import RunFolder
from tests.helpers import INRC2, cli, wait_for, warnings_of

WITHOUT_WAIT4 = [sys.executable, "-c", "import os; del os.wait4; import inrc2.__main__"]
# Leaves a process behind that no watchdog knows, and that goes on writing where --sol pointed.
ESCAPING_SOLVER = """
import os, sys, time
started, finished, solution = sys.argv[1], sys.argv[2], sys.argv[sys.argv.index("--sol") + 1]
if os.fork() == 0:
    os.setsid()
    open(started, "w").close()
    while not os.path.exists(finished):
        try:
            with open(solution, "w") as file:
                file.write("SOLUTION\\n0 g010w2\\nASSIGNMENTS = 0\\n")
        except OSError:
            pass
        time.sleep(0.01)
else:
    time.sleep(100)
"""


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == "zombie"
    except psutil.NoSuchProcess:
        return True


def start(program, *arguments):
    return subprocess.Popen([*program, *map(str, arguments)], stdout=subprocess.DEVNULL)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("program", "command"), [(INRC2, "simulate"), (INRC2, "sweep"), (WITHOUT_WAIT4, "simulate")]
)
def test_a_solver_and_its_children_end_with_a_killed_command(tmp_path, small, program, command):
    pids = tmp_path / "pids"
    script = f"sleep 1000 & sleep 0.2; echo $$ $! > {pids}.new; mv {pids}.new {pids}; wait"
    flags = ["--data", small.folder, "--solver", shlex.join(["sh", "-c", script])]
    with start(program, command, small.name, *flags, "--outDir", tmp_path / "out") as process:
        wait_for(pids.exists)
        process.kill()
    wait_for(lambda: all(has_ended(int(pid)) for pid in pids.read_text().split()))


def test_a_solver_that_escapes_cannot_write_into_the_next_run(tmp_path, small, quick):
    started, finished, out = tmp_path / "started", tmp_path / "finished", tmp_path / "run"
    solver = shlex.join([sys.executable, "-c", ESCAPING_SOLVER, str(started), str(finished)])
    try:
        with start(INRC2, "simulate", *small.flags, "--solver", solver, "--outDir", out) as process:
            wait_for(started.exists)
            process.kill()
        cli("simulate", *small.flags, *quick, "--outDir", out)
        folder, record = RunFolder.open(out)
        evaluation = score(*folder.read(2))
    finally:
        finished.touch()
    assert (evaluation.feasible, evaluation.total) == (True, record.cost)


@pytest.mark.parametrize("command", ["simulate", "plan", "sweep"])
def test_a_folder_in_use_is_refused(tmp_path, small, command):
    with locked(tmp_path / "out"):
        flags = ["--data", small.folder, "--outDir", tmp_path / "out"]
        assert "in use by another" in cli(command, small.name, *flags, expect=2).stderr


def test_a_folder_that_another_kind_of_command_has_used_gets_a_warning(tmp_path, small, quick):
    flags = [small.name, "--data", small.folder, *quick, "--outDir", tmp_path / "out"]
    cli("simulate", *flags)
    assert "also holds a run of simulate" in warnings_of(cli("sweep", *flags, "--seeds", 1))[0]


def test_a_file_system_without_locks_gets_a_warning(tmp_path, monkeypatch):
    monkeypatch.setattr(system, "try_lock", lambda file: None)
    with pytest.warns(InputWarning, match="cannot be locked"), locked(tmp_path):
        pass


@pytest.fixture(params=["version", "help", "solve", "simulate", "validate", "sweep"])
def printing(request, tmp_path, small, quick, planned):
    named = [small.name, "--data", small.folder, *quick, "--outDir", tmp_path / "out"]
    arguments = {
        "version": ["--version"],
        "help": ["bench", "--help"],
        "solve": [*small.week_flags, "--sol", tmp_path / "sol.txt", *quick],
        "simulate": ["simulate", *named],
        "validate": ["validate", planned[0]],
        "sweep": ["sweep", *named],
    }
    return [*INRC2, *map(str, arguments[request.param])]


@pytest.mark.slow
@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_output_gets_one_line(printing):
    with open("/dev/full", "w") as full:
        done = subprocess.run(printing, stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.stderr == "inrc2: the output cannot be written: No space left on device\n"
    assert done.returncode == 2


@pytest.mark.slow
def test_a_closed_pipe_ends_a_command_quietly(printing):
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run(printing, stdout=writing, stderr=subprocess.PIPE, text=True)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, "")


def test_on_windows_only_lists_of_files_expand_their_wildcards(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("WD-1.txt", "WD-0.txt", "n030w4"):
        (tmp_path / name).touch()
    monkeypatch.setattr(sys, "platform", "win32")
    weeks = ["--weeks", "WD-0.txt", "--weeks", "WD-1.txt", "--weeks", "none*"]
    assert normalise(["simulate", "--weeks", "WD-*.txt", "none*"]) == ["simulate", *weeks]

    # Typer expands every word on Windows, unless it is handed the arguments.
    handed = []
    monkeypatch.setattr(app, "_app", lambda *_: lambda words, **_: handed.extend(words))
    monkeypatch.setattr(sys, "argv", ["inrc2", "bench", "--only", "n030*"])
    app._dispatch()
    assert handed == ["bench", "--only", "n030*"]
