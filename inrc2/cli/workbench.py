"""`inrc2 open`."""

import signal
import threading
import webbrowser
from contextlib import closing, suppress
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from inrc2.cli import planning_options
from inrc2.cli.planner import check_workbook_name
from inrc2.workbench.server import Server
from inrc2.workbench.session import Session


def open_ward(
    path: Annotated[
        Path | None, Argument(help="A workbook. Without one, the page offers to start a ward.")
    ] = None,
    no_browser: Annotated[bool, Option("--no-browser", help="Only print the address.")] = False,
    port: Annotated[
        int, Option("--port", min=0, max=65535, help="Default: a free one.", show_default=False)
    ] = 0,
) -> None:
    """Open a ward in your browser, to set it up, plan it, edit it and ask about it."""
    if path and not path.is_dir():
        check_workbook_name(path, *((".xlsx", ".xlsm") if path.exists() else (".xlsx",)))
    work_rate = planning_options.plan_parameters(None).work_rate
    with closing(Session(path or Path.cwd())) as session:
        server = Server(session, port, work_rate)
        print(f"The ward is open at {server.address}")
        print("Keep this window open while you work. Press Ctrl-C to end.", flush=True)
        if not no_browser:
            # A browser that runs in the terminal would otherwise wait for the server for ever.
            threading.Thread(target=webbrowser.open, args=[server.address], daemon=True).start()
        # The server raises the signal again once it has ended.
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        with suppress(KeyboardInterrupt):
            server.run()
        if session.document and not session.document.is_saved:
            print("Your unsaved work is kept, and is offered when you open this workbook again.")
