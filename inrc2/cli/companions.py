"""`inrc2 models allocation`, `month` and `rooms`."""

import math
from collections.abc import Callable, Collection, Sequence
from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from inrc2._support.files import json_text, write_whole
from inrc2._support.tables import csv_text, text_table
from inrc2._support.xlsx.plain import table_workbook
from inrc2.cli import options
from inrc2.cli.argv import last_of_each, unused
from inrc2.companions import allocation as allocation_model
from inrc2.companions import month as month_model
from inrc2.companions import rooms as rooms_model
from inrc2.companions.common import ImpossibleError, ModelResult
from inrc2.errors import InputError, warn
from inrc2.official.model import checks


class AllocationMethod(StrEnum):
    exact = "exact"
    ga = "ga"
    tabu = "tabu"


class Algorithm(StrEnum):
    exact = "exact"
    anneal = "anneal"


_METHODS = "The proven optimum, or a paper's heuristic."
Example = Annotated[bool, Option("--example", help="Use generated data.")]
Out = Annotated[Path | None, Option("--out", help="Write the plan: .csv or .xlsx.")]


def allocation(
    staff: Annotated[Path | None, Option(help="CSV: name, and perhaps leave, specialty.")] = None,
    posts: Annotated[Path | None, Option(help="CSV: sector, shift, minimum, maximum.")] = None,
    preferences: Annotated[
        Path | None, Option(help="CSV: name, sector, shift, preference.")
    ] = None,
    specialist_bonus: Annotated[float, Option(help="For each specialist in their sector.")] = 0,
    method: Annotated[AllocationMethod, Option(help=_METHODS)] = AllocationMethod.exact,
    seed: options.Seed = 1,
    example: Example = False,
    scenario: Annotated[int, Option(min=1, max=2, help="The example's; 2 has slack.")] = 1,
    out: Out = None,
    as_json: options.Json = False,
) -> None:
    """Give each member of staff a sector and shift for the month."""
    _check_weight(specialist_bonus, "--specialist-bonus")
    if staff and posts and preferences and not example:
        unused("without --example", "--scenario")
        data = allocation_model.read_postings(staff, posts, preferences, specialist_bonus)
    elif example and not (staff or posts or preferences):
        data = allocation_model.example_postings(scenario, specialist_bonus)
    else:
        raise InputError("give either --example, or all of --staff, --posts and --preferences")
    _note_unused_seed(method)
    _finish(
        lambda: allocation_model.allocate(data, method.value, seed),
        out,
        as_json,
        [staff, posts, preferences],
    )


def month(
    instance: Annotated[Path | None, Argument(help="The paper's JSON.")] = None,
    weight: Annotated[
        list[str] | None, Option(help="Such as R3=500. Each is 100 by default.")
    ] = None,
    method: Annotated[Algorithm, Option(help=_METHODS)] = Algorithm.exact,
    seed: options.Seed = 1,
    timeout: Annotated[float, Option(help="Seconds for the proof.")] = 60,
    example: Example = False,
    generate: Annotated[Path | None, Option(help="Write a generated instance, and stop.")] = None,
    nurses: Annotated[int, Option(help="For the generator.")] = 12,
    days: Annotated[int, Option(help="For the generator.")] = 30,
    alpha: Annotated[float, Option(help="Minimum demand is at most alpha × nurses / 3.")] = 0.75,
    out: Out = None,
    as_json: options.Json = False,
) -> None:
    """Roster a month of three shifts a day, under rules R1 to R6."""
    if sum(map(bool, (instance, example, generate))) != 1:
        raise InputError("give one of: an instance file, --example or --generate FILE")
    checks.seconds(timeout, "--timeout")
    weights = dict.fromkeys(month_model.RULES, 100.0)
    weights |= last_of_each("--weight", (_rule_weight(text, weights) for text in weight or []))
    if generate:
        unused("with --generate", "--weight", "--method", "--timeout", "--out", "--json")
        month_model.write_month(month_model.generate_month(nurses, days, alpha, seed), generate)
        print(f"Wrote {generate}")
        return
    if instance:
        unused("with an instance file", "--nurses", "--days", "--alpha")
    _note_unused_seed(method)
    data = (
        month_model.read_month(instance)
        if instance
        else month_model.generate_month(nurses, days, alpha)
    )
    _finish(
        lambda: month_model.roster(data, weights, method.value, seed, timeout),
        out,
        as_json,
        [instance],
    )


def rooms(
    classes: Annotated[
        Path | None, Option(help="CSV: class, students, home_building, day.")
    ] = None,
    rooms: Annotated[Path | None, Option(help="CSV: room, capacity, building.")] = None,
    distances: Annotated[Path | None, Option(help="CSV: building, then one column each.")] = None,
    reserve: Annotated[int, Option(min=0, max=10**6, help="Spare seats, where possible.")] = 0,
    method: Annotated[Algorithm, Option(help=_METHODS)] = Algorithm.exact,
    seed: options.Seed = 1,
    example: Example = False,
    out: Out = None,
    as_json: options.Json = False,
) -> None:
    """Give each class a room, with the least walking."""
    if classes and rooms and distances and not example:
        data = rooms_model.read_campus(classes, rooms, distances)
    elif example and not (classes or rooms or distances):
        data = rooms_model.example_campus()
    else:
        raise InputError("give either --example, or all of --classes, --rooms and --distances")
    _note_unused_seed(method)
    _finish(
        lambda: rooms_model.allocate(data, reserve, method.value, seed),
        out,
        as_json,
        [classes, rooms, distances],
    )


def _note_unused_seed(method: str) -> None:
    if method == "exact":
        unused("by the exact method", "--rand")


def _rule_weight(text: str, rules: Collection[str]) -> tuple[str, float]:
    rule, _, number = text.upper().partition("=")
    if rule not in rules or not number.replace(".", "", 1).isdecimal():
        raise InputError(f"cannot read --weight {text!r}; write R1 to R6 like R3=500")
    _check_weight(float(number), "--weight")
    return rule, float(number)


def _write_plan(out: Path, table: list[Sequence[object]]) -> None:
    if out.suffix.lower() == ".xlsx":
        write_whole(out, table_workbook("Plan", table))
        return
    if out.suffix.lower() not in ("", ".csv", ".txt"):
        warn("is written as CSV, whatever its name says; the other form is .xlsx", out)
    write_whole(out, csv_text(table).encode("utf-8-sig"))


def _check_weight(value: float, flag: str) -> None:
    if not (math.isfinite(value) and 0 <= value <= 10**6):
        raise InputError(f"{flag} is {value}, but must lie between 0 and 1000000")


def _finish(
    solve: Callable[[], ModelResult], out: Path | None, as_json: bool, inputs: list[Path | None]
) -> None:
    options.check_outputs(inputs, [out])
    try:
        outcome = solve()
    except ImpossibleError as error:
        verdict = {"feasible": False, "cause": str(error)}
        print(json_text(verdict).rstrip() if as_json else f"Impossible: {error}.")
        raise Exit(1) from None
    table: list[Sequence[object]] = [outcome.header, *outcome.plan]
    if out:
        _write_plan(out, table)
    if as_json:
        plan = [dict(zip(outcome.header, row, strict=True)) for row in outcome.plan]
        fields = {"feasible": outcome.feasible, **outcome.figures, "notes": outcome.notes}
        print(json_text(fields | {"plan": plan}), end="")
    else:
        shown = "\n".join(outcome.grid) or text_table(table, names=3)
        print(f"Wrote {out}" if out else shown, *outcome.notes, "", sep="\n")
        for key, value in outcome.figures.items():
            if isinstance(value, dict):
                value = ", ".join(f"{part} {count}" for part, count in value.items())
            print(f"{key.replace('_', ' ').capitalize()}: {'none' if value is None else value}")
    if not outcome.feasible:
        raise Exit(1)
