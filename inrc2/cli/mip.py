"""`inrc2 export` and `import`: an instance as a MIP, and a solver's solution as rosters."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from inrc2._support.files import make_folder
from inrc2.cli import messages, options, sources
from inrc2.errors import InputError
from inrc2.official.formats import read_instance, write
from inrc2.official.mip.model import build_model
from inrc2.official.mip.solution import read_mip_solution
from inrc2.official.scoring.scorer import score, warn_if_unfinished

Name = Annotated[str | None, Argument(help="Such as n030w4_1_6-2-9-1.")]
Weeks = Annotated[list[Path] | None, Option("--weeks", "--week", help="Week files, in order.")]


def export(
    out: Annotated[Path, Option("--out", help="Ends in .mps or .lp.")],
    name: Name = None,
    data: options.Data = None,
    sce: options.MaybeSce = None,
    his: options.MaybeHis = None,
    weeks: Weeks = None,
) -> None:
    """Write an instance, or one week, as a mixed-integer program with all its weeks known."""
    scenario_file, history_file, week_files = sources.instance_files(name, data, sce, his, weeks)
    options.check_outputs([scenario_file, history_file, *week_files], [out])
    instance = read_instance(scenario_file, history_file, week_files)
    warn_if_unfinished(instance)
    program = build_model(instance)
    program.write(out)
    variables, constraints = program.size
    print(f"Wrote {out}, with {variables:,} variables and {constraints:,} constraints.")


def import_solution(
    solution: Annotated[Path, Option("--solution", help="The MIP solver's solution file.")],
    out_dir: Annotated[Path, Option("--outDir", "--out-dir", help="Folder for the rosters.")],
    name: Name = None,
    data: options.Data = None,
    sce: options.MaybeSce = None,
    his: options.MaybeHis = None,
    weeks: Weeks = None,
) -> None:
    """Turn a MIP solver's solution into the competition's solution files, and score them."""
    if (out_dir / "run.json").exists():
        raise InputError("holds a run, whose solutions would be lost; name another folder", out_dir)
    files = sources.instance_files(name, data, sce, his, weeks)
    instance = read_instance(*files)
    warn_if_unfinished(instance)
    rosters = read_mip_solution(instance, solution)
    make_folder(out_dir)
    targets = {roster: out_dir / f"sol-week{roster.week}{files[0].suffix}" for roster in rosters}
    options.check_outputs([solution], list(targets.values()))
    for roster, target in targets.items():
        write(roster, target)
    result = score(instance, rosters)
    title = name or instance.scenario.name
    print(f"{title}, with all weeks known: {messages.evaluation(result)}")
    print(messages.costs(result))
    print(f"The solutions are in {out_dir}")
    if not result.feasible:
        raise Exit(1)
