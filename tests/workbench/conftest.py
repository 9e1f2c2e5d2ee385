import shutil

import pytest

from tests.planner.common import save, sheets
from tests.workbench.common import Planner, RunningServer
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
def serve():
    """Afterwards, no server may have complained."""
    servers = []

    def start(*arguments, cwd=None):
        servers.append(RunningServer(*arguments, cwd=cwd))
        return servers[-1]

    yield start
    for server in servers:
        server.process.terminate()
    assert [server.process.communicate(timeout=60)[1] for server in servers] == [""] * len(servers)
