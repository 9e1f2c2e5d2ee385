"""Plots of one method or of several, as SVG or PDF."""

import io
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import cycle
from pathlib import Path
from textwrap import wrap
from typing import Any

import numpy as np

from inrc2._support import late
from inrc2._support.files import write_whole
from inrc2.errors import InputError, quoted, suggestion, warn
from inrc2.experiments.comparing.methods import Design, Method
from inrc2.official.scoring.rules import SOFT_RULES
from inrc2.report.paper import series

_STYLE = {
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "markers.fillstyle": "none",  # Equal costs must not hide each other.
    "text.parse_math": False,  # A dollar in a method's name is a dollar.
    "text.usetex": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "inrc2",  # The same results give the same bytes.
    "pdf.fonttype": 42,  # Publishers refuse Type 3 fonts.
}
# Okabe and Ito's palette, which colour-blind readers can tell apart. Markers serve in print.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
_MARKERS = "osD^vP"
_DASHES = ("solid", "dashed", "dotted", "dashdot")
_WIDTH, _HEIGHT = 6.0, 2.6  # Of a plot, in inches.


@dataclass(frozen=True)
class _Look:
    """How one of the user's methods is drawn."""

    method: Method
    colour: str
    marker: str
    dashes: str


def _looks(design: Design) -> list[_Look]:
    own = [method for method in design.methods if not method.published]
    return list(map(_Look, own, cycle(_COLOURS), cycle(_MARKERS), cycle(_DASHES)))


def _draw_gap(axes: Any, design: Design) -> list[Method]:
    """Each function of this kind returns the user's methods that it could draw."""
    title, reference = series.reference_costs(design)
    rows = range(len(design.instances))

    def gaps(method: Method) -> list[float]:
        means = {name: method.mean(name) for name in design.instances}
        return [np.nan if m is None else 100 * (m / reference[i] - 1) for i, m in means.items()]

    looks = _looks(design)
    for look in looks:
        axes.plot(gaps(look.method), rows, look.marker, color=look.colour, label=look.method.name)
    # The worst teams lie so far out that they would squeeze all else together.
    own_left, own_right = axes.get_xlim()
    left, right = min(own_left, -1), max(own_right, 1)
    if published := [gaps(method) for method in design.methods if method.published]:
        right = max(right, 25)
        label = "published, as far as the edge"
        grey = {"color": "0.7", "fillstyle": "full", "zorder": 1, "label": label}
        axes.plot(np.ravel(published), [*rows] * len(published), ".", **grey)
    axes.axvline(0, color="0.4", linewidth=0.8, zorder=0)
    labels = [name + _bad_runs_mark(design, name) for name in design.instances]
    axes.set_yticks(rows, labels, fontsize=7)
    axes.set(xlim=(left, right), ylim=(len(rows) - 0.5, -0.5), xlabel=f"Gap to {title} (%)")
    axes.grid(axis="y", color="0.92")
    axes.set_axisbelow(True)
    return [look.method for look in looks]


def _bad_runs_mark(design: Design, instance: str) -> str:
    return " (bad runs)" if any(method.trouble(instance) for method in design.methods) else ""


def _draw_week(axes: Any, design: Design) -> list[Method]:
    drawn = []
    for look in _looks(design):
        by_length = series.cost_by_week(look.method, series.sound_instances(design))
        for dashes, (weeks, costs) in zip(cycle(_DASHES), by_length.items(), strict=False):
            label = look.method.name + (f", {weeks} weeks" if len(by_length) > 1 else "")
            style = {"color": look.colour, "marker": look.marker, "linestyle": dashes}
            axes.plot(range(1, weeks + 1), costs, label=label, **style)
        if by_length:
            drawn.append(look.method)
    axes.locator_params(axis="x", integer=True)
    axes.set(xlabel="Week", ylabel="Mean cost of S1 to S5", ylim=(0, None))
    return drawn


def _draw_constraint(axes: Any, design: Design) -> list[Method]:
    instances = series.sound_instances(design)
    costs = [(look, series.cost_by_constraint(look.method, instances)) for look in _looks(design)]
    known = [(look, means) for look, means in costs if means]
    places = np.arange(len(SOFT_RULES))
    for index, (look, means) in enumerate(known):
        width = 0.8 / len(known)
        centres = places - 0.4 + (index + 0.5) * width
        axes.bar(centres, means, width, color=look.colour, label=look.method.name)
    labels = ["\n".join([rule, *wrap(name.lower(), 12)]) for rule, name in SOFT_RULES.items()]
    axes.set_xticks(places, labels, fontsize=7)
    axes.set(ylabel="Mean cost")
    return [look.method for look, _ in known]


def _draw_convergence(axes: Any, design: Design) -> list[Method]:
    drawn = []
    for look in _looks(design):
        if curve := series.convergence(look.method, series.sound_instances(design)):
            work, excess = curve
            style = {"color": look.colour, "linestyle": look.dashes, "label": look.method.name}
            axes.plot(100 * work, excess, **style)
            drawn.append(look.method)
    axes.set_yscale("symlog", linthresh=1)
    axes.yaxis.set_major_formatter("{x:,.0f}")
    axes.set(xlabel="Work since the first roster (% of the limit)", xlim=(0, None))
    axes.set(ylabel="Mean objective\nabove the final one", ylim=(0, None))
    return drawn


_PLOTS: dict[str, Callable[[Any, Design], list[Method]]] = {
    "gap": _draw_gap,
    "week": _draw_week,
    "constraint": _draw_constraint,
    "convergence": _draw_convergence,
}
_NEEDS = {
    "week": "the folders of its runs",
    "constraint": "its costs by constraint",
    "convergence": "the logs of our search",
}


def check_plots(names: Sequence[str]) -> None:
    for name in names:
        if name not in _PLOTS:
            raise InputError(f"unknown plot {quoted(name)}{suggestion(name, _PLOTS)}")


def write_plots(design: Design, path: Path, names: Sequence[str] = ()) -> None:
    """One below the other. Without names, it takes all for which there are data."""
    check_plots(names)
    chosen = list(dict.fromkeys(names or _PLOTS))
    with late.matplotlib.rc_context(_STYLE):
        figure, drawn = _figure(design, chosen)
        if empty := [name for name in chosen if not drawn[name]]:
            if names:
                cause = f"the plot {empty[0]!r} needs a result with {_NEEDS[empty[0]]}"
                raise InputError(f"{cause}, on an instance without a bad run", path)
            figure, drawn = _figure(design, [name for name in chosen if drawn[name]])
        _warn_of_missing(design, drawn, path)
        form = path.suffix.lower()[1:]
        buffer = io.BytesIO()
        without_date = {"Date" if form == "svg" else "CreationDate": None}
        figure.savefig(buffer, format=form, metadata=without_date)
    write_whole(path, buffer.getvalue())


def _figure(design: Design, names: list[str]) -> tuple[Any, dict[str, list[Method]]]:
    """Also returns the methods that each plot shows."""
    heights = [1 + 0.16 * len(design.instances) if name == "gap" else _HEIGHT for name in names]
    figure = late.matplotlib_figure.Figure((_WIDTH, sum(heights)), layout="constrained")
    panels = figure.subfigures(len(names), squeeze=False, height_ratios=heights)[:, 0]
    drawn = {}
    for name, panel in zip(names, panels, strict=True):
        axes = panel.subplots()
        drawn[name] = _PLOTS[name](axes, design)
        # Left to itself, matplotlib would drop a name that begins with an underscore.
        handles = [*(line for line in axes.lines if _is_named(line)), *axes.containers]
        labels = [handle.get_label() for handle in handles]
        if handles:
            place = {"loc": "lower left", "bbox_to_anchor": (0, 1), "borderaxespad": 0}
            axes.legend(handles, labels, ncols=3, frameon=False, fontsize=8, **place)
    if design.methods[0].foresight:
        figure.suptitle("With all weeks known", fontsize=9)
    return figure, drawn


def _is_named(line: Any) -> bool:
    return not line.get_label().startswith("_child")


def _warn_of_missing(design: Design, drawn: dict[str, list[Method]], path: Path) -> None:
    for name, methods in drawn.items():
        for look in _looks(design):
            if look.method not in methods:
                warn(f"the plot {name!r} lacks {look.method.name}: it needs {_NEEDS[name]}", path)
    bad = len(design.instances) - len(series.sound_instances(design))
    if bad and set(drawn) != {"gap"}:
        warn(f"the means leave out each instance with a bad run: {bad} in all", path)
