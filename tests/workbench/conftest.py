import shutil

import pytest

from inrc2.cli.settings import Settings
from tests.planner.common import save, sheets
from tests.workbench.common import Planner, RunningServer
from tests.workbench.page import Tab
from tests.workbook.common import plan


@pytest.fixture
def example(planned, tmp_path):
    """A copy of the example ward with its roster."""
    return shutil.copy(planned[0], tmp_path / "ward.xlsx")


@pytest.fixture
def week(tmp_path):
    """Four people's planned week, beside a sheet of the planner's own."""
    path = save(tmp_path / "week.xlsx", sheets(Budget=[["Beds", 24], ["Twice that", "=2*B1"]]))
    plan(path)
    return path


@pytest.fixture
def planner_of():
    planners = []

    def open_ward(path):
        """An earlier planner ends without saving."""
        for earlier in planners:
            earlier.session.close()
        planners.append(Planner(path))
        return planners[-1]

    yield open_ward
    for planner in planners:
        planner.session.close()


@pytest.fixture
def serve(private_settings):
    """Afterwards, no server may have complained."""
    Settings(work_rate=0.1).save()  # So that a plan takes about a second.
    servers = []

    def start(*arguments, cwd=None):
        servers.append(RunningServer(*arguments, cwd=cwd))
        return servers[-1]

    yield start
    for server in servers:
        server.process.terminate()
    assert [server.process.communicate(timeout=60)[1] for server in servers] == [""] * len(servers)


@pytest.fixture
def visit(serve, browser):
    """Afterwards, the console must be silent, and only that server may have been asked."""
    context = browser.new_context(
        viewport={"width": 1366, "height": 768}, permissions=["clipboard-read", "clipboard-write"]
    )
    complaints, requests, addresses = [], [], []
    context.on("console", lambda message: complaints.append(message.text))
    context.on("weberror", lambda error: complaints.append(error.error))
    context.on("request", lambda request: requests.append(request.url))

    def open_tab(server):
        addresses.append(server.address)
        page = context.new_page()
        page.goto(server.address)
        page.locator("main:not([hidden])").wait_for()
        return Tab(page)

    yield open_tab
    context.close()
    assert complaints == []
    assert [url for url in requests if not url.startswith(tuple(addresses))] == []
