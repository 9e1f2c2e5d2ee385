"""Calls a command without building typer's parser, whose imports cost a tenth of a short week."""

from collections.abc import Callable
from inspect import signature
from typing import Any, get_args


def plain_arguments(command: Callable[..., None], words: list[str]) -> dict[str, Any] | None:
    """The arguments, if the words are valid `--flag value` pairs. Typer handles all else."""
    texts_by_flag = dict(zip(words[::2], words[1::2], strict=False))
    if 2 * len(texts_by_flag) != len(words) or any(
        value.startswith("--") for value in texts_by_flag.values()
    ):
        return None
    arguments = {}
    for name, parameter in signature(command).parameters.items():
        kind, option = get_args(parameter.annotation)
        # In Annotated[..., Option("--flag")], typer keeps the flag as the option's default.
        if (text := texts_by_flag.pop(option.default, None)) is not None:
            try:
                arguments[name] = (get_args(kind) or (kind,))[0](text)
            except ValueError:
                return None
        elif parameter.default is parameter.empty:
            return None
    return None if texts_by_flag else arguments
