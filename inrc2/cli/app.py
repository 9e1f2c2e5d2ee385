"""Finds the command, calls it, and turns errors and warnings into plain lines."""

import gc
import os
import sys
import warnings
from importlib import import_module
from typing import Annotated, Any

import typer

from inrc2 import __version__
from inrc2._support.system import THREAD_VARIABLES
from inrc2.cli import streams
from inrc2.cli.argv import HELP_FLAGS, normalise, warn_of_repeats
from inrc2.cli.shortcut import plain_arguments
from inrc2.errors import InputError, InputWarning

# Help panel: each command, by the module that holds it.
_COMMANDS = {
    "The competition": {
        "demo": "simulate",
        "solve": "solve",
        "simulate": "simulate",
        "validate": "inspect",
        "report": "report",
        "check": "inspect",
    },
    "Experiments": {
        "bench": "experiments",
        "sweep": "experiments",
        "compare": "experiments",
        "bound": "inspect",
        "tune": "tuning",
        "calibrate": "tuning",
    },
    "For planners": {
        "new": "planner",
        "plan": "plan",
        "repair": "planner",
        "next": "planner:next_period",
    },
    "Files": {"convert": "files", "generate": "files"},
    "Companion models": {"ward": "companions", "month": "companions", "rooms": "companions"},
}


def _root(
    version: Annotated[bool, typer.Option("--version", help="Show the version and exit.")] = False,
) -> None:
    """Only lists the flag. `run` answers it, before any parser is built."""


def _app(wanted: str, *words: str) -> typer.Typer:
    from inrc2.cli.help import ABOUT, Group, examples

    app = typer.Typer(
        cls=Group,
        help=ABOUT,
        add_completion=False,
        rich_markup_mode=None,  # Its tables would cut flags short in a narrow terminal.
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": HELP_FLAGS},
    )
    app.callback()(_root)
    known = any(wanted in commands for commands in _COMMANDS.values())
    for panel, commands in _COMMANDS.items():
        for name, module in commands.items():
            if name == wanted or not known:
                module, _, function = module.partition(":")
                command = getattr(import_module(f"inrc2.cli.{module}"), function or name)
                app.command(name, epilog=examples(name), rich_help_panel=panel)(command)
                if known:
                    warn_of_repeats(command, words)
    if not known:
        from inrc2.cli.files import fetch

        example = examples("data fetch")
        data = typer.Typer(
            cls=Group, help="The official datasets.", epilog=example, no_args_is_help=True
        )
        data.command(epilog=example)(fetch)
        app.add_typer(data, name="data", rich_help_panel="Files")
    return app


def _solve_if_plain(words: list[str]) -> None:
    """The competition's call, where starting and ending count against the limit."""
    from inrc2.cli.solve import solve

    if (arguments := plain_arguments(solve, words)) is not None:
        try:
            solve(**arguments)
        except typer.Exit as stop:
            sys.exit(stop.exit_code)
        finally:
            gc.freeze()  # Or the interpreter would walk every object on its way out.
        sys.exit(0)


def _show_warnings_once() -> None:
    shown = set()
    usual = warnings.showwarning

    def show(message: Warning | str, category: type[Warning], *where: Any, **more: Any) -> None:
        if category is not InputWarning:
            usual(message, category, *where, **more)
        elif str(message) not in shown:
            shown.add(str(message))
            print(f"inrc2: warning: {message}", file=sys.stderr, flush=True)

    warnings.simplefilter("always", InputWarning)
    warnings.showwarning = show


def run() -> None:
    gc.set_threshold(50_000)  # Imports make many objects and little garbage.
    os.environ.update(dict.fromkeys(THREAD_VARIABLES, "1"))
    _show_warnings_once()
    streams.prepare(as_json="--json" in sys.argv)
    try:
        _dispatch()
    finally:
        streams.flush()


def _dispatch() -> None:
    if sys.argv[1:2] == ["--version"]:
        print(f"inrc2 {__version__}")
        return
    if not sys.argv[1:]:
        from inrc2.cli.help import WHERE_TO_BEGIN

        print(WHERE_TO_BEGIN)
        return
    arguments = normalise(sys.argv[1:])
    try:
        if arguments[0] == "solve":
            _solve_if_plain(arguments[1:])
        # Given its arguments, typer expands no wildcard on Windows, so `--only n030*` is safe.
        _app(*arguments)(arguments, prog_name="inrc2")
    except InputError as error:
        print(f"inrc2: {error}", file=sys.stderr)
        sys.exit(2)
    except OSError as error:
        if not error.filename:
            raise
        print(f"inrc2: {error.filename}: {error.strerror}", file=sys.stderr)
        sys.exit(2)
