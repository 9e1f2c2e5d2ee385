"""`inrc2 compare`."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from inrc2._support.files import json_text
from inrc2._support.tables import text_table
from inrc2.cli import options
from inrc2.cli.argv import unused
from inrc2.errors import InputError, quoted
from inrc2.experiments.comparing import tables
from inrc2.experiments.comparing.methods import Method, common_design
from inrc2.experiments.comparing.multiple import MultipleComparison, compare_many
from inrc2.experiments.comparing.pairwise import FEWEST_FOR_WILCOXON, Comparison, compare_pair
from inrc2.experiments.comparing.sources import published_methods, read_method
from inrc2.report.paper.files import is_for_paper, is_plot, write_comparison


def compare(
    results: Annotated[
        list[str],
        Argument(metavar="RESULTS...", help="Result folders or CSV files. NAME=PATH names one."),
    ],
    teams: Annotated[
        list[str] | None,
        Option("--teams", help="Add a published team by its name, or 'all'. Repeatable."),
    ] = None,
    outs: Annotated[
        list[Path] | None,
        Option("--out", help="Tables as .tex, or plots as .svg or .pdf. Repeatable."),
    ] = None,
    plots: options.Plots = None,
    as_json: options.Json = False,
) -> None:
    """Say whether results really differ from the first one, and rank them."""
    outs = outs or []
    for out in outs:
        if not is_for_paper(out):
            raise InputError("must end in .tex, .svg or .pdf", out)
    options.check_outputs([], list(outs))
    if not any(map(is_plot, outs)):
        unused("without an .svg or .pdf as --out", "--plot")
    design = common_design(_methods(results, teams or []))
    for out in outs:
        write_comparison(compare_many(design), out, plots or ())
    if len(design.methods) == 2 and not teams:
        pair = compare_pair(design, *design.methods)
        if as_json:
            print(json_text(asdict(pair) | {"verdict": pair.verdict}), end="")
        else:
            print_comparison(pair)
    elif as_json:
        print(json_text(_fields(compare_many(design))), end="")
    else:
        _print_many(compare_many(design))
    if outs and not as_json:
        print(f"Wrote {', '.join(map(str, outs))}")


def _methods(results: list[str], teams: list[str]) -> list[Method]:
    if len(results) < 2 and not teams:
        raise InputError("give at least two results, or add --teams all")
    sources = [_name_and_path(word) for word in results]
    names = [name for name, _ in sources]
    methods: list[Method] = []
    for position, (name, path) in enumerate(sources, 1):
        methods.append(read_method(f"{name} ({position})" if names.count(name) > 1 else name, path))
    methods += published_methods(teams, methods[0].runs)
    names = [method.name for method in methods]
    if repeated := [name for name in names if names.count(name) > 1]:
        raise InputError(f"two methods are called {quoted(repeated[0])}; rename one as NAME=PATH")
    return methods


def _name_and_path(word: str) -> tuple[str, Path]:
    name, _, path = word.partition("=")
    if name and path and not Path(word).exists():
        return name, Path(path)
    full = Path(word).resolve()
    if full.name == "results.csv":
        full = full.parent
    return full.name if full.is_dir() else full.stem, Path(word)


def print_comparison(result: Comparison) -> None:
    rows = [[name, f"{x:.1f}", f"{y:.1f}", f"{gap:+.2f}"] for name, x, y, gap in result.pairs]
    sides = [
        f"{side}, all weeks known" if knew else side
        for side, knew in zip("AB", result.foresight, strict=True)
    ]
    print(text_table([["instance", *sides, "gap %"], *rows]), *result.troubles, "", sep="\n")
    for line in tables.omissions(result.unpaired, result.other_content):
        print(line)
    if result.p_value is not None:
        counts = f"B wins {result.wins}, ties {result.ties} and loses {result.losses}."
        test = f"Wilcoxon's signed-rank test has p {tables.p_text(result.p_value)}"
        if result.wins + result.losses < FEWEST_FOR_WILCOXON:
            test += f", but can show nothing with fewer than {FEWEST_FOR_WILCOXON} unequal pairs"
        print(f"{counts} {test}.")
    if result.gap is not None:
        interval = (
            " (95% interval {:+.2f}% to {:+.2f}%)".format(*result.interval)
            if result.interval
            else ""
        )
        print(f"B against A, over the instances in the table: {result.gap:+.2f}%{interval}")
    print(result.verdict)


def _print_many(result: MultipleComparison) -> None:
    design = result.design
    verdicts = ["verdict", *(standing.verdict for standing in result.standings)]
    standings = [
        [*row, verdict]
        for row, verdict in zip(tables.standings_table(result), verdicts, strict=True)
    ]
    print(text_table(tables.cost_table(design)), text_table(standings), "", sep="\n\n", end="")
    omissions = tables.omissions(design.unpaired, design.other_content)
    print(*omissions, *tables.explanation(result), result.verdict, sep="\n")


def _fields(result: MultipleComparison) -> dict[str, object]:
    design = result.design
    methods = []
    for method, standing in zip(design.methods, result.standings, strict=True):
        fields = {
            "name": method.name,
            "costs": {instance: method.mean(instance) for instance in design.instances},
            "mean_cost": standing.mean_cost,
            "mean_rank": standing.mean_rank,
        }
        if pair := standing.against_first:
            fields |= {
                "gap": None if pair.troubles else pair.gap,
                "wins": pair.wins,
                "ties": pair.ties,
                "losses": pair.losses,
                "p_value": pair.p_value,
                "holm_p_value": standing.holm_p_value,
                "verdict": standing.verdict,
            }
        methods.append(fields)
    return {
        "methods": methods,
        "friedman_p_value": result.friedman_p_value,
        "foresight": design.methods[0].foresight,
        "time_limits_differ": design.time_limits is not None,
        "unpaired": design.unpaired,
        "other_content": design.other_content,
        "verdict": result.verdict,
    }
