"""Makes a researcher's function a whole program on the official protocol."""

from collections.abc import Callable
from typing import Any

from inrc2._support.references import is_loading
from inrc2.cli import app, options
from inrc2.cli.own_method import OwnMethod
from inrc2.cli.solve import WeekCall, answer
from inrc2.errors import InputError


def run_solver(
    function: Callable[..., Any] | None = None, *, estimate: Callable[..., Any] | None = None
) -> None:
    """Run your solver, or ours with your estimate, as the program that the Simulator calls.

    It reads the official flags from the command line, and `--config` too. It reads and writes the
    files, reports errors, and ends the process with the exit code that `inrc2` would give.
    If `--solver` or `--estimate` is only loading a function from the calling file, it does nothing.

    Parameters
    ----------
    function
        `function(scenario, history, week)` returns a `Roster` or a `WeekResult`.
    estimate
        `estimate(scenario, history, week)` returns a cost-to-go for our search.
        docs/extending.md lists what else either can ask for.

    Raises
    ------
    InputError
        Unless exactly one of the two is given.
    """
    if (function is None) == (estimate is None):
        raise InputError("run_solver takes a solver or an estimate, and not both")
    if is_loading.get():
        return

    def solve(
        sce: options.Sce,
        his: options.His,
        week: options.WeekFile,
        sol: options.Sol,
        cus_in: options.CusIn = None,
        cus_out: options.CusOut = None,
        seed: options.Seed = 1,
        timeout: options.Timeout = None,
        config: options.Config = None,
    ) -> None:
        """Solve one week of INRC-II, as the official Simulator asks for it."""
        call = WeekCall(sce, his, week, sol, cus_in, cus_out, seed, timeout, config)
        answer(call, OwnMethod(function, estimate))

    app.run(solve)
