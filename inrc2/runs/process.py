"""Runs one solver process and measures its CPU time, its children's included."""

import os
import shlex
import shutil
import signal
import subprocess
import tempfile
import threading
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from inrc2.errors import InputError

_running: set[int] = set()


@dataclass(frozen=True)
class Finished:
    exit_code: int  # Negative for a signal.
    cpu_seconds: float
    output: bytes


def split_command(command: str, run_dir: Path | None = None) -> list[str]:
    """Splits as a shell would, but runs no shell."""
    try:
        words = shlex.split(command)
    except ValueError as error:
        raise InputError(f"cannot read the solver command {command!r}: {error}") from None
    program = words[0] if words else ""
    if not shutil.which(Path(run_dir or "", program).absolute() if os.sep in program else program):
        raise InputError(f"cannot run the solver: {program!r} is no executable program")
    return words


def run_process(arguments: list[str], run_dir: Path | None, wall_seconds: float) -> Finished:
    with tempfile.TemporaryFile() as output:
        try:
            # In a session of its own, Ctrl-C cannot cut a search short and pass for a result.
            process = subprocess.Popen(
                arguments,
                cwd=run_dir,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.STDOUT,
                start_new_session=True,
            )
        except OSError as error:
            raise InputError(f"cannot run the solver {arguments[0]!r}: {error}") from None
        _running.add(process.pid)
        watchdog = threading.Timer(wall_seconds, _kill, [process.pid])
        watchdog.daemon = True
        watchdog.start()
        try:
            _, status, usage = os.wait4(process.pid, 0)
        finally:
            watchdog.cancel()
            _kill(process.pid)
            _running.discard(process.pid)
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        return Finished(process.returncode, usage.ru_utime + usage.ru_stime, output.read())


def kill_running() -> None:
    """Ends the solvers that any thread has started."""
    for pid in list(_running):
        _kill(pid)


def _kill(group: int) -> None:
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(group, signal.SIGKILL)
