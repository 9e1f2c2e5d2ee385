"""Follows pages of the manual word for word: their commands, and the files to save."""

import os
import re
import socket
import subprocess
import sys
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest

import inrc2
from inrc2.experiments.results import read_results

DOCS = Path(__file__).parents[1] / "docs"
STEP = re.compile(
    r"```sh\n(?P<commands>.*?)```"
    r"|Save this as `(?P<file>[^`]+)`:\s+```\w+\n(?P<content>.*?)```",
    re.DOTALL,
)


def our_path():
    return os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])


def follow(page, folder):
    """Returns all that the commands print, and their warnings."""
    printed, warnings, exports = "", [], []
    for step in STEP.finditer((DOCS / page).read_text()):
        if step["file"]:
            (folder / step["file"]).write_text(step["content"])
        else:
            script = "\n".join([*exports, step["commands"]])
            done = subprocess.run(
                ["sh", "-ec", script],
                cwd=folder,
                env=os.environ | {"PATH": our_path()},
                capture_output=True,
                text=True,
            )
            assert not done.returncode, done.stdout + done.stderr
            warnings += [line for line in done.stderr.splitlines() if "warning" in line]
            printed += done.stdout
            exports += re.findall("^export .*", step["commands"], re.MULTILINE)
    return printed, warnings


@pytest.fixture
def mirror(official, monkeypatch):
    """Serves the official data on loopback."""
    handler = partial(SimpleHTTPRequestHandler, directory=official("text"))
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as site:
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setenv("INRC2_DATA_SOURCE", f"http://127.0.0.1:{site.server_port}")
        threading.Thread(target=site.serve_forever, args=[0.02], daemon=True).start()
        yield
        site.shutdown()


@pytest.mark.slow
def test_a_wards_commands(tmp_path):
    printed, warnings = follow("ward-commands.md", tmp_path)
    assert not warnings and "Every binding rule holds" in printed
    assert "Nurse 3 is off on Tue 13 Jul" in printed and "Roster 2 of" in printed
    ward, july = inrc2.read_planned(tmp_path / "july.xlsx")
    assert not any(july["Nurse 3"][12:15]) and inrc2.validate(ward, july).feasible
    assert len(list((tmp_path / "calendars").iterdir())) == 25
    assert inrc2.read_ward(tmp_path / "august.xlsx").first_day.month == 8


@pytest.mark.slow
def test_the_researchers_tutorial(tmp_path, mirror):
    printed, (warning,) = follow("tutorial-researcher.md", tmp_path)
    assert "the time limits differ on 6 of 6 instances" in warning
    assert "No roster costs less than" in printed and "n030w4_1_6-2-9-1" in printed
    # Whether a run keeps its time depends on the machine's load, so this compares the costs.
    ours, idea = (read_results(tmp_path / name) for name in ("ours", "idea"))
    assert len(ours) == len(idea) == 4
    assert sum(run.cost for run in ours) < sum(run.cost for run in idea)
    assert (tmp_path / "late.html").exists()
    table = (tmp_path / "table.tex").read_text()
    assert r"\toprule" in table and "NurseOptimizers & " in table
    assert re.search(r"^inrc2 & .* & 6 & 0 & 0 & ", table, re.MULTILINE)


@pytest.mark.slow
def test_the_local_cluster(tmp_path, official):
    pytest.importorskip("distributed", reason="needs the 'cluster' extra")
    (script,) = re.findall("```sh\n(dask .*?)```", (DOCS / "experiments.md").read_text(), re.DOTALL)
    with socket.create_server(("127.0.0.1", 0)) as free:
        script = script.replace("8786", str(free.getsockname()[1]))
    environment = os.environ | {"PATH": our_path(), "INRC2_DATA": str(official("text"))}
    subprocess.run(["bash", "-c", f"{script}wait"], cwd=tmp_path, env=environment, timeout=300)
    runs = read_results(tmp_path / "out" / "dask")
    assert [run.instance for run in runs if run.cost] == ["n030w4_1_6-2-9-1", "n030w4_1_6-7-5-3"]
