"""All that differs between operating systems. No other module calls anything POSIX-only."""

import errno
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

if TYPE_CHECKING:
    from subprocess import Popen

# Idle BLAS threads would spin, and their time counts against the limit. The last is Apple's.
THREAD_VARIABLES = (
    "OPENBLAS_NUM_THREADS",
    "OMP_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)
_WATCH_SECONDS = 0.05


def split_words(command: str) -> list[str]:
    """As the system's shell would. On Windows, a backslash is part of a path."""
    import shlex

    return shlex.split(command.replace("\\", "\\\\") if sys.platform == "win32" else command)


def try_lock(file: IO[Any]) -> bool:
    """False if another process holds the lock. It lasts until the file is closed."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (OSError, ImportError) as error:
        # Some cluster file systems have no locks.
        return getattr(error, "errno", None) not in (errno.EAGAIN, errno.EACCES)
    return True


def give_to(path: Path, user: int, group: int) -> bool:
    """Sets the owner as far as we may. False if the file stays in another group."""
    if not hasattr(os, "chown"):
        return True
    for owner in (user, -1):
        with suppress(OSError):
            os.chown(path, owner, group)
            break
    return path.stat().st_gid == group


def peak_megabytes(of_children: bool = False) -> float:
    """The most memory that this process, or its largest finished child, has held. POSIX only."""
    import resource

    usage = resource.getrusage(resource.RUSAGE_CHILDREN if of_children else resource.RUSAGE_SELF)
    return usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def apart() -> dict[str, Any]:
    """Popen's arguments for a process that our Ctrl-C does not reach."""
    if sys.platform == "win32":
        import subprocess

        return {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
    return {"start_new_session": True}


def wait_for(process: "Popen[bytes]", must_end: Callable[[], bool]) -> float:
    """Returns the CPU seconds of a process started `apart`, with its children's. Leaves none."""
    return (_wait_posix if hasattr(os, "wait4") else _wait_by_watching)(process, must_end)


def _wait_posix(process: "Popen[bytes]", must_end: Callable[[], bool]) -> float:
    import signal
    import threading

    def kill() -> None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)

    def watch() -> None:
        while not over.wait(_WATCH_SECONDS):
            if must_end():
                kill()

    over = threading.Event()
    try:
        threading.Thread(target=watch, daemon=True).start()
        _, status, usage = os.wait4(process.pid, 0)
    finally:
        over.set()
        kill()
    process.returncode = os.waitstatus_to_exitcode(status)
    return usage.ru_utime + usage.ru_stime


def _wait_by_watching(process: "Popen[bytes]", must_end: Callable[[], bool]) -> float:
    """Samples the clocks, and so misses up to one interval of each process."""
    from subprocess import TimeoutExpired

    import psutil

    seconds: dict[Any, float] = {}
    try:
        while process.poll() is None and not must_end():
            with suppress(psutil.Error):
                root = psutil.Process(process.pid)
                for member in (root, *root.children(recursive=True)):
                    seconds[member] = sum(member.cpu_times()[:2])
            with suppress(TimeoutExpired):
                process.wait(_WATCH_SECONDS)
    finally:
        process.kill()
        for member in seconds:
            with suppress(psutil.Error):
                member.kill()
        process.wait()
    return sum(seconds.values())
