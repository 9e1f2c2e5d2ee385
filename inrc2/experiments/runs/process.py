"""Runs one solver process and measures its CPU time, its children's included."""

import os
import shutil
import signal
import subprocess
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from inrc2._support import processes, system
from inrc2.errors import InputError

_SHELL_SIGNALS = 128  # A shell exits with this, plus the signal that ended its last command.


@dataclass(frozen=True)
class Finished:
    exit_code: int
    stopped: bool  # By us.
    cpu_seconds: float
    output: bytes

    @property
    def signal_name(self) -> str | None:
        """The one that ended it, or ended the program that a shell script ran."""
        number = -self.exit_code if self.exit_code < 0 else self.exit_code - _SHELL_SIGNALS
        if number not in set(signal.Signals):
            return f"signal {number}" if self.exit_code < 0 else None
        return f"{signal.Signals(number).name} ({signal.strsignal(number)})"

    @property
    def last_words(self) -> str:
        return self.output.decode(errors="replace").strip().rpartition("\n")[2][:300]


def split_command(command: str) -> list[str]:
    """Splits as a shell would, but runs no shell."""
    try:
        return system.split_words(command) or [""]
    except ValueError as error:
        raise InputError(f"cannot read the solver command {command!r}: {error}") from None


def find_program(word: str, run_dir: Path | None) -> str | None:
    return shutil.which(Path(run_dir or "", word).absolute() if os.path.dirname(word) else word)


def checked_command(command: str, run_dir: Path | None = None) -> list[str]:
    words = split_command(command)
    if not find_program(words[0], run_dir):
        hint = f"; name its function, as in {words[0]}:solve" if words[0].endswith(".py") else ""
        raise InputError(f"cannot run the solver: {words[0]!r} is no executable program{hint}")
    return words


def run_process(
    arguments: list[str], run_dir: Path | None, wall_seconds: float, stop: Callable[[], bool]
) -> Finished:
    deadline = time.monotonic() + wall_seconds
    stopped = False

    def must_end() -> bool:
        nonlocal stopped
        stopped = stopped or stop() or time.monotonic() > deadline
        return stopped

    with tempfile.TemporaryFile() as output, processes.watchdog() as watch:
        try:
            # Apart from us, so that Ctrl-C cannot cut a search short and pass for a result.
            process = subprocess.Popen(
                arguments,
                cwd=run_dir,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.STDOUT,
                **processes.apart(),
            )
        except OSError as error:
            raise InputError(f"cannot run the solver {arguments[0]!r}: {error}") from None
        watch(process.pid)
        seconds = processes.wait_for(process, must_end)
        output.seek(0)
        return Finished(process.returncode, stopped, seconds, output.read())
