"""What differs between operating systems. Only this and `processes` call anything POSIX-only."""

import errno
import os
import shlex
import sys
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

# Idle BLAS threads would spin, and their time counts against the limit. The last is Apple's.
THREAD_VARIABLES = (
    "OPENBLAS_NUM_THREADS",
    "OMP_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)


def split_words(command: str) -> list[str]:
    """As the system's shell would. On Windows, a backslash is part of a path."""
    return shlex.split(command.replace("\\", "\\\\") if sys.platform == "win32" else command)


def try_lock(file: IO[Any]) -> bool | None:
    """True if we now hold the lock, until the file is closed. False if another process does.

    None if the file system has no locks, as on some clusters.
    """
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (OSError, ImportError) as error:
        is_held = getattr(error, "errno", None) in (errno.EAGAIN, errno.EACCES)
        return False if is_held else None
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
