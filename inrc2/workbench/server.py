"""The page's files and routes. They are private, and all lie under the secret of this start."""

import secrets
import socket
from collections.abc import Awaitable, Callable
from functools import partial
from pathlib import Path
from types import FrameType
from urllib.parse import quote

import orjson
import uvicorn
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import Response, StreamingResponse
from starlette.routing import Mount, Route

from inrc2 import report
from inrc2.errors import InputError
from inrc2.workbench.finishing import DOWNLOADS
from inrc2.workbench.guard import RequestGuard
from inrc2.workbench.requests import Fields
from inrc2.workbench.searches import Searches
from inrc2.workbench.session import CHANGES, OutOfDateError, Session

_PAGE = Path(__file__).with_name("page")
# The system's own table of types can be wrong, and a browser then runs no script.
_MEDIA_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
# The page to print is one file, with its style and script inside it.
_PRINT_POLICY = (
    "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:; "
    "frame-ancestors 'none'"
)


class Server:
    """It listens from the moment that it is made, on loopback alone."""

    def __init__(self, session: Session, port: int, work_rate: float) -> None:
        self._session = session
        self._searches = Searches(session, work_rate)
        self._secret = secrets.token_urlsafe(24)
        try:
            self._socket = socket.create_server(("127.0.0.1", port))
        except OSError as error:
            raise InputError(f"cannot listen on port {port}: {error.strerror}") from None
        # Or a small reply would wait 40 ms for the acknowledgement of its headers.
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._port = self._socket.getsockname()[1]
        self.address = f"http://127.0.0.1:{self._port}/{self._secret}/"

    def run(self) -> None:
        """Until Ctrl-C or SIGTERM."""
        app = Starlette(
            routes=[Mount(f"/{self._secret}", routes=self._routes())],
            exception_handlers={InputError: _refusal},
        )
        config = uvicorn.Config(
            RequestGuard(app, self._secret, self._port),
            log_level="error",
            lifespan="off",
            ws="none",
            proxy_headers=False,
            server_header=False,
        )
        _Uvicorn(config, on_exit=self._searches.stop).run([self._socket])

    def _routes(self) -> list[Route]:
        session = self._session
        calls: dict[str, Callable[[Fields], object]] = {
            "whole": lambda _: session.whole(),
            "status": lambda _: session.status(),
            "start": session.start,
            "sheet": session.sheet,
            "check-setting": session.check_setting,
            "preview": session.preview,
            "stop": lambda _: self._searches.stop(),
            **{action: partial(session.change, action) for action in CHANGES},
        }
        files = {f"/{path.name}": path for path in _PAGE.iterdir() if path.suffix in _MEDIA_TYPES}
        files["/"] = _PAGE / "index.html"
        files["/colours.css"] = Path(report.__file__).with_name("templates") / "colours.css"
        return [
            *(
                Route(f"/api/{name}", _json_route(call), methods=["POST"])
                for name, call in calls.items()
            ),
            Route("/api/ask", self._ask, methods=["POST"]),
            *(Route(f"/download/{kind}", partial(self._download, kind)) for kind in DOWNLOADS),
            Route("/print", self._print),
            *(Route(address, partial(_file, path)) for address, path in files.items()),
        ]

    async def _ask(self, request: Request) -> Response:
        """One line of JSON for each event."""
        events = await run_in_threadpool(self._searches.start, Fields.parse(await request.body()))
        lines = (orjson.dumps(event, option=orjson.OPT_APPEND_NEWLINE) for event in events)
        return StreamingResponse(lines, media_type="application/x-ndjson")

    def _download(self, kind: str, _: Request) -> Response:
        name, content = self._session.download(kind)
        headers = {"Content-Disposition": f"attachment; filename*=utf-8''{quote(name)}"}
        return Response(content, headers=headers, media_type=DOWNLOADS[kind][1])

    def _print(self, _: Request) -> Response:
        _name, content = self._session.download("staff")
        return Response(
            content, headers={"Content-Security-Policy": _PRINT_POLICY}, media_type="text/html"
        )


class _Uvicorn(uvicorn.Server):
    """It stops any search at once, as it would otherwise wait for that request to end."""

    def __init__(self, config: uvicorn.Config, on_exit: Callable[[], None]) -> None:
        super().__init__(config)
        self._on_exit = on_exit

    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        self._on_exit()
        super().handle_exit(sig, frame)


def _json_route(call: Callable[[Fields], object]) -> Callable[[Request], Awaitable[Response]]:
    async def route(request: Request) -> Response:
        reply = await run_in_threadpool(call, Fields.parse(await request.body()))
        return Response(orjson.dumps(reply), media_type="application/json")

    return route


def _file(path: Path, _: Request) -> Response:
    return Response(path.read_bytes(), media_type=_MEDIA_TYPES[path.suffix])


def _refusal(_: Request, error: Exception) -> Response:
    """What a planner got wrong is an answer to show, and no fault of the request."""
    assert isinstance(error, InputError)
    cause = f"{Path(error.path).name} {error.cause}" if error.path else error.cause
    fields = {"error": cause, "isOutOfDate": isinstance(error, OutOfDateError)}
    return Response(orjson.dumps(fields), media_type="application/json")
