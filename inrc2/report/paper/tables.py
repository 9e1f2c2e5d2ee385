"""LaTeX files, to be included with \\input."""

from inrc2 import __version__
from inrc2._support.latex import latex_table
from inrc2.experiments.comparing import tables
from inrc2.experiments.comparing.multiple import MultipleComparison
from inrc2.experiments.summary import Summary
from inrc2.official.scoring.rules import SOFT_RULES

_HEAD = f"% Written by inrc2 {__version__}. It needs \\usepackage{{booktabs}}.\n\n"


def comparison_tables(result: MultipleComparison) -> str:
    design = result.design
    notes = tables.explanation(result)
    if design.time_limits:
        notes.append(f"Note that {design.time_limits}.")
    if left_out := len(design.unpaired) + len(design.other_content):
        notes.append(f"Results that not all methods share are left out: {left_out}.")
    known = ", with all weeks known" if design.methods[0].foresight else ""
    return (
        _HEAD
        + latex_table(tables.standings_table(result), " ".join(notes))
        + latex_table(tables.cost_table(design), f"The mean cost on each instance{known}.")
    )


def summary_tables(summary: Summary) -> str:
    """The table of `bench` is too wide for a page, so the costs by constraint stand apart."""
    columns = {title: cells for title, *cells in zip(*summary.bench_table(), strict=True)}
    filled = [title for title, cells in columns.items() if any(c is not None for c in cells)]

    def rows(titles: list[object]) -> list[list[object]]:
        return [titles, *map(list, zip(*(columns[title] for title in titles), strict=True))]

    known = ", with all weeks known" if summary.foresight else ""
    legend = ", ".join(f"{rule} {name.lower()}" for rule, name in SOFT_RULES.items())
    overall = rows([title for title in filled if title not in SOFT_RULES])
    by_constraint = rows(["instance", *SOFT_RULES])
    return (
        _HEAD
        + latex_table(overall, " ".join(["The mean cost on each instance.", *summary.verdict()]))
        + latex_table(by_constraint, f"The mean cost by constraint{known}: {legend}.")
    )
