import os
import shutil
from pathlib import Path

import pytest

import inrc2
from inrc2.experiments.datasets import InstanceName, save_dataset
from inrc2.official.generator import generate
from inrc2.workbook.writing.example import example_workbook
from tests.planner.common import ENOUGH

OFFICIAL = Path(os.environ.get("INRC2_DATA") or Path(__file__).parents[2] / "shared" / "data")


@pytest.fixture(autouse=True)
def private_settings(tmp_path, monkeypatch):
    """No test reads or writes the user's settings and cache, or downloads from anywhere else."""
    monkeypatch.delenv("INRC2_DATA", raising=False)
    monkeypatch.setenv("INRC2_SETTINGS", str(tmp_path / "settings.json"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setenv("INRC2_DATA_SOURCE", "none:")


@pytest.fixture(scope="session")
def official():
    """Finds a part of the organisers' data, or skips."""

    def find(part):
        # As for the commands, INRC2_DATA may be the folder of text datasets itself.
        for root in (OFFICIAL, OFFICIAL.parent):
            if (root / part).is_dir() and (root is OFFICIAL or OFFICIAL.name == "text"):
                return root / part
        if part == "text" and (OFFICIAL / "n030w4").is_dir():
            return OFFICIAL
        pytest.skip(f"needs the official data's {part}/ under INRC2_DATA")

    return find


class Dataset:
    """A small generated dataset on disk."""

    def __init__(self, folder, extension=".txt"):
        self.instance, self.rosters = generate(10, weeks=2, shifts=3, skills=2, tightness=0.7)
        self.folder = folder
        self.name = str(save_dataset(self.instance, folder, extension))
        self.sce, self.his, self.weeks = InstanceName.parse(self.name).files(folder)
        self.week_flags = ["--sce", self.sce, "--his", self.his, "--week", self.weeks[0]]
        self.flags = ["--sce", self.sce, "--his", self.his, "--weeks", *self.weeks]


@pytest.fixture
def small(tmp_path):
    return Dataset(tmp_path / "data")


@pytest.fixture
def quick(tmp_path):
    """Flags for very little work under a generous limit, so that the clock never decides."""
    config = tmp_path / "quick.toml"
    config.write_text("work_rate = 0.01\n")
    return ["--config", config, "--timeout", 10]


@pytest.fixture(scope="session")
def planned(tmp_path_factory):
    """The example ward's workbook with its roster, and that result."""
    folder = tmp_path_factory.mktemp("example")
    (folder / "ward.xlsx").write_bytes(example_workbook())
    result = inrc2.plan(inrc2.read_ward(folder / "ward.xlsx"), **ENOUGH)
    inrc2.write_plan(result, folder / "planned.xlsx", folder / "ward.xlsx")
    return folder / "planned.xlsx", result


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api", reason="needs the 'dev' extra")
    if not (chromium := shutil.which("chromium")) or "asan" in os.environ.get("LD_PRELOAD", ""):
        pytest.skip("needs chromium on PATH, and no sanitizer")
    quiet = ["--disable-quic", "--disable-background-networking", "--disable-component-update"]
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=quiet)
