"""Fixed cells: the days on which a caller has decided a nurse's shift."""

from collections.abc import Mapping
from numbers import Integral

from inrc2.errors import InputError, quoted
from inrc2.official.model import DAYS, History, Scenario, checks
from inrc2.official.model.history import pasts_by_nurse
from inrc2.official.model.scenario import by_name

FixedCells = Mapping[tuple[str, int], str | None]  # By nurse and day. None is a day off.


def check_fixed(fixed: FixedCells, scenario: Scenario, history: History) -> None:
    """The cells must exist, and keep H3 among themselves and with last Sunday."""
    checks.instance_of(fixed, Mapping, "fixed")
    nurses, shifts = by_name(scenario.nurses), by_name(scenario.shifts)
    for cell, shift in fixed.items():
        is_cell = isinstance(cell, tuple) and len(cell) == 2 and isinstance(cell[0], str)
        if not (is_cell and isinstance(cell[1], Integral) and 0 <= cell[1] <= 6):
            raise InputError(f"a fixed cell is (nurse, day from 0 to 6), and not {quoted(cell)}")
        checks.known(cell[0], nurses, "nurse", None)
        if shift is not None:
            checks.instance_of(shift, str, "a fixed shift")
            checks.known(shift, shifts, "shift", None)

    pasts = pasts_by_nurse(history)
    for (nurse, day), shift in fixed.items():
        before = fixed.get((nurse, day - 1)) if day else pasts[nurse].last_shift
        if before is not None and shift in shifts[before].forbidden_next:
            cause = f"{nurse} is fixed to {shift} on {DAYS[day]}, which may not follow {before}"
            raise InputError(cause)
