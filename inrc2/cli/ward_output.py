"""What the commands that search a ward share: their time, and what they print at the end."""

import time
from dataclasses import replace
from pathlib import Path

from inrc2.cli import messages
from inrc2.planner.results import WardResult
from inrc2.planner.running import Options
from inrc2.planner.timing import writing_seconds
from inrc2.report.text import evaluation_lines, roster_lines
from inrc2.report.view import View


def timed(chosen: Options, cells: int) -> Options:
    return replace(chosen, used=time.process_time(), reserved=writing_seconds(cells))


def time_notes(chosen: Options, result: WardResult) -> list[str]:
    if (
        chosen.timeout
        and (seconds := time.process_time()) > chosen.timeout
        and not result.interrupted
    ):
        return [
            f"This took {seconds:.1f} CPU seconds, more than --timeout. Only the search can be cut "
            "short, not reading, setting up or writing. A longer one may give a better roster."
        ]
    return messages.clock_notes(result.repeatable, result.interrupted)


def tell(view: View, outs: list[Path], notes: list[str], grid: bool = True) -> None:
    if grid and not outs:
        print(*roster_lines(view), "", sep="\n")
    done = f"Wrote {', '.join(map(str, outs))}" if outs else "Nothing is written without --out."
    print(*evaluation_lines(view), *notes, done, sep="\n")
