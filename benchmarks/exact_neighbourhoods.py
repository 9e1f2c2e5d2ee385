"""Whether exact methods, as a second phase, beat the engine's own rounds on eight weeks.

    python benchmarks/exact_neighbourhoods.py --instances 24 subset:12 disagreed dive rounded

On the largest team of each drawn sequence, the engine does the first half of the default work.
Each method then gets the second half, and is set against the engine going on by itself.

subset:K   re-solves K nurses at a time by branch and price, with the others fixed.
disagreed  fixes the cells on which the elite agree, and solves the rest by branch and price.
dive       solves the linear relaxation, and fixes the nurses whose schedules are nearest to whole.
rounded    fixes the cells that are whole in the relaxation, and gives the rest to the engine.
"""

# The methods reach into the engine, as they would if they were part of it.
# ruff: noqa: SLF001

import argparse
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from itertools import chain
from statistics import fmean

import numpy as np
from scipy.stats import sem, t

from inrc2 import draw_instances, named_instance
from inrc2._core.sweeps import Sweeper
from inrc2._support.clock import Clock
from inrc2._support.tables import text_table
from inrc2._support.work import WorkMeter
from inrc2.horizon.branch_and_price import BranchAndPrice, _Branch
from inrc2.horizon.engine import Engine
from inrc2.horizon.problem import HARD_COST
from inrc2.planner.compiling.part import EngineSettings, parts_of
from inrc2.planner.sources.official import ward_of

HALF = 0.47e9  # Of the default work, for each nurse.
WHOLE = 0.999


def loaded(problem, roster) -> Sweeper:
    sweeper = Sweeper(problem)
    sweeper.load(np.ascontiguousarray(roster, np.intc), 0)
    return sweeper


def run(steps, meter: WorkMeter) -> None:
    for _ in steps:
        if meter.is_exhausted():
            return


def search(engine: Engine, work: float) -> None:
    until = engine.meter.spent + work
    while engine.meter.spent < until:
        engine.advance(until - engine.meter.spent, Clock(np.inf))


def restricted(problem, allowed):
    """`allowed` is [nurse, day, value]."""
    pairs = zip(problem.members, allowed, strict=True)
    members = (replace(member, cost=member.cost + HARD_COST * ~own) for member, own in pairs)
    return replace(problem, members=tuple(members))


def branch_and_price(problem, roster, meter: WorkMeter):
    """The best of this roster and those that the tree comes upon."""
    best = [roster]
    tree = BranchAndPrice(problem, meter)
    tree.best_cost = loaded(problem, roster).cost

    def on_roster(found) -> None:
        if (cost := loaded(problem, found).cost) < tree.best_cost:
            tree.best_cost, best[0] = cost, found

    run(chain(tree.solve_root(), tree.branch(on_roster)), meter)
    return best[0]


def subset(problem, elite, meter: WorkMeter, size: int):
    rng, roster = np.random.default_rng(1), elite[0].roster.copy()
    while not meter.is_exhausted():
        free = rng.permutation(len(roster))[:size]
        skills = loaded(problem, roster).skills_filled()
        target = problem.demand.target.copy()
        for nurse in set(range(len(roster))) - set(free):
            target[:, np.arange(roster.shape[1]), roster[nurse], skills[nurse]] -= 1
        few = replace(
            problem,
            members=tuple(problem.members[nurse] for nurse in free),
            demand=replace(problem.demand, target=target.clip(min=0)),
        )
        roster[free] = branch_and_price(few, roster[free], meter.part(meter.limit / 4))
    return roster


def disagreed(problem, elite, meter: WorkMeter):
    values = np.eye(problem.members[0].cost.shape[1], dtype=bool)
    seen = np.any([values[solution.roster] for solution in elite], axis=0)
    allowed = seen | (seen.sum(axis=2, keepdims=True) > 1)
    return branch_and_price(restricted(problem, allowed), elite[0].roster, meter)


def dive(problem, elite, meter: WorkMeter):
    tree = BranchAndPrice(problem, meter)
    run(tree.solve_root(elite[0]), meter)
    node, unfixed = tree._root, set(range(len(problem.members)))
    while tree.converged and not meter.is_exhausted():
        shares = tree._master.fractional_roster()
        if shares.max(axis=2).min() > WHOLE:
            return shares.argmax(axis=2)
        master = tree._master
        weights = master._program.values[master._first_column :]
        columns = [column for column in np.argsort(-weights) if master._nurses[column] in unfixed]
        branches = []
        for column in [each for each in columns if weights[each] > 0.7] or columns[:1]:
            unfixed.remove(nurse := master._nurses[column])
            for day, value in enumerate(master._schedules[column]):
                branches.append(_Branch(nurse, day, np.arange(shares.shape[2]) != value))
        node = replace(node, branches=(*node.branches, *branches))
        run(tree._generate_columns(node, master), meter)
    return elite[0].roster


def rounded(problem, elite, meter: WorkMeter):
    tree = BranchAndPrice(problem, meter)
    run(tree.solve_root(elite[0]), meter.part(0.7 * meter.limit))
    if not tree.converged:
        return elite[0].roster
    shares = tree._master.fractional_roster()
    allowed = (shares > WHOLE) | (shares.max(axis=2, keepdims=True) <= WHOLE)
    engine = Engine(restricted(problem, allowed), np.random.default_rng(1))
    search(engine, meter.left)
    return engine.best.roster


METHODS = {"subset": subset, "disagreed": disagreed, "dive": dive, "rounded": rounded}


def costs(methods: list[str], name: str) -> list[float]:
    """At half time, after the engine's own second half, and after each method's."""
    parts = parts_of(ward_of(named_instance(name)), EngineSettings())
    problem = max((part.problem for part in parts), key=lambda each: len(each.members))
    work = HALF * len(problem.members)
    engine = Engine(problem, np.random.default_rng(1))
    search(engine, work)
    elite = list(engine._elite)
    search(engine, work)
    found = [elite[0].cost, engine.best.cost]
    for method in methods:
        kind, *sizes = method.split(":")
        roster = METHODS[kind](problem, elite, WorkMeter(work), *map(int, sizes))
        found.append(min(loaded(problem, roster).cost, elite[0].cost))
    print(name, found, flush=True)
    return found


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("methods", nargs="+")
    parser.add_argument("--nurses", type=int, nargs="+", default=[30, 40, 50, 60])
    parser.add_argument("--instances", type=int, default=24)
    parser.add_argument("--jobs", type=int, default=2)
    flags = parser.parse_args()
    names = draw_instances([f"n{nurses:03}w8" for nurses in flags.nurses], flags.instances, 2027)
    with ProcessPoolExecutor(flags.jobs) as pool:
        at_half, engine, *by_method = np.transpose(
            list(pool.map(partial(costs, flags.methods), names))
        )
    rows = [["second half", "against the engine's", "95% interval", "gained at all"]]
    for label, found in zip(["none", *flags.methods], [at_half, *by_method], strict=True):
        gaps = 100 * (found / engine - 1)
        mean, margin = fmean(gaps), t.ppf(0.975, len(gaps) - 1) * sem(gaps)
        interval = f"{mean - margin:+.2f}% to {mean + margin:+.2f}%"
        rows.append([label, f"{mean:+.2f}%", interval, int(sum(found < at_half))])
    print(text_table(rows, markdown=True))
    print(f"The engine's own second half gained on {sum(engine < at_half)} of {len(names)}.")
