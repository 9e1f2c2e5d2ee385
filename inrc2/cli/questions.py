"""`inrc2 why` and `inrc2 swap`."""

from typing import Annotated

from typer import Option

from inrc2._support.files import json_text
from inrc2.api.questions import swap as list_swaps
from inrc2.api.questions import why as answer_why
from inrc2.api.saving import Outputs
from inrc2.api.views import result_view
from inrc2.cli import options, planning_options
from inrc2.cli.planner import Planned
from inrc2.cli.ward_json import change_fields, violation_fields
from inrc2.errors import InputError
from inrc2.planner.questions.swaps import Swap
from inrc2.planner.questions.why import Answer
from inrc2.planner.results import WardResult, public_ward
from inrc2.planner.scorer import evaluate
from inrc2.report.answers import answer_lines, swap_lines
from inrc2.report.view import View
from inrc2.workbook.reading import cells
from inrc2.workbook.reading.ward_file import WardFile, read_workbook

Who = Annotated[str, Option("--who", help="The person's name.")]
On = Annotated[str, Option("--on", help="The day, such as 2027-07-13.")]


def why(
    path: Planned,
    who: Who,
    on: On,
    want: Annotated[
        str | None,
        Option("--want", help="Off, a shift, or Not and a shift. Default: their wish, or Off."),
    ] = None,
    first: Annotated[
        str | None, Option("--from", help="The first day that may change. Default: any.")
    ] = None,
    outs: options.Outs = None,
    timeout: options.TotalTimeout = None,
    seed: options.Seed = 1,
    as_json: options.Json = False,
) -> None:
    """Say what it would take to give a person what they want on a day."""
    stop = options.stop_on_signals()
    options.check_time_options(timeout, None)
    planning_options.check_reports(path, outs or [])
    outputs = Outputs(outs or [], path)
    source = read_workbook(path)
    ward, view = source.ward, _view_of(source)
    name = cells.one_of(who, ward.people, "name")
    answer = answer_why(
        *(public_ward(ward), view.roster, name, planning_options.day("--on", on), want),
        first=planning_options.day("--from", first),
        timeout=timeout,
        seed=seed,
        stop=stop,
    )
    if outs and answer.feasible:
        score = evaluate(ward, answer.roster)
        result = WardResult(public_ward(ward), answer.roster, score, answer.changes)
        outputs.save_roster(result_view(result, source.memory), source)
    if as_json:
        print(
            json_text({"wish": answer.wish, "proved": answer.proved} | _fields(view, answer)),
            end="",
        )
        return
    print(*answer_lines(view, answer), sep="\n")
    if outs and answer.feasible:
        print(f"Wrote {', '.join(map(str, outs))}")
    elif outs:
        print("Nothing is written.")
    elif answer.feasible and answer.changes:
        print("To accept it, run this again with --out.")


def swap(
    path: Planned,
    who: Who,
    on: On,
    other: Annotated[
        str | None, Option("--with", help="List only the swaps with this person, but all of them.")
    ] = None,
    other_day: Annotated[
        str | None, Option("--for", help="With --with: the day of the shift that they give back.")
    ] = None,
    as_json: options.Json = False,
) -> None:
    """List who could take a person's shift or trade for it, and what stops the others."""
    if other_day and not other:
        raise InputError("--for is the other person's day, and needs --with")
    source = read_workbook(path)
    ward, view = source.ward, _view_of(source)
    swaps = list_swaps(
        public_ward(ward),
        view.roster,
        name := cells.one_of(who, ward.people, "name"),
        planning_options.day("--on", on),
        other and cells.one_of(other, ward.people, "name"),
        planning_options.day("--for", other_day),
    )
    if as_json:
        listed = [{"who": each.who} | _fields(view, each) for each in swaps]
        print(json_text({"options": listed}), end="")
    else:
        print(*swap_lines(view, name, swaps), sep="\n")


def _view_of(source: WardFile) -> View:
    roster = source.require_roster()
    return View(source.ward.name, source.ward, roster, evaluate(source.ward, roster))


def _fields(view: View, outcome: Answer | Swap) -> dict[str, object]:
    return {
        "feasible": outcome.feasible,
        "cost_change": outcome.cost_change,
        "changes": [change_fields(view, change) for change in outcome.changes],
        "blocked_by": outcome.blocked_by,
        "violations": [violation_fields(view, violation) for violation in outcome.breaches],
    }
