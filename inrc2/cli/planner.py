"""The planner's commands on a workbook: `new`, `rules`, `repair` and `next`, and their half of
`validate`."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from inrc2._support.files import check_writable, json_text
from inrc2._support.snapshots import Snapshot
from inrc2.api.files import read_planned, read_source
from inrc2.api.saving import Outputs
from inrc2.api.views import result_view, ward_view
from inrc2.cli import messages, options, planning_options
from inrc2.cli.ward_json import change_fields, roster_fields
from inrc2.cli.ward_output import tell, time_notes, timed
from inrc2.errors import InputError
from inrc2.planner.following import coming_month
from inrc2.planner.model import SICK
from inrc2.planner.repair import RepairRequest, day_of, mend, still_open
from inrc2.planner.results import model_of
from inrc2.planner.running import Options
from inrc2.planner.statements import statements_of
from inrc2.report.rule_list import rule_lines
from inrc2.report.text import change_lines, evaluation_lines
from inrc2.workbook.memory import Memory
from inrc2.workbook.reading import cells
from inrc2.workbook.reading.ward_file import read_workbook
from inrc2.workbook.writing.absences import record_absence
from inrc2.workbook.writing.example import example_workbook
from inrc2.workbook.writing.next_period import move_on
from inrc2.workbook.writing.template import new_workbook

Planned = Annotated[Path, Argument(help="A workbook with a Roster sheet.")]


def new(
    path: Annotated[Path, Argument(help="The workbook to make, such as ward.xlsx.")],
    example: Annotated[bool, Option("--example", help="Fill it with an example ward.")] = False,
) -> None:
    """Make a planner's workbook, with notes and drop-down lists."""
    check_workbook_name(path, ".xlsx")
    target = Snapshot.of(path)
    if path.exists():
        raise InputError("exists already, and is left as it is; choose another name", path)
    target.replace(example_workbook() if example else new_workbook(path.stem, *coming_month()))
    step = "" if example else "Fill in its sheets Period, Shifts, Staff and Demand. "
    next_command = messages.command("plan", path, "--out", "planned.xlsx")
    print(f"Wrote {path}. {step}Then run:\n  {next_command}")


def validate_file(path: Path, solution: Path | None, as_json: bool) -> None:
    ward, roster = read_planned(path, solution)
    view = ward_view(model_of(ward), roster, Memory())
    print(
        json_text(roster_fields(view)).rstrip()
        if as_json
        else "\n".join(evaluation_lines(view, everything=True))
    )
    if not view.evaluation.feasible:
        raise Exit(1)


def repair(
    path: Planned,
    absent: Annotated[list[str] | None, Option("--absent", help="Who is sick. Repeatable.")] = None,
    first: Annotated[
        str | None, Option("--from", help="The first day that may change, such as 2027-07-13.")
    ] = None,
    last: Annotated[
        str | None, Option("--to", help="The absence's last day. Default: --from.")
    ] = None,
    improve: Annotated[
        bool,
        Option("--improve", help="Also weigh the soft rules: for a hire, a leaver or late leave."),
    ] = False,
    outs: options.Outs = None,
    timeout: options.TotalTimeout = None,
    seed: options.Seed = 1,
    as_json: options.Json = False,
) -> None:
    """Cover sickness, or mend edits by hand, with as few changes as can be."""
    stop = options.stop_on_signals()
    outs = outs or []
    options.check_time_options(timeout, None)
    planning_options.check_reports(path, outs)
    if absent and not first:
        raise InputError("--absent needs --from, the first day of the absence")
    if improve and not first:
        raise InputError("--improve needs --from, the first day that may change")
    if last and not absent:
        raise InputError("--to is the last day of an absence, and needs --absent")
    start, end = planning_options.day("--from", first), planning_options.day("--to", last)
    outputs = Outputs(outs, path)
    source = read_workbook(path)
    ward = source.ward
    roster = source.require_roster()
    names = list(dict.fromkeys(cells.one_of(name, ward.people, "name") for name in absent or ()))
    chosen = Options(timeout, seed, 1, planning_options.plan_parameters(None).work_rate, stop)
    request = RepairRequest(names, start, end, improve, source.memory.edits(roster))
    result = mend(ward, roster, request, timed(chosen, ward.days * len(roster)))
    for name in names:
        assert start
        record_absence(source, name, start, end or start, SICK)
    view = result_view(result, source.memory)
    outputs.save_roster(view, source)
    broken = still_open(result.score, day_of(ward, start) if start else 0)
    if as_json:
        changes = [change_fields(view, change) for change in result.changes]
        print(json_text(roster_fields(view) | {"changes": changes}), end="")
    else:
        notes = time_notes(chosen, result)
        if not broken and not result.score.feasible:
            notes.append("What is broken lies in the past, which a repair leaves alone.")
        tell(view, outs, [*notes, "", *change_lines(view, names)], grid=False)
    if broken:
        raise Exit(1)


def next_period(
    path: Planned, out: Annotated[Path, Option("--out", help="The next period's workbook.")]
) -> None:
    """Make the following period's workbook, with the past and the balances carried over."""
    check_workbook_name(out, ".xlsx", ".xlsm")
    check_writable(out)
    outputs = Outputs([out], path)
    source = read_workbook(path)
    first, last = move_on(source)
    outputs.save_workbook(source)
    print(f"Wrote {out}, for {first} to {last}.")
    print("Fixed holds the last days worked, and Staff the balances.")
    limited = any(rule.name in ("Max hours", "Max shifts") for rule in source.ward.rules)
    if limited and (days := (last - first).days + 1) != source.ward.days:
        print(f"It has {days} days, not {source.ward.days}: check the limits on hours and shifts.")
    print(f"Add its leave and wishes. Then run:\n  {messages.command('plan', out, '--out', out)}")


def rules(
    path: Annotated[Path, Argument(help="A workbook, or a benchmark's instance.")],
    as_json: options.Json = False,
) -> None:
    """Say each rule back in a sentence, with the people and dates that it applies to."""
    ward, _ = read_source(path)
    statements = statements_of(ward)
    if as_json:
        print(json_text({"rules": list(map(asdict, statements))}), end="")
    else:
        print(*rule_lines(ward, statements), sep="\n")


def check_workbook_name(path: Path, *endings: str) -> None:
    if path.suffix.lower() not in endings:
        raise InputError(f"a workbook's name must end in {' or '.join(endings)}", path)
