"""The self-contained HTML pages. Charts are SVG, drawn by the templates."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from inrc2 import __version__
from inrc2._support import late
from inrc2.experiments.experiment import read_experiment
from inrc2.experiments.results import read_results
from inrc2.experiments.setup import Setup
from inrc2.experiments.summary import US, Summary
from inrc2.official.scoring.rules import COVER_WEIGHT, SOFT_RULES
from inrc2.planner.words import hours
from inrc2.report.burden import burdens
from inrc2.report.view import View, shift_times

_SCARCE = COVER_WEIGHT - 2  # At this price, leaving a place empty is about as good as filling it.


@dataclass(frozen=True)
class Axis:
    """Maps values to pixels. Values beyond an end stay at that end."""

    low: float
    high: float
    start: float
    stop: float

    def __call__(self, value: float) -> float:
        share = (min(max(value, self.low), self.high) - self.low) / (self.high - self.low)
        return round(self.start + share * (self.stop - self.start), 1)

    @property
    def ticks(self) -> list[float]:
        rough = (self.high - self.low) / 12
        unit = 10 ** math.floor(math.log10(rough))
        step = unit * next(size for size in (1, 2, 5, 10) if size * unit >= rough)
        return [step * i for i in range(math.ceil(self.low / step), int(self.high // step) + 1)]


def _render(template: str, **values: Any) -> str:
    environment = late.jinja2.Environment(
        loader=late.jinja2.PackageLoader("inrc2.report"),
        autoescape=True,
        undefined=late.jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template(template).render(version=__version__, **values)


def roster_page(view: View) -> str:
    if view.for_staff:
        return _render("staff.html", view=view, times=shift_times)
    curves = {title: _curve(trace) for title, trace in view.research.curves.items()}
    return _render(
        "roster.html",
        view=view,
        burdens=burdens(view),
        curves=curves,
        scarce=_SCARCE,
        times=shift_times,
        hours=hours,
    )


def _curve(trace: list[tuple[float, float]]) -> dict[str, Any]:
    """The objective above its final value. The first, greedy roster is left off the scale."""
    excess = [(share, cost - trace[-1][1]) for share, cost in trace]
    later = sorted(above for _, above in excess[min(2, len(excess) - 1) :])
    top = max(10 * math.ceil(later[-1] / 10), 10)
    x, y = Axis(0, 1, 36, 226), Axis(0, top, 92, 10)
    path = f"M{x(excess[0][0])} {y(excess[0][1])}"
    path += "".join(f"H{x(share)}V{y(above)}" for share, above in excess[1:]) + f"H{x(1)}"
    return {"path": path, "top": top, "best_at": excess[-1][0]}


def experiment_page(folder: Path) -> str:
    record = read_experiment(folder)
    summary = Summary(read_results(folder))
    known = [instance.published for instance in summary.late if instance.published]
    gaps = [instance.gap for instance in summary.late if instance.gap is not None]
    lowest = min([p.gap(p.foresight_bound) for p in known] + gaps, default=0)
    highest = max([p.gap(p.thesis) for p in known] + gaps, default=0)
    spreads = [
        100 * abs(cost / instance.mean - 1)
        for instance in summary.instances
        if instance.mean
        for cost in instance.costs
    ]
    spread = math.ceil(max(spreads, default=0) + 0.1)
    return _render(
        "experiment.html",
        title=folder.resolve().name,
        summary=summary,
        setup=Setup(**record["setup"]),
        machine=record["machine"],
        gap_axis=Axis(lowest - 3, highest + 5, 230, 1010),
        spread_axis=Axis(-spread, spread, 230, 1010),
        rules=SOFT_RULES,
        us=US,
    )
