"""The heavy libraries, each imported on its first use, as in `late.scipy.optimize.milp`.

Starting up counts against the competition's time limit, and most commands need none of these.
All other imports stand at the top of their modules.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from inrc2.errors import InputError

if TYPE_CHECKING:
    import email.utils as email_utils
    import http.client as http_client
    import urllib.request as urllib_request

    import highspy as highspy
    import icalendar as icalendar
    import jinja2 as jinja2
    import openpyxl as openpyxl
    import openpyxl.utils.datetime as excel_dates
    import rich.console as rich_console
    import rich.progress as rich_progress
    import scipy as scipy
    import tzlocal as tzlocal

    distributed: Any
    matplotlib: Any
    matplotlib_figure: Any
    optuna: Any

    __all__ = [
        "email_utils",
        "excel_dates",
        "http_client",
        "rich_console",
        "rich_progress",
        "urllib_request",
    ]

_SUBMODULES = {
    "email_utils": "email.utils",
    "excel_dates": "openpyxl.utils.datetime",
    "http_client": "http.client",
    "matplotlib_figure": "matplotlib.figure",
    "rich_console": "rich.console",
    "rich_progress": "rich.progress",
    "urllib_request": "urllib.request",
}
# The optional libraries, and the extra that installs each.
_EXTRAS = {"distributed": "cluster", "matplotlib": "plots", "optuna": "tune"}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        try:
            globals()[name] = import_module(_SUBMODULES.get(name, name))
        except ImportError:
            if name not in _EXTRAS:
                raise
            advice = f"in the project's folder, run pip install '.[{_EXTRAS[name]}]'"
            raise InputError(f"this needs {name}: {advice}") from None
        return globals()[name]
