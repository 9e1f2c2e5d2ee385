"""A progress bar with the time left, on standard error. Off a terminal, its notes carry that."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from inrc2._support import late


def duration(seconds: float) -> str:
    if seconds < 90:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 5400 else f"{seconds / 3600:.1f} h"


class Bar:
    def __init__(self, progress: "late.rich_progress.Progress", title: str, total: float) -> None:
        self._progress = progress
        self._total = total
        self._done = 0.0
        self._task = progress.add_task(title, total=total, left="")
        self._start = time.monotonic()
        self._left = ""

    def advance(self, amount: float) -> None:
        self._done = min(self._done + amount, self._total)  # A resumed study may hold more.
        rate = self._done / (time.monotonic() - self._start)
        self._left = f"{duration(max(self._total - self._done, 0) / rate)} left"
        self._progress.update(self._task, advance=amount, left=self._left)

    def show(self, done: float, text: str) -> None:
        self._progress.update(self._task, completed=done, left=text)

    def note(self, text: str) -> None:
        if not self._progress.console.is_terminal:
            text += f"  [{self._done / self._total:.0%}, {self._left}]"
        self._progress.console.print(
            text, markup=False, highlight=False, emoji=False, soft_wrap=True
        )


@contextmanager
def progress_bar(title: str, total: float) -> Iterator[Bar]:
    rich = late.rich_progress
    columns = (
        "{task.description}",
        rich.BarColumn(),
        rich.TaskProgressColumn(),
        rich.TextColumn("{task.fields[left]}"),
    )
    console = late.rich_console.Console(stderr=True)
    with rich.Progress(*columns, console=console, transient=True) as progress:
        yield Bar(progress, title, total)


@contextmanager
def cost_bar() -> Iterator[Callable[[float, float | None], object]]:
    """Shows a search's best cost so far. Off a terminal, it spares the time to load the bar."""
    if not sys.stderr.isatty():
        yield lambda *_: None
        return
    with progress_bar("plan", 1) as bar:
        yield lambda done, cost: bar.show(
            done, "no feasible roster yet" if cost is None else f"best cost {cost:,.0f}"
        )
