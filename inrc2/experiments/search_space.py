"""The parameters that `tune` varies, and their ranges."""

import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from inrc2.errors import InputError, quoted, suggestion
from inrc2.weekly.own_functions import OFFERED, keywords_of
from inrc2.weekly.parameters import Parameters, changed

# By "table.name": the lowest and the highest value. Whole numbers allow only whole numbers.
Space = Mapping[str, tuple[float, float]]

_FACTOR = 4  # By default, an argument is tried from this far below its value to this far above.
_SEARCH = {
    "search.child_work": (0.3, 5.0),
    "search.child_temperature": (2.0, 6.0),
    "search.last_temperature": (0.3, 1.5),
    "search.elite_bias": (0.5, 0.9),
    "search.hard_weight": (15.0, 200.0),
}
_LOOKAHEAD = {
    "lookahead.share": (0.2, 0.7),
    "lookahead.temperature": (1.5, 5.0),
    "lookahead.forecast_width": (0.1, 0.6),
    "lookahead.crowding": (0.5, 4.0),
    "lookahead.guard": (100.0, 1500.0),
}
_THESIS = {
    "thesis.population": (10, 100),
    "thesis.elite_share": (0.1, 0.4),
    "thesis.mutant_share": (0.05, 0.4),
    "thesis.replace_elite_every": (10, 500),
    "thesis.descend_every": (1, 50),
    "thesis.hard_weight": (100.0, 1000.0),
}


def our_space(base: Parameters) -> Space:
    if base.preset == "thesis":
        return _THESIS
    return _SEARCH | (_LOOKAHEAD if base.estimate == "lookahead" else {})


def space_around(function: Callable[..., Any], base: Parameters) -> Space:
    """Each numeric argument of a user's function, around its starting value."""
    space = {}
    for name, value in _arguments_of(function, base).items():
        if type(value) in (int, float) and value and math.isfinite(value):
            nearest_zero = value / _FACTOR
            if isinstance(value, int):
                nearest_zero = math.ceil(nearest_zero) if value > 0 else math.floor(nearest_zero)
            low, high = sorted([nearest_zero, value * _FACTOR])
            space[f"arguments.{name}"] = low, high
    if not space:
        raise InputError(
            "the function has no argument with a number other than 0 as its default, "
            "so say what to vary, as in --search weight=0:50"
        )
    return space


def parse_space(
    ranges: Iterable[tuple[str, str]], function: Callable[..., Any] | None, base: Parameters
) -> Space:
    """From pairs such as ("weight", "0:50"), or ("lookahead.guard", "100:900") for one of ours."""
    values = {
        f"{table}.{name}": value
        for table in ("lookahead", "search", "thesis")
        for name, value in vars(getattr(base, table)).items()
    }
    if function:
        values |= _arguments_of(function, base)
    space = {}
    for name, text in ranges:
        if name not in values:
            raise InputError(f"there is no parameter {quoted(name)}{suggestion(name, values)}")
        key = name if "." in name else f"arguments.{name}"
        space[key] = _range(name, text, may_be_whole=not isinstance(values[name], float))
        for end in space[key]:
            with_values(base, {key: end})  # Checks that it is allowed.
    return space


def with_values(base: Parameters, chosen: Mapping[str, float]) -> Parameters:
    tables: dict[str, dict[str, float]] = {}
    for key, value in chosen.items():
        table, name = key.split(".")
        if table == "arguments" and isinstance(value, float):
            rounded = float(f"{value:.4g}")  # It may be as small as a learning rate.
        else:
            rounded = round(value, 3)
        tables.setdefault(table, {})[name] = rounded
    return changed(base, tables)


def _arguments_of(function: Callable[..., Any], base: Parameters) -> dict[str, Any]:
    defaults = {name: value for name, value in keywords_of(function).items() if name not in OFFERED}
    return defaults | dict(base.arguments)


def _range(name: str, text: str, may_be_whole: bool) -> tuple[float, float]:
    ends = text.split(":")
    is_whole = may_be_whole and all(end.strip().removeprefix("-").isdecimal() for end in ends)
    try:
        low, high = map(int if is_whole else float, ends)
    except ValueError:
        low = high = 0
    if not -1e18 < low < high < 1e18:
        raise InputError(f"cannot read the range {quoted(text)} of {name}; write it like 0.5:20")
    return low, high
