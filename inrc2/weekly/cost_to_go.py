"""The cost-to-go as a researcher sees it: all teams' tables as one, in the scenario's order."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from inrc2._support.arrays import Bools, Floats, Ints
from inrc2.errors import InputError
from inrc2.official.model import History, Scenario
from inrc2.weekly.estimate.tables import LARGEST_SPREAD
from inrc2.weekly.layout import WeekLayout, numbers
from inrc2.weekly.team import WeekTeam
from inrc2.weekly.team_problem import TeamProblem

_LARGEST_FOOTPRINT = 400  # Half its square is about the largest spread of a table.

Array = TypeVar("Array", bound=NDArray[Any])


class SundayState(NamedTuple):
    """The runs that a schedule leaves open on Sunday night, as a `NurseHistory` counts them.

    In our own cost-to-go, runs that have the same future share the state of the shortest one.

    Attributes
    ----------
    last_shift
        Sunday's shift, or None for a day off.
    shift_run
        The days in a row on that shift.
    work_run
        The working days in a row.
    rest_run
        The days off in a row.
    """

    last_shift: str | None
    shift_run: int
    work_run: int
    rest_run: int


@dataclass(frozen=True)
class EstimatedWeek:
    """The teams' problems, and what their estimate took of which work limit."""

    scenario: Scenario
    history: History
    problems: list[TeamProblem]
    exact_runs: bool
    work: float
    work_limit: float


@dataclass(frozen=True, eq=False, repr=False)
class CostToGo:
    """All that the search adds to a week's cost, for the sake of the later weeks.

    Get one from `WeekProblem.cost_to_go`. Change `table`, `footprints` or `guard`, in place or with
    `dataclasses.replace`, and pass it back for the same scenario and history.

    A schedule's *ending* is its state on Sunday night, whether it works the weekend (0 or 1), and
    the days that it works (0 to 7).

    Attributes
    ----------
    table
        [nurse, state, weekend, days]: the cost of each nurse's ending.
    footprints
        [footprint, direction]. Each ending has such a vector. Crowding costs half the squared
        length of their sum.
    guard
        [risk, nurses blocked]: the cost of each risk to next Monday's minima.
    nurses
        Their names, in the order of the arrays.
    states
        [nurse][state]: the labels of the states. The arrays ignore places that have no label.
    footprint_of
        [nurse, state, weekend, days]: each ending's row in `footprints`.
    blocks
        [risk, nurse, Sunday's value]: whether that value makes the nurse count as blocked.
    """

    table: Floats
    footprints: Floats
    guard: Floats
    _origin: EstimatedWeek = field(kw_only=True)
    nurses: tuple[str, ...] = field(init=False)
    states: tuple[tuple[SundayState, ...], ...] = field(init=False)
    footprint_of: Ints = field(init=False)
    blocks: Bools = field(init=False)

    def __post_init__(self) -> None:
        layout = _layout(self._origin)
        table_shape, _, (risks, _) = _shapes(self._origin)
        states: dict[int, tuple[SundayState, ...]] = {}
        footprint_of = np.zeros(table_shape, int)
        blocks = np.zeros((risks, len(layout.nurses), len(layout.team_value)), bool)
        for problem, places in _placed(self._origin):
            team = problem.team
            labels = [
                tuple(SundayState(*team.runs_of(state)) for state in automaton.states)
                for automaton in team.automata
            ]
            for row, contract in zip(places.nurses, team.contract, strict=True):
                states[row] = labels[contract]
            own_footprints = problem.crowding.footprint_of + places.footprints.start
            footprint_of[places.nurses, : team.states] = own_footprints
            by_nurse = problem.guard.blocks[team.kind][:, layout.team_value]
            blocks[places.risks, places.nurses] = by_nurse.transpose(2, 0, 1)
        object.__setattr__(self, "nurses", layout.nurses)
        object.__setattr__(self, "states", tuple(states[row] for row in sorted(states)))
        object.__setattr__(self, "footprint_of", _read_only(footprint_of))
        object.__setattr__(self, "blocks", _read_only(blocks))

    def __repr__(self) -> str:
        shapes = (f"{name} {np.shape(getattr(self, name))}" for name in _CHANGEABLE)
        return f"<CostToGo: {', '.join(shapes)}>"


_CHANGEABLE = ("table", "footprints", "guard")


def public_cost_to_go(week: EstimatedWeek) -> CostToGo:
    table, footprints, guard = map(np.zeros, _shapes(week))
    for problem, places in _placed(week):
        table[places.nurses, : problem.team.states] = problem.cost_to_go
        footprints[places.footprints, places.directions] = problem.crowding.footprints
        guard[places.risks, : problem.team.size + 1] = problem.guard.cost
    return CostToGo(table, footprints, guard, _origin=week)


def origin_of(cost_to_go: CostToGo, scenario: Scenario, history: History) -> EstimatedWeek:
    origin = cost_to_go._origin  # noqa: SLF001
    if (origin.scenario, origin.history) != (scenario, history):
        raise InputError("this cost-to-go was made for another scenario or history")
    return origin


def problems_with(
    cost_to_go: CostToGo, origin: EstimatedWeek, teams: Sequence[WeekTeam]
) -> list[TeamProblem]:
    """The origin's problems for these teams, with whatever the user has changed."""
    table, footprints, guard = (
        _checked(cost_to_go, name, shape)
        for name, shape in zip(_CHANGEABLE, _shapes(origin), strict=True)
    )
    _check_size("footprints", footprints, _LARGEST_FOOTPRINT)
    _check_size("guard", guard, LARGEST_SPREAD)
    problems = []
    for team, (problem, places) in zip(teams, _placed(origin), strict=True):
        own_footprints = footprints[places.footprints, places.directions].astype(np.float32, "C")
        footprints[places.footprints, places.directions] = 0
        own_guard = guard[places.risks, : team.size + 1].astype(np.float32, "C")
        problems.append(
            replace(
                problem,
                team=team,
                cost_to_go=_team_table(table[places.nurses, : team.states], team),
                crowding=replace(problem.crowding, footprints=own_footprints),
                guard=replace(problem.guard, cost=own_guard),
            )
        )
    if footprints.any():
        raise InputError("nurses who share no skill cannot share a direction of the footprints")
    return problems


class _Places(NamedTuple):
    """Where one team lies in the public arrays."""

    nurses: Ints
    footprints: slice
    directions: slice
    risks: slice


def _layout(week: EstimatedWeek) -> WeekLayout:
    return WeekLayout(week.scenario, [problem.team for problem in week.problems])


def _placed(week: EstimatedWeek) -> Iterator[tuple[TeamProblem, _Places]]:
    starts = np.zeros(3, int)
    for problem, rows in zip(week.problems, _layout(week).rows, strict=True):
        stops = np.add(starts, [*problem.crowding.footprints.shape, len(problem.guard.cost)])
        yield problem, _Places(rows, *map(slice, starts, stops))
        starts = stops


def _shapes(week: EstimatedWeek) -> tuple[tuple[int, ...], ...]:
    """Of the table, the footprints and the guard."""
    nurses = len(week.scenario.nurses)
    states = max(problem.team.states for problem in week.problems)
    *_, (_, last) = _placed(week)
    footprints = int(last.footprints.stop), int(last.directions.stop)
    return (nurses, states, 2, 8), footprints, (int(last.risks.stop), nurses + 1)


def _checked(cost_to_go: CostToGo, name: str, shape: tuple[int, ...]) -> Floats:
    array = numbers(getattr(cost_to_go, name), f"the cost-to-go's {name}")
    if array.shape != shape:
        raise InputError(f"the cost-to-go's {name} must keep the shape {shape}, not {array.shape}")
    if not np.isfinite(array).all():
        raise InputError(f"the cost-to-go's {name} must hold finite numbers")
    return array


def _check_size(name: str, array: Floats, largest: float) -> None:
    if np.abs(array).max() > largest:
        raise InputError(f"the cost-to-go's {name} must lie between {-largest} and {largest}")


def _team_table(table: Floats, team: WeekTeam) -> Floats:
    for nurse, by_state in enumerate(table):
        states = len(team.automata[team.contract[nurse]])
        by_state[states:] = by_state[:states].min()  # No schedule ends there.
        if np.ptp(by_state) > LARGEST_SPREAD:
            name = team.nurses[nurse].name
            raise InputError(f"the costs-to-go of {name!r} must be at most {LARGEST_SPREAD} apart")
    return table


def _read_only(array: Array) -> Array:
    array.flags.writeable = False
    return array
