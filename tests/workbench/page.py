"""The page in a real browser, in a planner's terms."""

import re
from pathlib import Path

import pytest

AXE = Path(__file__).parents[2] / "build" / "node" / "node_modules" / "axe-core" / "axe.min.js"


class Tab:
    def __init__(self, page):
        self.page = page
        self.keys = page.keyboard

    def settle(self):
        """Until every change has been answered."""
        self.page.locator("body:not([aria-busy=true])").wait_for()

    def press(self, label, within="body"):
        self.page.locator(within).get_by_role("button", name=label, exact=True).first.click()
        self.settle()

    def cell(self, person, day):
        return self.page.locator(f"#cell-{person}-{day}")

    def type(self, person, day, text, last_day=None):
        self.cell(person, day).click()
        if last_day is not None:
            self.cell(person, last_day).click(modifiers=["Shift"])
        self.keys.type(text)
        self.keys.press("Enter" if text else "Delete")
        self.settle()

    def row(self, person):
        """The codes that the person's days show."""
        cells = self.page.locator(f'.people .cell[data-person="{person}"]')
        return cells.evaluate_all("cells => cells.map(cell => cell.firstChild?.data ?? '')")

    def open_sheet(self, title):
        self.press("Set up")
        self.page.locator("#sheets button", has_text=title).click()
        self.page.locator(f'#setup-title:text-is("{title}")').wait_for()

    def field(self, label):
        return self.page.locator("#setup").get_by_label(label, exact=True)

    def fill_row(self, texts):
        """Types a new row into the table, by its columns' titles."""
        place = self.page.locator("#setup tbody tr").count() - 1
        for label, text in texts.items():
            self.field(label).nth(place).fill(text)
            self.keys.press("Tab")
        self.settle()

    def paste(self, text):
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.keys.press("Control+v")
        self.settle()

    def plan(self, how="Make a new roster"):
        self.press("Plan…")
        self.page.get_by_label(how).check()
        self.press("Start planning")

    def wait_for_text(self, text, within="body"):
        """Capitals count, or "Saved in" would be found in "Not yet saved in"."""
        self.page.locator(within).get_by_text(re.compile(re.escape(text))).first.wait_for()

    def serious_faults(self):
        """Of accessibility, by axe-core."""
        if not AXE.exists():
            pytest.skip("needs axe-core, which `make lint-page` installs")
        if not self.page.evaluate("'axe' in window"):
            self.page.evaluate(AXE.read_text())
        found = self.page.evaluate("axe.run({resultTypes: ['violations']})")["violations"]
        return [
            (fault["id"], [node["html"] for node in fault["nodes"][:3]])
            for fault in found
            if fault["impact"] in ("serious", "critical")
        ]
