import os
import shutil
from pathlib import Path

import pytest

import inrc2


@pytest.fixture
def sweep(small, quick):
    return ["sweep", small.name, "--data", small.folder, "--seeds", "1-4", *quick, "--outDir"]


@pytest.fixture
def checkout(tmp_path):
    """A copy of the package to edit, and the options that make a process run it."""
    root, package = tmp_path / "checkout", Path(inrc2.__file__).parent
    shutil.copytree(package, root / "inrc2")
    shutil.copytree(package.parent / "datasets", root / "datasets")
    return root / "inrc2", {"cwd": root, "env": os.environ | {"PYTHONPATH": str(root)}}
