"""Only the page that the command opened is served, and the command ends cleanly."""

import signal

import orjson
import psutil
import pytest

from inrc2.workbench.guard import MOST_BYTES
from tests.helpers import cli_process

pytestmark = pytest.mark.slow


def test_only_the_pages_own_requests_are_served(week, serve):
    server = serve(week)
    whole, own = f"{server.secret}api/whole", f"127.0.0.1:{server.port}"
    assert server.request(whole, b"{}", {"Origin": f"http://{own}"}).status == 200
    refused = [
        server.request("/"),
        server.request("/api/whole", b"{}"),
        server.request(f"{server.secret[:-2]}/api/whole", b"{}"),
        server.request(whole, b"{}", {"Host": f"ward.invalid:{server.port}"}),
        server.request(whole, b"{}", {"Origin": "http://ward.invalid"}),
        server.request(whole, b"{}", {"Origin": "null"}),
        server.request(f"{server.secret}download/page", None, {"Host": "ward.invalid"}),
    ]
    assert [(reply.status, b"East" in reply.read()) for reply in refused] == [(403, False)] * 7
    assert server.request(whole, b"", {"Content-Length": MOST_BYTES + 1}).status == 413
    for path in ("week.xlsx", "../server.py", "%2e%2e/server.py", "download/week.xlsx"):
        assert server.request(server.secret + path).status == 404
    assert "default-src 'none'" in server.request(server.secret).headers["Content-Security-Policy"]
    sockets = psutil.Process(server.process.pid).net_connections()
    assert {socket.laddr.ip for socket in sockets} == {"127.0.0.1"}


def test_a_malformed_request_gets_an_error_and_changes_nothing(week, serve):
    server = serve(week)
    cell = {"name": "B", "day": 0, "text": "Night"}
    for wrong in ({"name": "Nobody"}, {"day": 7}, {"day": -1}, {"day": "0"}, {"text": None}):
        assert server.call("cells", version=0, layer="shifts", cells=[cell | wrong])["error"]
    for body in (b"[", b"[]", b"{}"):
        assert orjson.loads(server.request(f"{server.secret}api/setting", body).read())["error"]
    assert server.call("status")["version"] == 0


def test_ctrl_c_ends_a_search_and_tells_of_the_unsaved_work(example, serve):
    server = serve(example)
    cells = [{"name": "Nurse 5", "day": 0, "text": "Leave"}]
    server.call("cells", version=0, layer="wishes", cells=cells)
    question = orjson.dumps({"version": 1, "question": "alternatives"})
    searching = server.request(f"{server.secret}api/ask", question)
    assert b"progress" in searching.readline() + searching.readline()
    server.process.send_signal(signal.SIGINT)
    assert server.process.wait(60) == 0
    assert "unsaved work is kept" in server.process.stdout.read()


def test_each_start_has_its_own_secret_and_a_taken_port_is_named(week, example, serve):
    first = serve(week)
    done = cli_process("open", example, "--no-browser", "--port", first.port, expect=2)
    assert f"cannot listen on port {first.port}" in done.stderr
    assert serve(example).secret != first.secret
