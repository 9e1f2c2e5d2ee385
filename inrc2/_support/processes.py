"""Waits for child processes, and sees to it that none outlives us.

Run as a program, this module is the watchdog that `watchdog` starts.
"""

import os
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

_WATCH_SECONDS = 0.05


def apart() -> dict[str, Any]:
    """Popen's arguments for a process that our Ctrl-C does not reach."""
    if sys.platform == "win32":
        return {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
    return {"start_new_session": True}


def wait_for(process: subprocess.Popen[bytes], must_end: Callable[[], bool]) -> float:
    """Returns the CPU seconds of a process started `apart`, with its children's. Leaves none."""
    return (_wait_posix if hasattr(os, "wait4") else _wait_by_watching)(process, must_end)


def _wait_posix(process: subprocess.Popen[bytes], must_end: Callable[[], bool]) -> float:
    def watch() -> None:
        while not over.wait(_WATCH_SECONDS):
            if must_end():
                _kill_group(process.pid)

    over = threading.Event()
    try:
        threading.Thread(target=watch, daemon=True).start()
        _, status, usage = os.wait4(process.pid, 0)
    finally:
        over.set()
        _kill_group(process.pid)
    process.returncode = os.waitstatus_to_exitcode(status)
    return usage.ru_utime + usage.ru_stime


def _wait_by_watching(process: subprocess.Popen[bytes], must_end: Callable[[], bool]) -> float:
    """Samples the clocks, and so misses up to one interval of each process."""
    import psutil

    seconds: dict[Any, float] = {}
    try:
        while process.poll() is None and not must_end():
            with suppress(psutil.Error):
                root = psutil.Process(process.pid)
                for member in (root, *root.children(recursive=True)):
                    seconds[member] = sum(member.cpu_times()[:2])
            with suppress(subprocess.TimeoutExpired):
                process.wait(_WATCH_SECONDS)
    finally:
        process.kill()
        for member in seconds:
            with suppress(psutil.Error):
                member.kill()
        process.wait()
    return sum(seconds.values())


@contextmanager
def watchdog() -> Iterator[Callable[[int], None]]:
    """Yields a function that takes the id of a process started `apart`.

    If we are killed within the block, that process and its children are killed too. A killed
    program can do nothing itself, so this is the work of a third process. It reads a pipe from us,
    which the system closes when we end.
    """
    method = "group" if hasattr(os, "wait4") else "tree"
    command = [sys.executable, "-P", __file__, method]
    silent: dict[str, Any] = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(
        command, bufsize=0, stdin=subprocess.PIPE, **silent, **apart()
    ) as watcher:

        def watch(pid: int) -> None:
            assert watcher.stdin
            with suppress(OSError):  # The run is still good if someone has ended the watchdog.
                watcher.stdin.write(str(pid).encode())

        try:
            yield watch
        finally:
            watcher.kill()


def _kill_group(pid: int) -> None:
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(pid, signal.SIGKILL)


def _kill_tree(pid: int) -> None:
    import psutil

    with suppress(psutil.Error):
        root = psutil.Process(pid)
        for member in (root, *root.children(recursive=True)):
            with suppress(psutil.Error):
                member.kill()


if __name__ == "__main__":
    if orphan := sys.stdin.read():
        kill = _kill_group if sys.argv[1] == "group" else _kill_tree
        kill(int(orphan))
