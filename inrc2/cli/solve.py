"""`inrc2 solve`: one week, under the official protocol."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Any

from threadpoolctl import threadpool_limits
from typer import Exit, Option

from inrc2._support.files import write_whole
from inrc2._support.records import write_record
from inrc2.cli import options
from inrc2.cli.argv import unused
from inrc2.cli.messages import TIME_LIMIT_NOTE
from inrc2.cli.own_method import OwnMethod, run_users_code
from inrc2.errors import InputError, warn
from inrc2.official.formats import read_instance
from inrc2.official.formats.io import CODECS, render
from inrc2.official.model import Assignment, Instance, Roster
from inrc2.official.model.scenario import by_name
from inrc2.official.scoring import score
from inrc2.weekly.budget import LOOKAHEAD_DROPPED, search_seconds
from inrc2.weekly.custom import CustomFile, read_custom, remembered, write_custom
from inrc2.weekly.own_functions import OfferedArguments, as_stored, bound, without_arguments
from inrc2.weekly.preparation import WeekOptions
from inrc2.weekly.solver import (
    SolvedWeek,
    WeekResult,
    returned_cost_to_go,
    returned_roster,
    search_week,
)

# The time used so far is rounded up to a multiple of this, before a user's solver is told what is
# left. So it is told the same on each run, and its seed can repeat.
_SECONDS_STEP = 0.5


@dataclass(frozen=True)
class WeekCall:
    """What the command line says."""

    sce: Path
    his: Path
    week: Path
    sol: Path
    cus_in: Path | None
    cus_out: Path | None
    seed: int
    timeout: float | None
    config: Path | None
    preset: str | None = None
    log: Path | None = None
    replay: str | None = None


def solve(
    sce: options.Sce,
    his: options.His,
    week: options.WeekFile,
    sol: options.Sol,
    cus_in: options.CusIn = None,
    cus_out: options.CusOut = None,
    seed: options.Seed = 1,
    timeout: options.Timeout = None,
    preset: options.Preset = None,
    config: options.Config = None,
    log: Annotated[Path | None, Option("--log", help="Progress and prices, as JSON.")] = None,
    replay: Annotated[
        str | None, Option("--replay", help="Follow these decisions of the clock, and ignore it.")
    ] = None,
    estimate: options.EstimateFunction = None,
    solver: options.SolverFunction = None,
) -> None:
    """Solve one week. This is also what `inrc2` does without a command."""
    if solver is not None:
        unused("with --solver", "--log", "--replay")
    call = WeekCall(
        sce, his, week, sol, cus_in, cus_out, seed, timeout, config, preset, log, replay
    )
    answer(call, OwnMethod.load(solver, estimate))


def answer(call: WeekCall, method: OwnMethod) -> None:
    """Reads the week's files, solves the week, and writes its files."""
    # A user's function would not hear of a signal, so that must still end the process.
    stop = None if method.function else options.stop_on_signals()
    instance = read_instance(call.sce, call.his, [call.week])
    timeout = options.chosen_timeout(len(instance.scenario.nurses), call.timeout)
    parameters = options.chosen_parameters(call.config, call.preset)
    form = call.sol
    if form.suffix.lower() not in CODECS:
        form = form.with_name(form.name + call.sce.suffix)
    inputs = [call.sce, call.his, call.week, call.config]
    options.check_outputs(inputs, [call.sol, call.cus_out, call.log])
    render(_every_name(instance), form)
    custom = _last_weeks_custom_file(call.cus_in, instance)
    offer = OfferedArguments(timeout, call.seed, custom.weeks, parameters, custom.data)

    started = time.process_time()
    solved = None
    if method.solver:
        result = _their_result(method.solver, instance, offer)
    else:
        solved = _search(call, method.estimate, instance, offer, stop)
        result = solved.result
    write_whole(call.sol, render(result.roster, form))
    if call.cus_out:
        weeks = remembered([*custom.weeks, *instance.weeks], timeout)
        kept = CustomFile(weeks, as_stored(custom.data))
        write_custom(call.cus_out, kept, instance.history.week + 1)
    elif custom.data:
        warn("without --cusOut, custom_data does not reach next week")
    if call.log and solved:
        _write_log(call.log, solved)
    _tell(result, timeout)
    if call.replay is None:
        _warn_if_overtime(timeout, started)
    if not result.score.feasible:
        raise Exit(1)


def _search(
    call: WeekCall,
    estimate: Callable[..., Any] | None,
    instance: Instance,
    offer: OfferedArguments,
    stop: Callable[[], bool] | None,
) -> SolvedWeek:
    chosen = WeekOptions(offer.timeout, offer.seed, offer.earlier_weeks, offer.parameters)
    if estimate:
        cost_to_go = returned_cost_to_go(_call(estimate, instance, offer))
        parameters = without_arguments(offer.parameters)
        chosen = replace(chosen, cost_to_go=cost_to_go, parameters=parameters)
    stop = stop or options.stop_on_signals()
    chosen = replace(chosen, stop=stop, replay=call.replay, used=time.process_time())
    return search_week(instance, chosen)


def _their_result(
    solver: Callable[..., Any], instance: Instance, offer: OfferedArguments
) -> WeekResult:
    used = _SECONDS_STEP * math.ceil(time.process_time() / _SECONDS_STEP)
    rows = (1 + len(offer.earlier_weeks)) * len(instance.weeks[0].requirements)
    left = search_seconds(offer.timeout, used, len(instance.scenario.nurses), rows)
    roster = returned_roster(_call(solver, instance, replace(offer, timeout=left)))
    return WeekResult(roster, score(instance, [roster]), None, repeatable=True, interrupted=False)


def _call(function: Callable[..., Any], instance: Instance, offer: OfferedArguments) -> Any:
    # A program may have imported numpy before we could hold it to one thread.
    with threadpool_limits(1):
        return run_users_code(bound(function, instance, offer))


def _every_name(instance: Instance) -> Roster:
    """A roster that cannot be written if any real one might not be."""
    scenario = instance.scenario
    names = [*by_name(scenario.nurses), *by_name(scenario.shifts), *scenario.skills]
    return Roster(scenario.name, 0, tuple(Assignment(name, 0, name, name) for name in names))


def _last_weeks_custom_file(path: Path | None, instance: Instance) -> CustomFile:
    if path:
        try:
            return read_custom(path, instance.scenario, instance.history)
        except InputError as error:
            warn(f"{error}. The forecast uses this week alone.")
    return CustomFile([], {})


def _write_log(path: Path, solved: SolvedWeek) -> None:
    result = solved.result
    prices = [[shift, skill, days] for (shift, skill), days in solved.prices.items()]
    fields = {
        "repeatable": result.repeatable,
        "interrupted": result.interrupted,
        "clock": result.clock,
        "lookahead_dropped": result.lookahead_dropped,
    }
    write_record(path, "search", fields | {"trace": solved.trace, "prices": prices})


def _tell(result: WeekResult, timeout: float) -> None:
    if result.lookahead_dropped and not result.interrupted:
        warn(LOOKAHEAD_DROPPED)
    if result.interrupted:
        print("Interrupted: the best roster so far is written.")
    elif not result.repeatable:
        print(TIME_LIMIT_NOTE)
    if not result.repeatable:
        print(f"To get this roster again, add: --replay {result.clock}")
    if result.conflict:
        print(f"This week cannot be staffed: {result.conflict}. The least bad roster is written.")
    elif not result.score.feasible:
        print("No feasible roster was found in time, but one may exist: `inrc2 check` decides it.")
    print(
        f"Week {result.roster.week + 1}: {'feasible' if result.score.feasible else 'infeasible'}, "
        f"cost {result.score.total}, {time.process_time():.2f} of {timeout:g} CPU seconds"
    )


def _warn_if_overtime(timeout: float, starting_seconds: float) -> None:
    if time.process_time() > timeout:
        warn(
            f"the timeout of {timeout:g} s was not kept. Starting and reading alone took "
            f"{starting_seconds:.2f} s; on the first call after an install, that may include "
            "compiling Python's bytecode"
        )
