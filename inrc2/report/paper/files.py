"""A path's extension picks the table or the plots."""

from collections.abc import Sequence
from pathlib import Path

from inrc2._support.files import write_whole
from inrc2.errors import InputError
from inrc2.experiments.comparing.methods import common_design
from inrc2.experiments.comparing.multiple import MultipleComparison
from inrc2.experiments.comparing.sources import is_run, read_method
from inrc2.experiments.results import Result, read_results
from inrc2.experiments.runs import RunFolder
from inrc2.experiments.summary import Summary
from inrc2.report.paper.plots import write_plots
from inrc2.report.paper.tables import comparison_tables, summary_tables


def is_plot(path: Path) -> bool:
    return path.suffix.lower() in (".svg", ".pdf")


def is_for_paper(path: Path) -> bool:
    return is_plot(path) or path.suffix.lower() == ".tex"


def write_comparison(result: MultipleComparison, path: Path, plots: Sequence[str] = ()) -> None:
    if is_plot(path):
        write_plots(result.design, path, plots)
    else:
        write_whole(path, comparison_tables(result))


def write_for_paper(folder: Path, path: Path, plots: Sequence[str] = ()) -> None:
    """Of an experiment's or a run's folder."""
    if not (is_run(folder) or (folder / "results.csv").exists()):
        cause = ".tex, .svg and .pdf are made from a folder of simulate, plan, bench or sweep"
        raise InputError(cause, folder)
    if is_plot(path):
        write_plots(common_design([read_method(folder.resolve().name, folder)]), path, plots)
        return
    results = [Result.of(RunFolder.open(folder)[1])] if is_run(folder) else read_results(folder)
    write_whole(path, summary_tables(Summary(results)))
