"""Reads a MIP solver's solution file. Only the assignment variables, x(...), are needed."""

import re
from collections.abc import Container

from inrc2._support.files import StrPath, read_text
from inrc2.errors import InputError, quoted, warn
from inrc2.official.mip.names import Labels
from inrc2.official.model import Assignment, Instance, Roster, checks
from inrc2.official.scoring import score

_MOST_BYTES = 2**30  # Some solvers list every variable and every constraint.
_TOLERANCE = 1e-3  # Wider than any solver's default for integrality.

_VARIABLE = re.compile(r"(?<![\w.])x\([^\s()]*\)")
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
# HiGHS, Gurobi, SCIP and CBC. GLPK puts a star before an integer, on a new line after a long name.
_VALUE_AFTER_NAME = re.compile(rf"(?:[ \t]+|\s+\*\s+)({_NUMBER})(?!\S)")
_CPLEX_ELEMENT = re.compile(rf'"[^<>]*\svalue="({_NUMBER})"')
# HiGHS's pretty style, whose columns are index, status, bounds, value, dual value, type and name.
_VALUE_BEFORE_NAME = re.compile(rf"\s*\d+\s+(?:[A-Z]{{2}}\s+)?\S+\s+\S+\s+({_NUMBER})\s.*")
_OBJECTIVE = re.compile(rf'(?i)objective ?(?:value)?[ :="]+(?:\w+ = )?({_NUMBER})')
_HIGHS_DUAL_PART = "# Dual solution values"  # It lists the variables again.


def read_mip_solution(instance: Instance, path: StrPath) -> list[Roster]:
    """Read a solver's solution to the program of `write_mip`.

    Parameters
    ----------
    instance
        The instance that was written.
    path
        A solution file of HiGHS, Gurobi, CPLEX, SCIP, CBC or GLPK that names its variables.

    Returns
    -------
    list of Roster
        One for each week.

    Raises
    ------
    InputError
        If the file holds no integer solution to this instance's program.
    """
    checks.instance_of(instance, Instance, "the instance")
    text = read_text(path, _MOST_BYTES).partition(_HIGHS_DUAL_PART)[0]
    labels = Labels(instance)
    meanings = {variable: (week, row) for variable, week, row in labels.assignments()}
    values = _read_values(text, meanings, path)
    stated = _OBJECTIVE.search(text)
    objective = float(stated[1]) if stated else None
    # Solvers leave out zeros, so the solution in which nobody works names only other variables.
    if not values and not re.search(r"(?<![\w.])rests\(", text):
        cause = "names no variable such as x(nurse,day,shift,skill), so it holds no solution"
        raise InputError(f"{cause}; have the solver write its variables' names and values", path, 1)

    by_week: dict[int, list[Assignment]] = {week: [] for week in labels.weeks}
    for variable, (week, assignment) in meanings.items():
        if values.get(variable):
            by_week[week].append(assignment)
    rosters = [Roster(instance.scenario.name, week, tuple(rows)) for week, rows in by_week.items()]
    _warn_of_other_cost(objective, score(instance, rosters).total, path)
    return rosters


def _read_values(text: str, known: Container[str], path: StrPath) -> dict[str, int]:
    values: dict[str, int] = {}
    for match in _VARIABLE.finditer(text):
        variable, value = match[0], _value_of(match, text)
        if variable not in known:
            cause = f"{quoted(variable)} is no variable of this instance; is it another's solution?"
        elif variable in values:
            cause = f"{variable} is listed twice; give a file with one solution"
        elif value is None:
            cause = f"{variable} has no value"
        elif min(abs(value), abs(value - 1)) > _TOLERANCE:
            cause = (
                f"{variable} is {value:g}, where 0 or 1 belongs; was only the relaxation solved?"
            )
        else:
            values[variable] = round(value)
            continue
        raise InputError(cause, path, text.count("\n", 0, match.start()) + 1)
    return values


def _value_of(variable: re.Match[str], text: str) -> float | None:
    line_start = text.rfind("\n", 0, variable.start()) + 1
    value = (
        _VALUE_AFTER_NAME.match(text, variable.end())
        or _CPLEX_ELEMENT.match(text, variable.end())
        or _VALUE_BEFORE_NAME.fullmatch(text, line_start, variable.start())
    )
    return float(value[1]) if value else None


def _warn_of_other_cost(objective: float | None, cost: int, path: StrPath) -> None:
    if objective is None or abs(objective - cost) < 0.5:
        return
    reasons = "it is cut short, or it solves other weeks or a changed model"
    if objective > cost:
        reasons = f"the solver stopped early, {reasons}"
    warn(
        f"states the objective {objective:g}, but its roster costs {cost}; perhaps {reasons}", path
    )
