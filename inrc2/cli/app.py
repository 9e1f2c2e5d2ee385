"""Finds the command, calls it, and turns errors and warnings into plain lines."""

import gc
import os
import sys
import warnings
from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Annotated, Any

import typer

from inrc2 import __version__
from inrc2._support.system import THREAD_VARIABLES
from inrc2.cli import streams
from inrc2.cli.argv import HELP_FLAGS, normalise, warn_of_repeats
from inrc2.cli.help import ABOUT, WHERE_TO_BEGIN, Group, examples
from inrc2.cli.shortcut import plain_arguments
from inrc2.errors import InputError, InputWarning

# By help panel: each command, and the function in this package that runs it. Only the module of
# the command that is called gets imported.
_COMMANDS = {
    "The competition": {
        "demo": "simulate.demo",
        "solve": "solve.solve",
        "simulate": "simulate.simulate",
        "validate": "inspect.validate",
        "report": "report.report",
        "check": "inspect.check",
    },
    "Experiments": {
        "bench": "experiments.bench",
        "sweep": "experiments.sweep",
        "compare": "compare.compare",
        "bound": "inspect.bound",
        "tune": "tuning.tune",
        "calibrate": "tuning.calibrate",
    },
    "For planners": {
        "open": "workbench.open_ward",
        "new": "planner.new",
        "plan": "plan.plan",
        "rules": "planner.rules",
        "repair": "planner.repair",
        "why": "questions.why",
        "swap": "questions.swap",
        "next": "planner.next_period",
    },
    "Files": {
        "convert": "files.convert",
        "generate": "files.generate",
        "export": "mip.export",
        "import": "mip.import_solution",
        "data fetch": "files.fetch",
    },
    "Companion models": {
        "models allocation": "companions.allocation",
        "models month": "companions.month",
        "models rooms": "companions.rooms",
    },
}
_GROUPS = {"data": "The official datasets.", "models": "Three smaller models from related papers."}
# Earlier names, which still work but are not listed.
_FORMER_NAMES = {"ward": "models allocation", "month": "models month", "rooms": "models rooms"}


def _root(
    version: Annotated[bool, typer.Option("--version", help="Show the version and exit.")] = False,
) -> None:
    """Only lists the flag. `run` answers it, before any parser is built."""


def _function(location: str) -> Callable[..., None]:
    module, name = location.split(".")
    function: Callable[..., None] = getattr(import_module(f"inrc2.cli.{module}"), name)
    return function


def _plain_typer(**settings: Any) -> typer.Typer:
    return typer.Typer(
        add_completion=False,
        rich_markup_mode=None,  # Its tables would cut flags short in a narrow terminal.
        pretty_exceptions_enable=False,
        **settings,
    )


def _app(words: Sequence[str]) -> typer.Typer:
    """Has the command that the words begin with; or all commands, if they begin with none."""
    app = _plain_typer(cls=Group, help=ABOUT, context_settings={"help_option_names": HELP_FLAGS})
    app.callback()(_root)
    panel_of = {name: panel for panel, commands in _COMMANDS.items() for name in commands}
    called = [name for name in panel_of if name.split()[0] == words[0]]
    groups: dict[str, typer.Typer] = {}
    for name in called or panel_of:
        panel = panel_of[name]
        function = _function(_COMMANDS[panel][name])
        path = name.split()
        if len(path) == 1:
            app.command(name, epilog=examples(name), rich_help_panel=panel)(function)
        else:
            if path[0] not in groups:
                groups[path[0]] = _add_group(app, path[0], panel)
            groups[path[0]].command(path[1], epilog=examples(name))(function)
        if list(words[: len(path)]) == path:
            warn_of_repeats(function, words)
    return app


def _add_group(app: typer.Typer, name: str, panel: str) -> typer.Typer:
    group = typer.Typer(cls=Group, help=_GROUPS[name], epilog=examples(name), no_args_is_help=True)
    app.add_typer(group, name=name, rich_help_panel=panel)
    return group


def _solve_if_plain(solve: Callable[..., None], words: list[str]) -> None:
    """The competition's call, where starting and ending count against the limit."""
    if (arguments := plain_arguments(solve, words)) is not None:
        try:
            solve(**arguments)
        except typer.Exit as stop:
            sys.exit(stop.exit_code)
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


def run(only_command: Callable[..., None] | None = None) -> None:
    """Runs `inrc2`, or a user's program that has only a command like `solve`."""
    gc.set_threshold(50_000)  # Imports make many objects and little garbage.
    os.environ.update(dict.fromkeys(THREAD_VARIABLES, "1"))
    _show_warnings_once()
    streams.prepare(as_json="--json" in sys.argv)
    try:
        if only_command:
            _dispatch_to(only_command)
        else:
            _dispatch()
    except InputError as error:
        print(f"inrc2: {error}", file=sys.stderr)
        sys.exit(2)
    except OSError as error:
        if not error.filename:
            raise
        print(f"inrc2: {error.filename}: {error.strerror}", file=sys.stderr)
        sys.exit(2)
    finally:
        gc.freeze()  # Or the interpreter would walk every object on its way out.
        streams.flush()


def _dispatch() -> None:
    if sys.argv[1:2] == ["--version"]:
        print(f"inrc2 {__version__}")
        return
    if not sys.argv[1:]:
        print(WHERE_TO_BEGIN)
        return
    arguments = normalise(sys.argv[1:])
    if arguments[0] in _FORMER_NAMES:
        arguments[:1] = _FORMER_NAMES[arguments[0]].split()
    if arguments[0] == "solve":
        _solve_if_plain(_function("solve.solve"), arguments[1:])
    # Given its arguments, typer expands no wildcard on Windows, so `--only n030*` is safe.
    _app(arguments)(arguments, prog_name="inrc2")


def _dispatch_to(solve: Callable[..., None]) -> None:
    words = normalise(["solve", *sys.argv[1:]])[1:]
    _solve_if_plain(solve, words)
    warn_of_repeats(solve, words)
    app = _plain_typer()
    app.command(no_args_is_help=True, context_settings={"help_option_names": HELP_FLAGS})(solve)
    app(words)
