"""Variants of the horizon engine against its defaults, on drawn week sequences at equal work.

    python benchmarks/engine_trials.py --weeks 8 --seconds 0.3 '' elite=1 "corridor=(10,3)"

A variant sets fields of `Strategy`, such as `sweeps=2000;proximal=0`, or the corridor. `only=1`
keeps one of the rounds' settings, and `round.frequency=None` changes them all.
"""

import argparse
from ast import literal_eval
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial

import numpy as np

from inrc2 import draw_instances, named_instance
from inrc2._support.clock import Clock
from inrc2.horizon.engine import Engine, Strategy
from inrc2.planner.compiling.part import EngineSettings, parts_of
from inrc2.planner.sources.official import ward_of


def variant_fields(variant: str) -> dict:
    pairs = (setting.split("=") for setting in variant.split(";") if setting)
    return {name: literal_eval(value) for name, value in pairs}


def strategy_of(variant: str) -> Strategy:
    strategy = Strategy()
    for name, value in variant_fields(variant).items():
        if name == "only":
            strategy = replace(strategy, settings=(strategy.settings[value],))
        elif name.startswith("round."):
            change = {name.removeprefix("round."): value}
            settings = tuple(replace(settings, **change) for settings in strategy.settings)
            strategy = replace(strategy, settings=settings)
        elif name != "corridor":
            strategy = replace(strategy, **{name: value})
    return strategy


def costs(variant: str, seconds: float, name: str) -> list[float]:
    """The engine's own cost of the largest team, and of all the others."""
    corridor, strategy = variant_fields(variant).get("corridor"), strategy_of(variant)
    found = []
    parts = parts_of(ward_of(named_instance(name)), EngineSettings())
    for problem in sorted((part.problem for part in parts), key=lambda part: -len(part.members)):
        work = 1e9 * seconds * len(problem.members)
        if corridor:
            wider = {
                member.rules: replace(member.rules, corridor=corridor) for member in problem.members
            }
            members = tuple(
                replace(member, rules=wider[member.rules]) for member in problem.members
            )
            problem = replace(problem, members=members)
        engine = Engine(problem, np.random.default_rng(1), strategy=strategy)
        while engine.meter.spent < work:
            engine.advance(work - engine.meter.spent, Clock(np.inf))
        found.append(engine.best.cost)
    return [found[0], sum(found[1:])]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("variants", nargs="+", help="The first is the base. '' is the default.")
    parser.add_argument("--weeks", type=int, default=4)
    parser.add_argument("--nurses", type=int, nargs="+", default=[30, 40, 50, 60, 80, 100])
    parser.add_argument("--instances", type=int, default=12)
    parser.add_argument("--seconds", type=float, default=0.15, help="Of work, for each nurse.")
    flags = parser.parse_args()
    datasets = [f"n{nurses:03}w{flags.weeks}" for nurses in flags.nurses]
    names = draw_instances(datasets, flags.instances, 2026)[::-1]
    base = None
    with ProcessPoolExecutor(2) as pool:
        for variant in flags.variants:
            found = np.array(list(pool.map(partial(costs, variant, flags.seconds), names)))
            base = found if base is None else base
            gaps = 100 * (found - base) / base.sum(axis=1, keepdims=True)
            total = gaps.sum(axis=1)
            print(
                f"{total.mean():+.2f}% ± {total.std(ddof=1) / len(total) ** 0.5:.2f}",
                f"(small teams {gaps[:, 1].mean():+.2f})",
                variant or "default",
                found.sum(axis=1).astype(int).tolist(),
                flush=True,
            )
