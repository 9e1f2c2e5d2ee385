"""The solver's parameters. Each checks itself, and all load from a TOML file."""

import json
import math
import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, is_dataclass, replace
from typing import Any, TypeVar

from inrc2._support.files import StrPath, read_text
from inrc2._support.speed import usual_work_rate
from inrc2.errors import InputError, quoted, suggestion, warn

# Of [lookahead]. Earlier releases had them, so files and programs may still set them.
_RETIRED = ("day_credit", "weekend_credit")
ARGUMENTS_NOT_USED = "[arguments] are for an estimate or a solver of your own, and are not used"


def _number(default: float, low: float, high: float) -> Any:
    """A whole number if `low` is one."""
    return field(default=default, metadata={"range": (low, high)})


def _choice(*options: str) -> Any:
    return field(default=options[0], metadata={"options": options})


@dataclass(frozen=True)
class _Checked:
    def __post_init__(self) -> None:
        for spec in fields(self):
            value = getattr(self, spec.name)
            if options := spec.metadata.get("options"):
                valid = value in options
                wanted = " or ".join(map(repr, options))
            elif limits := spec.metadata.get("range"):
                low, high = limits
                whole = isinstance(low, int)
                kinds = (int,) if whole else (int, float)
                valid = type(value) in kinds and math.isfinite(value) and low <= value <= high
                wanted = f"a {'whole number' if whole else 'number'} from {low} to {high}"
            elif spec.name == "arguments":
                valid = isinstance(value, Mapping)
                wanted = "a table of names and values"
            else:
                valid = type(value) is type(spec.default)
                wanted = "a table of parameters"
            if not valid:
                cause = f"{spec.name} must be {wanted}, not {quoted(value)}"
                raise InputError(cause, value=spec.name)


Checked = TypeVar("Checked", bound=_Checked)


def changed(parameters: Checked, table: dict[str, Any]) -> Checked:
    """With the values of a table that is nested as a TOML file's is."""
    known = [spec.name for spec in fields(parameters)]
    changes = {}
    for key, value in table.items():
        if key not in known:
            raise InputError(f"unknown parameter {quoted(key)}{suggestion(key, known)}", value=key)
        part = getattr(parameters, key)
        if isinstance(part, _Checked) and type(value) is dict:
            value = changed(part, value)
        elif type(part) is dict and type(value) is dict:
            value = part | value
        changes[key] = value
    return replace(parameters, **changes)


@dataclass(frozen=True)
class LookaheadParameters(_Checked):
    """See docs/parameters.md."""

    share: float = _number(0.45, 0.01, 0.8)
    weeks: int = _number(8, 2, 16)
    samples: int = _number(64, 1, 256)
    iterations: int = _number(60, 4, 1000)
    temperature: float = _number(2.8, 1.5, 20)
    forecast_width: float = _number(0.2, 0.01, 2)
    crowding: float = _number(2.0, 0.0, 10)
    day_credit: float = _number(0.0, -10.0, 10)
    weekend_credit: float = _number(0.0, -30.0, 30)
    guard: float = _number(600.0, 0.0, 10000)

    def __post_init__(self) -> None:
        super().__post_init__()
        for key in _RETIRED:
            if getattr(self, key):
                warn(f"{key} no longer has any effect")
                object.__setattr__(self, key, 0.0)


@dataclass(frozen=True)
class SearchParameters(_Checked):
    """See docs/parameters.md."""

    population: int = _number(30, 2, 200)
    elite_share: float = _number(0.3, 0.0, 0.9)
    mutant_share: float = _number(0.05, 0.0, 0.9)
    elite_bias: float = _number(0.7, 0.0, 1)
    child_work: float = _number(1.0, 0.01, 1000)
    first_temperature: float = _number(5.0, 0.1, 100)
    child_temperature: float = _number(3.2, 0.1, 100)
    last_temperature: float = _number(0.6, 0.1, 100)
    decoder_temperature: float = _number(2.5, 0.5, 100)
    hard_weight: float = _number(40.0, 1.0, 10000)


@dataclass(frozen=True)
class ThesisParameters(_Checked):
    """The defaults are Table 6 of the thesis."""

    population: int = _number(35, 3, 200)
    elite_share: float = _number(0.2, 0.0, 0.9)
    mutant_share: float = _number(0.2, 0.0, 0.9)
    generations: int = _number(20_000, 1, 10**9)
    replace_elite_every: int = _number(50, 1, 10**9)
    descend_every: int = _number(10, 1, 10**9)
    hard_weight: float = _number(200.0, 1.0, 10000)


@dataclass(frozen=True)
class Parameters(_Checked):
    """Everything that decides a roster, apart from the input, the timeout and the seed.

    docs/parameters.md explains each. Change a table with `dataclasses.replace`.

    Parameters
    ----------
    preset
        "default", or "thesis" for the algorithm of the thesis.
    estimate
        "lookahead", or "thesis" for its simple rule.
    work_rate
        This machine's speed, over the reference machine's.
    lookahead
        The table of the look-ahead's parameters.
    search
        The table of the BRKGA's.
    thesis
        The table of the thesis's search.
    arguments
        Keyword arguments for your own `estimate` or `solver`: numbers, text, true or false.

    Raises
    ------
    InputError
        If a value is out of range, or of the wrong type.
    """

    preset: str = _choice("default", "thesis")
    estimate: str = _choice("lookahead", "thesis")
    work_rate: float = _number(usual_work_rate(), 0.01, 100)
    lookahead: LookaheadParameters = LookaheadParameters()
    search: SearchParameters = SearchParameters()
    thesis: ThesisParameters = ThesisParameters()
    arguments: Mapping[str, float | str] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "arguments", dict(self.arguments))
        for name, value in self.arguments.items():
            if not (isinstance(name, str) and name.isidentifier() and name.isascii()):
                raise InputError(f"{quoted(name)} is no name for an argument", value=name)
            is_finite = isinstance(value, float) and math.isfinite(value)
            if not (is_finite or isinstance(value, int | str)):
                wanted = "a finite number, text, true or false"
                raise InputError(f"{name} must be {wanted}, not {quoted(value)}", value=name)

    @classmethod
    def load(cls, path: StrPath, defaults: "Parameters | None" = None) -> "Parameters":
        """Read a TOML file.

        Parameters
        ----------
        path
            The file.
        defaults
            The values of what the file leaves out, if not the usual defaults.

        Returns
        -------
        parameters : Parameters
            The file's values over the defaults.

        Raises
        ------
        InputError
            If a key is unknown, or a value out of range. The error names the line.
        """
        return parse_parameters(read_text(path), path, defaults or cls())

    def to_toml(self) -> str:
        """The text of a file that `load` reads back as these parameters."""
        # Version 2 added [arguments]. Without them, the text stays what stored experiments hold.
        lines = [f"version = {2 if self.arguments else 1}"]
        for key, value in vars(self).items():
            if is_dataclass(value):
                lines += ["", f"[{key}]"]
                lines += [f"{k} = {v!r}" for k, v in vars(value).items() if k not in _RETIRED]
            elif key != "arguments":
                lines.append(f"{key} = {value!r}")
        if self.arguments:
            lines += ["", "[arguments]"]
            for name, value in self.arguments.items():
                lines.append(f"{name} = {json.dumps(value, ensure_ascii=False)}")
        return "\n".join(lines) + "\n"


def parse_parameters(text: str, path: StrPath, defaults: Parameters | None = None) -> Parameters:
    try:
        table = tomllib.loads(text)
        if (version := table.pop("version", 1)) not in (1, 2):
            raise InputError(f"has format version {version!r}; ours is 2", value="version")
        lookahead = table.get("lookahead")
        for key in _RETIRED:
            if isinstance(lookahead, dict) and lookahead.pop(key, None):
                warn(f"{key} no longer has any effect", path, _line_of(key, text))
        return changed(defaults or Parameters(), table)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(f"is not valid TOML: {error}", path) from None
    except InputError as error:
        raise InputError(error.cause, path, _line_of(str(error.value), text)) from None


def _line_of(key: str, text: str) -> int | None:
    match = re.search(rf"^[ \t\[]*(\w+\.)?{re.escape(key)}\b", text, re.MULTILINE)
    return text.count("\n", 0, match.start()) + 1 if match else None
