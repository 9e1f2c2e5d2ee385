"""`inrc2 solve`: one week, under the official protocol."""

import time
from pathlib import Path
from typing import Annotated

from typer import Exit, Option

from inrc2._support.files import write_whole
from inrc2._support.records import write_record
from inrc2.cli import options
from inrc2.cli.messages import TIME_LIMIT_NOTE
from inrc2.errors import InputError, warn
from inrc2.official.formats import read_instance
from inrc2.official.formats.io import CODECS, render
from inrc2.official.model import Assignment, Instance, Roster, Week
from inrc2.official.model.scenario import by_name
from inrc2.weekly.budget import LOOKAHEAD_DROPPED
from inrc2.weekly.custom import read_custom, remembered, write_custom
from inrc2.weekly.preparation import WeekOptions
from inrc2.weekly.solver import SolvedWeek, WeekResult, search_week


def solve(
    sce: options.Sce,
    his: options.His,
    week: options.WeekFile,
    sol: Annotated[Path, Option("--sol", help="Solution file to write.")],
    cus_in: Annotated[
        Path | None, Option("--cusIn", "--cus-in", help="Last week's custom file.")
    ] = None,
    cus_out: Annotated[
        Path | None, Option("--cusOut", "--cus-out", help="Custom file to write.")
    ] = None,
    seed: options.Seed = 1,
    timeout: options.Timeout = None,
    preset: options.Preset = None,
    config: options.Config = None,
    log: Annotated[Path | None, Option("--log", help="Progress and prices, as JSON.")] = None,
    replay: Annotated[
        str | None, Option("--replay", help="Follow these decisions of the clock, and ignore it.")
    ] = None,
) -> None:
    """Solve one week. This is also what `inrc2` does without a command."""
    stop = options.stop_on_signals()
    instance = read_instance(sce, his, [week])
    scenario, history = instance.scenario, instance.history
    timeout = options.chosen_timeout(len(scenario.nurses), timeout)
    parameters = options.chosen_parameters(config, preset)
    form = sol if sol.suffix.lower() in CODECS else sol.with_name(sol.name + sce.suffix)
    options.check_outputs([sce, his, week, config], [sol, cus_out, log])
    render(_every_name(instance), form)
    earlier = _earlier_weeks(cus_in, instance)

    used = time.process_time()
    chosen = WeekOptions(timeout, seed, earlier, parameters, stop, replay=replay, used=used)
    solved = search_week(instance, chosen)
    result = solved.result
    write_whole(sol, render(result.roster, form))
    if cus_out:
        write_custom(cus_out, remembered([*earlier, *instance.weeks], timeout), history.week + 1)
    if log:
        _write_log(log, solved)
    _tell(result, timeout)
    if replay is None:
        _warn_if_overtime(timeout, used)
    if not result.score.feasible:
        raise Exit(1)


def _every_name(instance: Instance) -> Roster:
    """A roster that cannot be written if any real one might not be."""
    scenario = instance.scenario
    names = [*by_name(scenario.nurses), *by_name(scenario.shifts), *scenario.skills]
    return Roster(scenario.name, 0, tuple(Assignment(name, 0, name, name) for name in names))


def _earlier_weeks(path: Path | None, instance: Instance) -> list[Week]:
    try:
        return read_custom(path, instance.scenario, instance.history) if path else []
    except InputError as error:
        warn(f"{error}. The forecast uses this week alone.")
        return []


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
