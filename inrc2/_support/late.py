"""The heavy libraries, each imported on its first use, as in `late.scipy.optimize.milp`.

Starting up counts against the competition's time limit, and most commands need none of these.
All other imports stand at the top of their modules.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from inrc2.errors import InputError

if TYPE_CHECKING:
    import highspy as highspy
    import icalendar as icalendar
    import jinja2 as jinja2
    import openpyxl as openpyxl
    import openpyxl.formula.tokenizer as excel_tokens
    import openpyxl.styles.numbers as excel_formats
    import openpyxl.utils.datetime as excel_dates
    import rich.console as rich_console
    import rich.progress as rich_progress
    import scipy as scipy
    import tzlocal as tzlocal

    distributed: Any
    matplotlib: Any
    matplotlib_figure: Any
    optuna: Any

    __all__ = ["excel_dates", "excel_formats", "excel_tokens", "rich_console", "rich_progress"]

_SUBMODULES = {
    "excel_dates": "openpyxl.utils.datetime",
    "excel_formats": "openpyxl.styles.numbers",
    "excel_tokens": "openpyxl.formula.tokenizer",
    "matplotlib_figure": "matplotlib.figure",
    "rich_console": "rich.console",
    "rich_progress": "rich.progress",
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
