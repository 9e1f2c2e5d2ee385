import os
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

from inrc2 import InputError, InputWarning
from inrc2._support import system
from inrc2._support.files import locked, write_whole
from inrc2.cli.settings import Settings
from inrc2.experiments.datasets.names import scenario_file
from inrc2.experiments.runs.process import run_process
from tests.helpers import wait_for

WITHOUT_POSIX = """
import os, signal, sys
for name in ("fcntl", "resource", "termios", "pwd", "grp"):
    sys.modules[name] = None
del os.wait4, os.killpg, os.chown
from inrc2.cli import main
main()
"""
BUSY = "import time\nwhile time.process_time() < 0.4: pass"


@pytest.mark.slow
def test_solving_and_reporting_need_nothing_of_posix(tmp_path, small, quick):
    for arguments in (
        [*small.week_flags, "--sol", tmp_path / "sol.txt", *quick],
        ["simulate", *small.flags, *quick, "--outDir", tmp_path / "run"],
        ["report", tmp_path / "run", "--out", tmp_path / "r.html"],
        ["report", tmp_path / "run", "--out", tmp_path / "r.xlsx"],
    ):
        # psutil's Linux half needs what its Windows half does not.
        code = "import psutil" * (arguments[0] == "simulate") + WITHOUT_POSIX
        subprocess.run([sys.executable, "-c", code, *map(str, arguments)], check=True)
    assert (tmp_path / "r.html").exists() and (tmp_path / "sol.txt").exists()


@pytest.fixture(params=["posix", "watching"])
def waiting(request, monkeypatch):
    if request.param == "watching":
        monkeypatch.delattr(os, "wait4")


def test_a_childs_time_counts(waiting):
    parent = (
        f"import subprocess, sys; subprocess.run([sys.executable, '-c', {BUSY!r}]); sys.exit(3)"
    )
    finished = run_process([sys.executable, "-c", parent], None, 100, bool)
    assert (finished.exit_code, finished.stopped) == (3, False) and finished.cpu_seconds > 0.25


def test_a_stopped_solver_leaves_no_child(waiting, tmp_path):
    file = tmp_path / "pid"
    command = [
        "sh",
        "-c",
        f"sleep 100 & echo $! > {file}.new; sleep 0.3; mv {file}.new {file}; wait",
    ]
    assert run_process(command, None, 100, file.exists).stopped
    pid = int(file.read_text())
    wait_for(lambda: not psutil.pid_exists(pid) or psutil.Process(pid).status() == "zombie")


def test_windows_paths_keep_their_backslashes(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    words = system.split_words(r'C:\bin\java.exe -jar "C:\my solvers\a.jar"')
    assert words == [r"C:\bin\java.exe", "-jar", r"C:\my solvers\a.jar"]


def test_macos_counts_memory_in_bytes(monkeypatch):
    linux = system.peak_megabytes()
    monkeypatch.setattr(sys, "platform", "darwin")
    assert system.peak_megabytes() * 1024 == pytest.approx(linux, rel=0.1)


def test_a_folder_takes_one_command_at_a_time(tmp_path):
    with locked(tmp_path), pytest.raises(InputError, match="in use"), locked(tmp_path):
        pass


@pytest.mark.parametrize("mode", [0o600, 0o664])
def test_a_replaced_file_keeps_its_mode(tmp_path, mode):
    (path := tmp_path / "roster.txt").write_text("old")
    path.chmod(mode)
    write_whole(path, "new")
    assert (path.read_text(), path.stat().st_mode & 0o777) == ("new", mode)


def test_an_unreadable_home_folder(tmp_path, monkeypatch):
    """Simulated, as root may read everything."""

    def refuse(path, **_):
        raise PermissionError(13, "Permission denied", str(path))

    with monkeypatch.context() as patch:
        patch.setattr(Path, "stat", refuse)
        patch.setattr(Path, "exists", refuse)
        patch.setattr(Path, "is_file", refuse)
        with pytest.warns(InputWarning, match="none are used"):
            assert Settings.load() == Settings()
        with pytest.raises(InputError, match="Permission denied"):
            scenario_file("n030w4", tmp_path)


@pytest.mark.parametrize("module", ["typer", "orjson", "inrc2.official.formats"])
def test_ctrl_c_during_the_imports(small, tmp_path, module):
    code = f"""
import os, signal, sys
sys.addaudithook(lambda what, a: what == "import" and a[0] == {module!r} and signal.raise_signal(2))
from inrc2.cli import main
main()
"""
    arguments = map(str, [*small.week_flags, "--sol", tmp_path / "sol.txt"])
    done = subprocess.run([sys.executable, "-c", code, *arguments], capture_output=True)
    assert (done.returncode, done.stderr) == (130, b"")
