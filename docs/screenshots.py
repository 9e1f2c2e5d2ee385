"""Takes the manual's pictures in Chromium, of the demo and of the example ward."""

import io
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page, sync_playwright

PICTURES = Path(__file__).with_name("pictures")
INRC2 = [sys.executable, "-m", "inrc2"]
QUIET = ["--disable-quic", "--disable-background-networking", "--disable-component-update"]
ANSWERED = "#answer:not([hidden]) .offer"


def take(page: Page, name: str) -> None:
    page.mouse.move(0, 0)
    picture = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    # With few colours, a picture takes a third of the space.
    few_colours = picture.quantize(128, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
    few_colours.save(PICTURES / f"{name}.png", optimize=True)


def press(page: Page, label: str) -> None:
    page.get_by_role("button", name=label, exact=True).first.click()
    page.wait_for_selector("body:not([aria-busy=true])")


def first_shift_of(page: Page, person: int, after_day: int) -> int:
    days = range(after_day, 31)
    return next(day for day in days if page.inner_text(f"#cell-{person}-{day}") in ("E", "La"))


def take_the_demo(page: Page, folder: Path) -> None:
    subprocess.run([*INRC2, "demo"], cwd=folder, check=True, stdout=subprocess.DEVNULL)
    page.goto(next(folder.rglob("*.html")).as_uri())
    take(page, "demo")


def take_the_ward(page: Page) -> None:
    press(page, "Open the example")
    press(page, "Plan…")
    page.get_by_label("Make three rosters to choose from").check()
    press(page, "Start planning")
    page.wait_for_selector("#comparison table")
    take(page, "choose")
    press(page, "Use roster 1")
    press(page, "Save")
    page.click(f"#cell-9-{first_shift_of(page, 9, after_day=12)}")
    take(page, "ward")

    press(page, "Who could swap?")
    page.wait_for_selector(ANSWERED)
    take(page, "swap")
    press(page, "Close")

    press(page, "Why not")
    page.wait_for_selector("#grid .differs")
    take(page, "why")
    press(page, "Close")

    day = first_shift_of(page, 2, after_day=11)
    page.click(f"#cell-2-{day}")
    page.click(f"#cell-2-{day + 1}", modifiers=["Shift"])
    press(page, "Sick call…")
    press(page, "Find cover")
    page.locator(ANSWERED).get_by_text("Show").first.click()
    page.wait_for_selector("#grid .differs")
    take(page, "sick")

    press(page, "Set up")
    press(page, "Shifts")
    page.get_by_label("Max in a row").first.click()
    page.set_viewport_size({"width": 1366, "height": 520})
    take(page, "setup")


if __name__ == "__main__":
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as scratch:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        tab = browser.new_page(viewport={"width": 1366, "height": 768})
        tab.set_default_timeout(180_000)
        take_the_demo(tab, Path(scratch))
        command = [*INRC2, "open", "--no-browser"]
        with subprocess.Popen(command, cwd=scratch, stdout=subprocess.PIPE, text=True) as server:
            try:
                tab.goto(re.search(r"http\S+", server.stdout.readline())[0])
                take_the_ward(tab)
            finally:
                server.terminate()
