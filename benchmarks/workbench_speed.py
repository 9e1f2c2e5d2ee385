"""How long a planner waits for `inrc2 open`, in Chromium, with 50 and with 250 people.

The wards are the example, two and ten times over. Each cell has the median and the longest wait in
wall-clock seconds, from the key or click to the first frame that shows the result. The browser is
already running when the command starts. Run this on an idle machine.

The last two rows are the share of cells that a plan alters, after the weight of Ideal cover is
raised from 30 to 45.
"""

import random
import re
import shutil
import subprocess
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median

from playwright.sync_api import Page, sync_playwright
from timed_command import run

import inrc2
from inrc2._support.tables import text_table
from inrc2.experiments.runs.protocol import OURS
from inrc2.workbook.writing.example import example_workbook

TRIALS = 10
QUIET = ["--disable-quic", "--disable-background-networking", "--disable-component-update"]
ANSWERED = "#answer:not([hidden]) .answer-head + :not(progress)"
SETTLED = "body[aria-busy=false]"
# Times the next key or click, inside the page, so that driving the browser does not count.
STOPWATCH = """selector => {
  window.waited = new Promise(resolve => {
    let start = 0;
    const listening = new AbortController();
    for (const kind of ["keydown", "click"]) {
      const options = {capture: true, signal: listening.signal};
      addEventListener(kind, event => { start = event.timeStamp; listening.abort(); }, options);
    }
    const observer = new MutationObserver(() => {
      if (!start || !document.querySelector(selector)) return;
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => resolve((performance.now() - start) / 1000)));
    });
    observer.observe(document.body, {attributes: true, childList: true, subtree: true});
  });
}"""


def wait_after(page: Page, action: Callable[[], object], result: str) -> float:
    page.evaluate(STOPWATCH, result)
    action()
    return float(page.evaluate("window.waited"))


@contextmanager
def opened(page: Page, path: Path) -> Iterator[float]:
    """Gives the seconds from the command to the grid. Afterwards, nothing unsaved is left."""
    with tempfile.TemporaryDirectory() as scratch:
        command = [*OURS, "open", shutil.copy(path, scratch), "--no-browser"]
        started = time.perf_counter()
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
            try:
                page.goto(re.search(r"http\S+", server.stdout.readline())[0])
                page.wait_for_function("() => document.querySelector('#verdict h2')")
                page.evaluate("new Promise(done => requestAnimationFrame(() => setTimeout(done)))")
                yield time.perf_counter() - started
            finally:
                page.goto("about:blank")
                server.terminate()


def waits_at(page: Page, person: int, day: int, other_shift: str) -> Iterator[tuple[str, float]]:
    """The person works on that day."""
    keys = page.keyboard

    def undo() -> None:
        wait_after(page, lambda: keys.press("Control+z"), SETTLED)

    page.click(f"#cell-{person}-{day}")
    keys.type(other_shift)
    yield "A shift is typed", wait_after(page, lambda: keys.press("Enter"), SETTLED)
    undo()
    page.check("[value=wishes]")
    page.click(f"#cell-{person}-{day}")
    keys.type("Off")
    yield "A wish is typed", wait_after(page, lambda: keys.press("Enter"), SETTLED)
    undo()
    page.check("[value=shifts]")
    page.click(f"#cell-{person}-{day}")
    yield "Who could swap", wait_after(page, lambda: keys.press("/"), ANSWERED)
    keys.press("Escape")
    yield "Why not a day off", wait_after(page, lambda: keys.press("?"), ANSWERED)
    page.click("#answer >> text=Close")
    page.click("#sick")
    yield "A sick call", wait_after(page, lambda: page.click("text=Find cover"), ANSWERED)
    page.click("#answer >> text=Close")


def cells_changed_by_a_weight(page: Page, how: str) -> int:
    page.click("#show-setup")
    page.click('#sheets button:text-is("Rules")')
    page.get_by_label("Weight of Ideal cover").fill("45")
    page.click("#plan")
    page.get_by_label(how).check()
    page.click("text=Start planning")
    return int(
        page.locator(".offer").get_by_text("would change.").inner_text(timeout=300_000).split()[0]
    )


def column(page: Page, times: int, folder: Path) -> dict[str, str]:
    (path := folder / f"{times}.xlsx").write_bytes(example_workbook(times))
    run("plan", path, "--out", path)
    _, roster = inrc2.read_planned(path)
    rows = list(roster.values())
    shifts = [(person, day) for person, row in enumerate(rows) for day in range(31) if row[day]]
    waits = defaultdict(list)
    for person, day in random.Random(1).sample(shifts, TRIALS):
        with opened(page, path) as seconds:
            waits["From the command to the grid"].append(seconds)
            other_shift = "Late" if rows[person][day] == "Night" else "Night"
            for job, seconds in waits_at(page, person, day, other_shift):
                waits[job].append(seconds)
    cells = {job: f"{median(each):.2f}, {max(each):.2f}" for job, each in waits.items()}
    for how in ("Change as little as possible", "Make a new roster"):
        with opened(page, path):
            cells[how] = f"{cells_changed_by_a_weight(page, how) / (31 * len(rows)):.1%}"
    return cells


if __name__ == "__main__":
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as scratch:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        tab = browser.new_page(viewport={"width": 1366, "height": 768})
        small, large = (column(tab, times, Path(scratch)) for times in (2, 10))
    table = [["", "50 people", "250 people"], *([job, small[job], large[job]] for job in small)]
    print(text_table(table, markdown=True))
