"""`inrc2 plan` on a workbook or a benchmark's file."""

from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import NamedTuple

from typer import Exit

from inrc2._support.files import json_text
from inrc2.api.files import read_source
from inrc2.api.guards import with_feasible_roster
from inrc2.api.saving import Outputs
from inrc2.api.views import result_view
from inrc2.cli import messages, planning_options
from inrc2.cli.progress import cost_bar
from inrc2.cli.ward_json import change_fields, roster_fields
from inrc2.cli.ward_output import tell, time_notes, timed
from inrc2.errors import InputError, warn
from inrc2.planner.alternatives import alternatives_of, strengths
from inrc2.planner.model import WardModel
from inrc2.planner.planning import plan_ward
from inrc2.planner.repair import day_of
from inrc2.planner.replanning import WhatMayChange, plan_again
from inrc2.planner.results import WardResult
from inrc2.planner.running import Options
from inrc2.planner.sources.benchmarks import is_benchmark
from inrc2.planner.words import counted
from inrc2.report.text import change_lines, evaluation_lines
from inrc2.report.view import View
from inrc2.workbook.memory import Memory
from inrc2.workbook.reading import cells
from inrc2.workbook.reading.ward_file import WardFile, read_workbook


class Again(NamedTuple):
    """The flags that limit what may change in a workbook's roster."""

    keep: bool
    first: date | None
    only: list[str] | None


def plan_file(
    path: Path, outs: list[Path], start: date | None, chosen: Options, again: Again, as_json: bool
) -> None:
    planning_options.check_reports(path, outs)
    outputs = Outputs(outs, path)
    ward, source = _read(path, outs, start, with_roster=any(again))
    with cost_bar() as show:
        options = timed(replace(chosen, on_progress=show), ward.days * len(ward.people))
        if source and any(again):
            result = plan_again(ward, source.require_roster(), _scope(ward, again), options)
        else:
            result = plan_ward(ward, options)
    view = result_view(result, source.memory if source else Memory())
    why_not_saved = _save_plan(outputs, view, source, result.interrupted)
    if as_json:
        fields = _result_fields(view, result)
        if any(again):
            fields["changes"] = [change_fields(view, change) for change in result.changes]
        print(json_text(fields), end="")
        if why_not_saved:
            warn(why_not_saved)
    elif why_not_saved:
        print(*evaluation_lines(view), why_not_saved, sep="\n")
    else:
        notes = time_notes(chosen, result)
        if any(again):
            notes += ["", *change_lines(view, ())] if again.keep else [_share_changed(ward, result)]
        else:
            notes[:0] = messages.bound_notes(
                view.evaluation.total, result.lower_bound, chosen.bound
            )
        tell(view, outs, notes)
    if not view.evaluation.feasible:
        raise Exit(1)


def plan_several(
    path: Path, outs: list[Path], start: date | None, chosen: Options, count: int, as_json: bool
) -> None:
    """The first goes to each --out, and the others to the same names with their number."""
    numbered = [outs] + [
        [out.with_stem(f"{out.stem}-{number}") for out in outs] for number in range(2, count + 1)
    ]
    planning_options.check_reports(path, [out for paths in numbered for out in paths])
    outputs = [Outputs(paths, path if paths is outs else None) for paths in numbered]
    ward, source = _read(path, outs, start, with_roster=False)
    # Each roster goes into a copy of its own, of the workbook as it is now.
    sources = [source, *(source and read_source(path)[1] for _ in numbered[1:])]
    with cost_bar() as show:
        options = timed(replace(chosen, on_progress=show), ward.days * len(ward.people))
        results = alternatives_of(ward, count, options)
    scores = [result.score for result in results]
    all_fields = []
    for place, (result, own_source) in enumerate(zip(results, sources, strict=False)):
        view = result_view(result, own_source.memory if own_source else Memory())
        why_not_saved = _save_plan(outputs[place], view, own_source, result.interrupted)
        best_at = strengths(scores, place)
        if why_not_saved:
            warn(why_not_saved)
        if as_json:
            all_fields.append(_result_fields(view, result) | {"best_at": best_at})
            continue
        print(f"Roster {place + 1} of {len(results)}")
        notes = [f"It does best on: {', '.join(best_at)}."] if best_at else []
        tell(view, [] if why_not_saved else numbered[place], notes)
        print()
    if as_json:
        print(json_text(all_fields[0] | {"alternatives": all_fields}), end="")
    elif len(results) < count:
        print(f"Only {counted(len(results), 'roster')} came out really different.")
    if not scores[0].feasible:
        raise Exit(1)


def _read(
    path: Path, outs: list[Path], start: date | None, with_roster: bool
) -> tuple[WardModel, WardFile | None]:
    if with_roster and is_benchmark(path):
        raise InputError("holds no roster, which --keep, --from and --only need", path)
    source = read_workbook(path) if with_roster else None
    ward, source = (source.ward, source) if source else read_source(path)
    ward = planning_options.with_first_monday(ward, start)
    planning_options.check_dates(outs, ward.first_day)
    return ward, source


def _scope(ward: WardModel, again: Again) -> WhatMayChange:
    names = again.only and [cells.one_of(name, ward.people, "name") for name in again.only]
    return WhatMayChange(again.keep, day_of(ward, again.first) if again.first else 0, names or None)


def _share_changed(ward: WardModel, result: WardResult) -> str:
    return f"{len(result.changes)} of {ward.days * len(ward.people)} cells have changed."


def _result_fields(view: View, result: WardResult) -> dict[str, object]:
    return roster_fields(view) | {
        "lower_bound": result.lower_bound,
        "repeatable": result.repeatable,
        "interrupted": result.interrupted,
    }


def _save_plan(
    outputs: Outputs, view: View, source: WardFile | None, interrupted: bool
) -> str | None:
    """An infeasible roster replaces none that is, or may be, better. Returns why not, if so."""
    existing = [path for path in outputs.paths if path.exists()]
    if existing and not view.evaluation.feasible:
        ended = "was interrupted" if interrupted else "ended"
        failure = f"The search {ended} before it found a roster that keeps the binding rules."
        read_from = [Path(source.book.path)] if source and source.book.path else []
        if holder := with_feasible_roster([*existing, *read_from], view.ward):
            return f"{failure} {holder} has one that does, so nothing is written."
        if interrupted:
            other = outputs.save_roster_aside(view, source)
            saved = f" The best roster so far is saved as {other}" if other else ""
            return f"{failure} Nothing is replaced.{saved}"
    outputs.save_roster(view, source)
    return None
