"""Calls a researcher's own estimate or solver.

Each gets the scenario, the history and the week. It gets more only by naming it as a parameter.
"""

import json
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from inspect import Parameter, signature
from typing import Any

import numpy as np

from inrc2._support.files import json_text
from inrc2.errors import InputError, quoted, suggestion
from inrc2.official.model import Instance, Week
from inrc2.weekly.parameters import Parameters

OFFERED = ("timeout", "seed", "earlier_weeks", "parameters", "custom_data")


@dataclass(frozen=True)
class OfferedArguments:
    """What a function may ask for."""

    timeout: float
    seed: int
    earlier_weeks: Sequence[Week]
    parameters: Parameters
    custom_data: dict[str, Any] = field(default_factory=dict)  # The function may change it.
    # Those that the caller left at our default. If the function has a default too, that one holds.
    not_chosen: Collection[str] = ()


def left_at_default(timeout: float | None, seed: int, parameters: Parameters | None) -> set[str]:
    is_default = {"timeout": timeout is None, "seed": seed == 1, "parameters": parameters is None}
    return {name for name in is_default if is_default[name]}


def bound(
    function: Callable[..., Any], instance: Instance, offer: OfferedArguments
) -> Callable[[], Any]:
    """The function with all its arguments, ready to be called. The instance has one week."""
    arguments: dict[str, Any] = dict(offer.parameters.arguments)
    check_call(function, arguments)
    offer = replace(offer, parameters=without_arguments(offer.parameters))
    for name, default in keywords_of(function).items():
        keeps_default = name in offer.not_chosen and default is not Parameter.empty
        if name in OFFERED and not keeps_default:
            arguments[name] = getattr(offer, name)
    return partial(function, instance.scenario, instance.history, instance.weeks[0], **arguments)


def without_arguments(parameters: Parameters) -> Parameters:
    return replace(parameters, arguments={})


def keywords_of(function: Callable[..., Any]) -> dict[str, Any]:
    """The parameters after the first three, each with its default or `Parameter.empty`."""
    keywords = {}
    for place, parameter in enumerate(_parameters_of(function)):
        may_be_named = place >= 3 and parameter.kind is Parameter.POSITIONAL_OR_KEYWORD
        if may_be_named or parameter.kind is Parameter.KEYWORD_ONLY:
            keywords[parameter.name] = parameter.default
    return keywords


def check_call(function: Callable[..., Any], arguments: Collection[str]) -> None:
    """Checks that the function can be called, if it is given the arguments of these names."""
    if not callable(function):
        raise InputError(f"an estimate or solver must be a function, not {quoted(function)}")
    label = getattr(function, "__name__", "the function")
    keywords = keywords_of(function)
    kinds = [parameter.kind for parameter in _parameters_of(function)]
    positional = sum(kind <= Parameter.POSITIONAL_OR_KEYWORD for kind in kinds)
    if positional < 3 and Parameter.VAR_POSITIONAL not in kinds:
        raise InputError(f"{label} must take the scenario, the history and the week")
    own = [name for name in keywords if name not in OFFERED]
    for name in arguments:
        if name in OFFERED:
            raise InputError(f"{name} comes from the run, and cannot be set under [arguments]")
        if name not in own and Parameter.VAR_KEYWORD not in kinds:
            raise InputError(f"{label} has no argument {name!r}{suggestion(name, own)}")
    for name in own:
        if keywords[name] is Parameter.empty and name not in arguments:
            raise InputError(
                f"{label} needs {name!r}. Give it a default, or set it under [arguments] in the "
                f"parameters. The run itself offers {', '.join(OFFERED)}"
            )


def as_stored(custom_data: Mapping[str, Any]) -> dict[str, Any]:
    """What next week's call gets back, after a trip through JSON."""
    try:
        stored: dict[str, Any] = json.loads(
            json.dumps(custom_data, allow_nan=False, default=_as_list)
        )
        json_text(stored)  # Our files take no integer beyond 64 bits.
    except (TypeError, ValueError) as error:
        raise InputError(f"custom_data cannot be stored as JSON: {error}") from None
    return stored


def _as_list(value: object) -> object:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    raise TypeError(f"it holds a {type(value).__name__}")


def _parameters_of(function: Callable[..., Any]) -> list[Parameter]:
    try:
        return list(signature(function).parameters.values())
    except ValueError:  # A compiled function may not tell.
        return [Parameter("arguments", Parameter.VAR_POSITIONAL)]
