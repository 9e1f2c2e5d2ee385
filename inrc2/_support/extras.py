"""Heavy libraries are optional, and imported only when they are needed."""

from importlib import import_module
from typing import Any

from inrc2.errors import InputError


def require(module: str, extra: str) -> Any:
    try:
        return import_module(module)
    except ImportError:
        raise InputError(
            f"this needs {module}: in the project's folder, run pip install '.[{extra}]'"
        ) from None
