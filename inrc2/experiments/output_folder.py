"""The folder that a command writes its results into."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from inrc2._support.files import locked
from inrc2.errors import warn

# The file that marks each kind of folder, and what such a folder holds.
_CONTENTS = {
    "run.json": "a run of simulate or plan",
    "experiment.json": "the results of bench or sweep",
    "tuning.json": "a study of tune",
}


@contextmanager
def claimed(folder: Path, record: str) -> Iterator[None]:
    """Keeps other commands out of the folder. `record` is the file that will mark it as ours.

    A command holds its claim until it has read back all that it reports.
    """
    with locked(folder):
        for other, contents in _CONTENTS.items():
            if other != record and (folder / other).exists():
                warn(f"also holds {contents}; a folder for each keeps them apart", folder)
        yield
