"""A user's function, named on the command line as `file.py:function` or `module:function`."""

import re
import sys
from collections.abc import Callable
from contextlib import suppress
from contextvars import ContextVar
from dataclasses import dataclass
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType
from typing import Any

from inrc2._support.files import read_bytes
from inrc2.errors import InputError, suggestion

# True while a user's module runs for the sake of its function.
is_loading: ContextVar[bool] = ContextVar("is_loading", default=False)


@dataclass(frozen=True)
class FunctionReference:
    source: str  # A file's path, or a module's name.
    function: str
    folder: Path  # Where both are looked for.

    @classmethod
    def parse(cls, text: str, folder: Path | None = None) -> "FunctionReference | None":
        """None if the text has another form, as a command has."""
        if not (match := re.fullmatch(r"(.+\.py|[\w.]+):([^\W\d]\w*)", text)):
            return None
        reference = cls(match[1], match[2], Path(folder or "").absolute())
        is_command = " " in reference.source and not reference.file
        return None if is_command else reference

    @property
    def file(self) -> Path | None:
        """The one that defines the function, if it is there."""
        if self.source.endswith(".py"):
            path = self.folder / self.source
        else:
            _search_in(self.folder, first=False)
            spec = None
            with suppress(ImportError, ValueError):
                spec = find_spec(self.source)
            path = Path(spec.origin if spec and spec.origin else self.folder)
        with suppress(OSError):
            if path.is_file():
                return path
        return None

    def importer(self) -> Callable[[], ModuleType]:
        """What this returns runs the user's code, and so may raise anything."""
        if not (file := self.file):
            kind = "file" if self.source.endswith(".py") else "module"
            raise InputError(f"there is no {kind} {self.source!r} for the function {self.function}")
        code = read_bytes(file)

        def run() -> ModuleType:
            token = is_loading.set(True)
            try:
                is_file = self.source.endswith(".py")
                return _run_file(file, code) if is_file else import_module(self.source)
            finally:
                is_loading.reset(token)

        return run

    def function_in(self, module: ModuleType) -> Callable[..., Any]:
        function: Callable[..., Any] | None = getattr(module, self.function, None)
        if function is None or not callable(function):
            known = [name for name, value in vars(module).items() if callable(value)]
            hint = suggestion(self.function, known)
            raise InputError(f"has no function {self.function!r}{hint}", self.source)
        return function


def _run_file(path: Path, code: bytes) -> ModuleType:
    """As Python runs a script, the modules beside it can be imported, and no bytecode is kept."""
    _search_in(path.parent, first=True)
    name = f"{path.stem}_" if path.stem in sys.modules else path.stem
    module = sys.modules[name] = ModuleType(name)
    module.__file__ = str(path)
    exec(compile(code, path, "exec"), vars(module))
    return module


def _search_in(folder: Path, first: bool) -> None:
    if str(folder) not in sys.path:
        sys.path.insert(0 if first else len(sys.path), str(folder))
