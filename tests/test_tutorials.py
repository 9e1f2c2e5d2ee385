"""Follows each tutorial word for word: its commands, the files to save, and the tables to type."""

import os
import re
import subprocess
import sys
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import openpyxl
import pytest

import inrc2
from inrc2.experiments.results import read_results

DOCS = Path(__file__).parents[1] / "docs"
STEP = re.compile(
    r"```sh\n(?P<commands>.*?)```"
    r"|Save this as `(?P<file>[^`]+)`:\s+```\w+\n(?P<content>.*?)```"
    r"|On the sheet \*\*(?P<sheet>\w+)\*\*[^|]*(?P<table>(?:\|[^\n]*\n)+)",
    re.DOTALL,
)


def follow(page, folder):
    """Returns all that the commands print, and their warnings."""
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    printed, warnings, exports = "", [], []
    for step in STEP.finditer((DOCS / page).read_text()):
        if step["file"]:
            (folder / step["file"]).write_text(step["content"])
        elif step["sheet"]:
            type_in(folder / "ward.xlsx", step["sheet"], step["table"])
        else:
            script = "\n".join([*exports, step["commands"]])
            done = subprocess.run(
                ["sh", "-ec", script],
                cwd=folder,
                env=os.environ | {"PATH": path},
                capture_output=True,
                text=True,
            )
            assert not done.returncode, done.stdout + done.stderr
            warnings += [line for line in done.stderr.splitlines() if "warning" in line]
            printed += done.stdout
            exports += re.findall("^export .*", step["commands"], re.MULTILINE)
    return printed, warnings


def type_in(path, title, table):
    header, _, *rows = ([c.strip() for c in line.split("|")[1:-1]] for line in table.splitlines())
    sheet = (book := openpyxl.load_workbook(path))[title]
    titles, first = ("AB", 1) if title == "Period" else ([cell.value for cell in sheet[1]], 2)
    for number, row in enumerate(rows, first):
        for name, text in zip(header, row, strict=True):
            sheet.cell(number, titles.index(name) + 1).value = text or None
    book.save(path)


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
def test_the_planners_tutorial(tmp_path):
    printed, warnings = follow("tutorial-planner.md", tmp_path)
    assert not warnings and printed.count("Every binding rule holds") == 4
    march, mended = (inrc2.read_planned(tmp_path / f"{n}.xlsx")[1] for n in ("march", "march-2"))
    assert not any(mended["Nurse B"][15:18] + mended["Nurse A"][7:14])
    assert all(mended[name][:15] == march[name][:15] for name in march)
    assert len(list((tmp_path / "calendars").iterdir())) == 7
    assert inrc2.read_planned(tmp_path / "april.xlsx")[0].days == 30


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
