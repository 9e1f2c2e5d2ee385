"""Plans a ward's period."""

from dataclasses import replace
from math import floor

from inrc2.horizon.problem import TOLERANCE
from inrc2.planner.compiling.extra_days import extra_days_for
from inrc2.planner.compiling.part import EngineSettings
from inrc2.planner.compiling.tables import LOOK_AHEAD
from inrc2.planner.evaluation import plain
from inrc2.planner.model import MUST, Grid, WardModel
from inrc2.planner.results import WardResult, public_ward
from inrc2.planner.roles import with_all_skills
from inrc2.planner.rules.cell import Wish
from inrc2.planner.rules.cover import cover_of
from inrc2.planner.rules.window import WindowLimit
from inrc2.planner.running import Options, Running
from inrc2.planner.scorer import check_grid
from inrc2.planner.shortage import explained
from inrc2.planner.ward_roster import Entry, roster_of

# benchmarks/example_ward.py and curtois_qu.py chose these.
WARD_PACE = 0.85  # The work model fits some wards less well than the official instances.
_CELLS_PER_SECOND = 130  # Of the default time. A cell is one person's day.
# Multiples of the typical weight, among which the search finds its own. The first starts.
_SCALES = (1.0, 0.35, 3.0)
_FINE_SCALES = (0.35, 0.12, 1.0, 0.04)
_FAR_APART = 20  # The typical weight over the lightest, from which the fine scales pay.
# Chosen on benchmarks/hospitals.py. A weight far above the lightest is meant as a hard constraint,
# and says nothing of what a shift is worth.
_AS_IF_HARD = 100
_NODES = 100_000
# These two were chosen on the wards of benchmarks/house_rules.py.
_DEAD_END = 10  # In typical weights.
_NODES_WITH_WINDOWS = 8000  # Such a ward gains more from further sweeps than from further lanes.
_TELLING_RULES = ("Extra staff", "Min days in a row", "Wishes")  # Of the scale of a ward's weights.


def default_seconds(ward: WardModel) -> float:
    """Ten for a month of up to 40 people."""
    return float(min(max(round(ward.days * len(ward.people) / _CELLS_PER_SECOND), 10), 600))


def plan_ward(ward: WardModel, options: Options, start: Grid | None = None) -> WardResult:
    running = Running(ward, options, default_seconds(ward), WARD_PACE)
    standing = None
    if start is not None:
        check_grid(ward, start)
        start = with_all_skills(ward, start)
        # Only its kinds of day off must be open to the search, which finds the best skills itself.
        standing = {name: list(map(Entry, row)) for name, row in start.days_off.items()}
    settings = engine_settings_for(ward)
    if settings.dead_end_cost:
        settings = replace(settings, extra_days=extra_days_for(ward))
    search = running.begin(running.compile(ward, settings, standing))
    if start is not None:
        running.adopt(start)
    running.run(1)
    roster = with_all_skills(ward, roster_of(ward, running.entries(standing)))
    clock = running.clock
    evaluation = explained(ward, roster, cut_short=running.cut_short)
    bound = _shown_bound(search.bound, evaluation.total) if evaluation.feasible else None
    repeatable, interrupted = clock.repeatable, clock.interrupted
    return WardResult(
        public_ward(ward), roster, evaluation, (), repeatable, interrupted, running.trace, bound
    )


def _shown_bound(bound: float, cost: float) -> float:
    """To two decimals, as the cost is."""
    if abs(cost - bound) < 0.005 + TOLERANCE:
        return cost
    return plain(floor(100 * bound) / 100)


def engine_settings_for(ward: WardModel) -> EngineSettings:
    """Prices must reach what cover is worth, and yet tell the lightest wishes apart."""
    cover = cover_of(ward)
    weights = [cover.weight, *(need.under for need in cover.needs.values())]
    weights += [ward.weights.get(name, 0) for name in _TELLING_RULES]
    typical = sorted(weight for weight in weights if 0 < weight < MUST)
    if not typical:  # The cover binds, and the rules are not ours.
        typical = sorted(
            {rule.weight for rule in ward.rules if 0 < rule.weight < MUST} or [EngineSettings.unit]
        )
    unit = typical[len(typical) // 2]
    wishes = [rule.weight for rule in ward.rules if isinstance(rule, Wish) and rule.weight]
    far_apart = min([typical[0], *wishes]) < unit / _FAR_APART
    lightest = min([typical[0], *(rule.weight for rule in ward.rules if rule.weight)])
    if unit > _AS_IF_HARD * lightest:
        unit, far_apart = _AS_IF_HARD * lightest, True
    scales = _FINE_SCALES if far_apart else _SCALES
    has_windows = any(isinstance(rule, WindowLimit) for rule in ward.rules)
    nodes = _NODES_WITH_WINDOWS if has_windows else _NODES
    return EngineSettings(unit, scales, nodes=nodes, dead_end_cost=dead_end_cost(ward, unit))


def dead_end_cost(ward: WardModel, unit: float) -> float:
    """The days ahead are taken to be like the last week, which must be clear of the start."""
    return _DEAD_END * unit if ward.days >= 2 * LOOK_AHEAD else 0
