import hashlib
import threading
import time
from email.utils import formatdate
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from inrc2 import InputError
from inrc2.cli.experiments import data_for
from inrc2.cli.files import fetch
from inrc2.experiments.datasets import official as download
from inrc2.experiments.datasets.location import cache_folder
from inrc2.experiments.datasets.names import HIDDEN_DATASETS
from tests.helpers import contents

FILES = {"d/a.txt": b"first file", "d/b.txt": b"second file", "e/c.txt": b"third file"}


@pytest.fixture
def server(monkeypatch):
    """Serves FILES on loopback. Each request takes the next fault from `faults`, if any."""
    release = threading.Event()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            site.requests.append(self.path[1:])
            fault, body = site.faults.pop(0) if site.faults else None, FILES[self.path[1:]]
            if fault == "silence":
                release.wait(30)
                return
            if isinstance(fault, tuple):
                self.send_response(fault[0])
                self.send_header("Retry-After", fault[1])
            else:
                self.send_response(fault if isinstance(fault, int) else 200)
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write({"half": body[:3], "wrong": body.upper()}.get(fault, body))

        def log_message(self, *_):
            pass

    site = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    site.requests, site.faults = [], []
    sums = {path: hashlib.sha256(body).hexdigest() for path, body in FILES.items()}
    monkeypatch.setattr(download, "checksums", lambda: sums)
    monkeypatch.setattr(download, "_PAUSES", (0, 0, 0))
    monkeypatch.setattr(download, "_TIMEOUT", 1)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setenv("INRC2_DATA_SOURCE", f"http://127.0.0.1:{site.server_port}")
    threading.Thread(target=site.serve_forever, args=[0.02], daemon=True).start()
    yield site
    release.set()
    site.shutdown()
    site.server_close()


def cached():
    return contents(cache_folder())


@pytest.mark.parametrize("faults", [[], [500, "half"], ["wrong", "silence"]])
def test_passing_faults_are_retried(server, faults):
    server.faults += faults
    data_for({"d", "e"}, None)
    assert cached() == FILES


@pytest.mark.parametrize(("faults", "message"), [(["half"] * 3, "checksum"), ([404], "404")])
def test_a_lasting_fault_leaves_whole_files_only(server, faults, message):
    server.faults += [None, *faults]
    with pytest.raises(InputError, match=message):
        data_for({"d"}, None)
    assert cached() == {"d/a.txt": b"first file"}


def test_only_what_is_needed_and_missing_or_damaged_is_fetched(server, monkeypatch, tmp_path):
    (data_for({"d"}, None) / "d" / "b.txt").write_text("damaged")
    data_for({"d"}, None)
    monkeypatch.setenv("INRC2_DATA", str(tmp_path))
    assert data_for({"e"}, None) == tmp_path
    assert server.requests == ["d/a.txt", "d/b.txt", "d/b.txt"]


def test_the_checksums_are_the_official_files(official):
    assert len(download.checksums()) == 23 * 14
    public = download.all_datasets().difference(HIDDEN_DATASETS)
    assert len(public) == 17 and not download.missing(official("text"), public)
    hidden = (official("results") / "hidden.sha256").read_text().splitlines()
    assert {path: digest for digest, path in map(str.split, hidden)} == {
        path: digest for path, digest in download.checksums().items() if path[:6] not in public
    }


@pytest.mark.parametrize("as_date", [False, True])
def test_retry_after_is_obeyed(server, monkeypatch, as_date):
    pauses = []
    monkeypatch.setattr(download.time, "sleep", pauses.append)
    server.faults.append((429, formatdate(time.time() + 30, usegmt=True) if as_date else "30"))
    data_for({"e"}, None)
    assert pauses == [0, pytest.approx(30, abs=5)]


def test_a_long_retry_after_is_passed_on(server):
    server.faults.append((503, "3600"))
    with pytest.raises(InputError, match="try again in 3600 seconds"):
        data_for({"e"}, None)
    assert len(server.requests) == 1


def test_fetch_fills_the_folder_that_the_commands_read(server, monkeypatch, tmp_path):
    monkeypatch.setenv("INRC2_DATA", str(tmp_path / "mine"))
    fetch()
    assert contents(tmp_path / "mine") == FILES and not cached()


def test_the_hidden_datasets_come_only_on_request(server, monkeypatch):
    monkeypatch.setitem(FILES, "n035w4/Sc-n035w4.txt", b"a stand-in")
    download.checksums()["n035w4/Sc-n035w4.txt"] = hashlib.sha256(b"a stand-in").hexdigest()
    fetch()
    assert len(cached()) == 3
    fetch(hidden=True)
    assert cached() == FILES
