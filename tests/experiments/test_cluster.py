import os
import signal
import subprocess
import sys
from contextlib import ExitStack, suppress

import orjson
import psutil
import pytest

from tests.experiments.common import outcome
from tests.helpers import INRC2, cli, wait_for

distributed = pytest.importorskip("distributed", reason="needs the 'cluster' extra")

DASK = [sys.executable, "-m", "dask"]
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


class Cluster:
    def __init__(self, stack, folder):
        self._stack, self._folder = stack, folder
        contact = folder / "scheduler.json"
        self.start(*DASK, "scheduler", *LOOPBACK, "--port", 0, "--scheduler-file", contact)
        wait_for(lambda: contact.exists() and contact.read_text().rstrip().endswith("}"))
        self.address = orjson.loads(contact.read_bytes())["address"]
        self.client = stack.enter_context(distributed.Client(self.address))

    def start(self, *command, **options):
        options = {"cwd": self._folder, "start_new_session": True} | options
        process = subprocess.Popen(list(map(str, command)), **options)
        self._stack.callback(process.wait)
        self._stack.callback(process.kill)
        return process

    def worker(self, **options):
        flags = [self.address, *LOOPBACK, "--no-nanny", "--nthreads", 1]
        return self.start(*DASK, "worker", *flags, **options)


@pytest.fixture
def cluster(tmp_path):
    with ExitStack() as stack:
        yield Cluster(stack, tmp_path)


@pytest.mark.slow
def test_a_cluster_that_loses_a_worker_gives_the_local_result(tmp_path, sweep, cluster):
    workers = [cluster.worker(), cluster.worker()]
    cli(*sweep, tmp_path / "local", "--jobs", 2)
    cluster.client.wait_for_workers(2, timeout=120)
    run = cluster.start(*INRC2, *sweep, tmp_path / "remote", "--scheduler", cluster.address)
    wait_for(lambda: all(cluster.client.processing().values()))
    os.killpg(workers[0].pid, signal.SIGKILL)
    assert run.wait(timeout=120) == 0
    assert len(cluster.client.nthreads()) == 1
    assert outcome(tmp_path / "remote") == outcome(tmp_path / "local")


@pytest.mark.slow
def test_plans_run_on_a_cluster_too(tmp_path, sweep, cluster):
    cluster.worker()
    cli(*sweep, tmp_path / "local", "--plan", "--seeds", 1)
    cli(*sweep, tmp_path / "remote", "--plan", "--seeds", 1, "--scheduler", cluster.address)
    assert outcome(tmp_path / "remote") == outcome(tmp_path / "local")


@pytest.mark.slow
def test_no_workers_is_said_and_one_on_other_code_is_refused(tmp_path, sweep, cluster, checkout):
    command = [*INRC2, *sweep, tmp_path / "out", "--scheduler", cluster.address]
    run = cluster.start(*command, stderr=subprocess.PIPE, text=True)
    assert "has no workers" in run.stderr.readline()
    package, there = checkout
    with next(package.rglob("brkga.py")).open("a") as source:
        source.write("# An edit.\n")
    cluster.worker(**there)
    assert "a worker runs other code" in run.stderr.read()
    assert run.wait() == 2 and not outcome(tmp_path / "out")[0]


@pytest.mark.slow
def test_an_abandoned_run_stops_computing(tmp_path, small, cluster):
    worker = psutil.Process(cluster.worker().pid)

    def solving():
        with suppress(psutil.Error):
            return any("--sol" in child.cmdline() for child in worker.children())

    command = ["sweep", small.name, "--data", small.folder, "--timeout", 1000]
    run = cluster.start(*INRC2, *command, "--outDir", "out", "--scheduler", cluster.address)
    wait_for(solving)
    run.kill()
    wait_for(lambda: not worker.children() and not any(cluster.client.processing().values()))
