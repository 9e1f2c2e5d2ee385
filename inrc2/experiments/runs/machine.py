"""The hardware that a result was measured on."""

import os
import platform
import re
from contextlib import suppress
from pathlib import Path


def describe_machine() -> str:
    processor = platform.machine()
    with suppress(OSError):
        if match := re.search(r"model name\s*:\s*(.+)", Path("/proc/cpuinfo").read_text()):
            processor = match[1]
    return (
        f"{processor}, {os.cpu_count()} cores, {platform.system()} {platform.machine()}, "
        f"Python {platform.python_version()}"
    )
