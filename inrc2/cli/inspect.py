"""`inrc2 validate`, `check` and `bound`: verdicts that involve no search."""

import time
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from inrc2._support.files import json_text
from inrc2.cli import options, sources
from inrc2.cli.planner import validate_file
from inrc2.experiments.runs import RunFolder
from inrc2.official.feasibility import check_week
from inrc2.official.formats import read_instance
from inrc2.official.model import checks
from inrc2.official.scoring.scorer import score, warn_if_unfinished
from inrc2.official.scoring.validator import validator_report
from inrc2.planner.static import lower_bound


def validate(
    source: Annotated[
        Path | None,
        Argument(help="A workbook or a run's folder; or an instance's name or a benchmark's file."),
    ] = None,
    data: options.Data = None,
    sce: options.MaybeSce = None,
    his: options.MaybeHis = None,
    weeks: options.Weeks = None,
    sols: options.Sols = None,
    verbose: Annotated[bool, Option("--verbose", help="List every violation.")] = False,
    as_json: options.Json = False,
) -> None:
    """Score official solutions, in the official validator's layout; or a ward's roster."""
    if source and (solution := sources.benchmark_solution(source, sols, sce, his, weeks)):
        validate_file(source, solution, as_json)
        return
    if sols:
        instance, rosters = sources.solved_instance(source, data, sce, his, weeks, sols)
    elif (source := sources.check_no_instance(source, sce, his, weeks)).is_dir():
        _, instance, rosters = RunFolder.open_solved(source)
    else:
        validate_file(source, None, as_json)
        return
    warn_if_unfinished(instance)
    result = score(instance, rosters)
    if as_json:
        fields = {key: getattr(result, key) for key in ("feasible", "total", "hard", "costs")}
        if verbose:
            fields["violations"] = [asdict(v) | {"days": list(v.days)} for v in result.violations]
        print(json_text(fields), end="")
    else:
        print(validator_report(instance, rosters, result, verbose), end="")
    if not result.feasible:
        raise Exit(1)


def check(
    sce: options.Sce, his: options.His, week: options.WeekFile, as_json: options.Json = False
) -> None:
    """Decide exactly whether a week can be staffed, and if not, say why."""
    instance = read_instance(sce, his, [week])
    conflict = check_week(instance.scenario, instance.history, instance.weeks[0])
    if as_json:
        print(json_text({"feasible": not conflict, "conflict": conflict}), end="")
    else:
        print(
            f"Infeasible: {conflict}." if conflict else "Feasible: the hard constraints can be met."
        )
    if conflict:
        raise Exit(1)


def bound(
    name: Annotated[str | None, Argument(help="Such as n030w4_1_6-2-9-1.")] = None,
    data: options.Data = None,
    sce: options.MaybeSce = None,
    his: options.MaybeHis = None,
    weeks: options.Weeks = None,
    timeout: Annotated[float, Option("--timeout", help="CPU seconds in all.")] = 30,
    as_json: options.Json = False,
) -> None:
    """Prove how low any roster could go with all weeks known."""
    checks.seconds(timeout, "--timeout")
    instance = read_instance(*sources.instance_files(name, data, sce, his, weeks))
    result = lower_bound(instance, max(0.97 * timeout - time.process_time() - 0.1, 0.01))
    if as_json:
        print(json_text(result), end="")
    else:
        more = "the linear relaxation's optimum" if result.converged else "more time may raise it"
        print(f"No roster costs less than {result.lower_bound} ({result.relaxation:.1f}; {more}).")
