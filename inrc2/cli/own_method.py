"""A researcher's own estimate or solver, as `--estimate` and `--solver` name it."""

import traceback
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeVar

from typer import Exit

from inrc2._support.references import FunctionReference
from inrc2.cli import options
from inrc2.errors import InputError, quoted, warn
from inrc2.weekly.own_functions import check_call, keywords_of, without_arguments
from inrc2.weekly.parameters import ARGUMENTS_NOT_USED, Parameters

T = TypeVar("T")

_PACKAGE = Path(__file__).parents[1]
_NOT_BOTH = "an estimate is for our solver, so give an estimate or a solver, not both"
PARAMETERS_DO_NOT_REACH = "our solver's parameters do not reach yours unless it names `parameters`"


@dataclass(frozen=True)
class OwnMethod:
    """At most one of the two is set. With neither, all is ours."""

    solver: Callable[..., Any] | None = None
    estimate: Callable[..., Any] | None = None

    def __post_init__(self) -> None:
        if self.solver and self.estimate:
            raise InputError(_NOT_BOTH)

    @classmethod
    def load(
        cls, solver: str | None, estimate: str | None, folder: Path | None = None
    ) -> "OwnMethod":
        return cls(_load("--solver", solver, folder), _load("--estimate", estimate, folder))

    @property
    def function(self) -> Callable[..., Any] | None:
        return self.solver or self.estimate


def parameters_for(
    solver: str | None,
    estimate: str | None,
    config: Path | None,
    preset: str | None,
    run_dir: Path | None = None,
) -> str | None:
    """The parameters as TOML, once they are known to suit the method. A command has none."""
    if solver is not None and not FunctionReference.parse(solver, run_dir):
        if estimate is not None:
            raise InputError(_NOT_BOTH)
        if config or preset:
            raise InputError("--config and --preset are for our solver; put them inside --solver")
        return None
    parameters = options.chosen_parameters(config, preset)
    method = OwnMethod.load(solver, estimate, run_dir)
    if method.function:
        check_call(method.function, parameters.arguments)
    elif parameters.arguments:
        warn(ARGUMENTS_NOT_USED)
    if method.solver and "parameters" not in keywords_of(method.solver):
        ours = replace(without_arguments(parameters), work_rate=Parameters().work_rate)
        if ours != Parameters():
            warn(PARAMETERS_DO_NOT_REACH)
    return parameters.to_toml()


def run_users_code(code: Callable[[], T]) -> T:
    """If it fails, its author gets the traceback, and the exit code is not that of a roster."""
    try:
        return code()
    except Exception as error:
        frames = error.__traceback__
        while frames and Path(frames.tb_frame.f_code.co_filename).is_relative_to(_PACKAGE):
            frames = frames.tb_next
        traceback.print_exception(type(error), error, frames)
        raise Exit(2) from None


def _load(flag: str, text: str | None, folder: Path | None) -> Callable[..., Any] | None:
    if text is None:
        return None
    if not (reference := FunctionReference.parse(text, folder)):
        raise InputError(
            f"{flag} {quoted(text)} names no function in a file that is there; "
            "write it like idea.py:function or module:function"
        )
    return reference.function_in(run_users_code(reference.importer()))
