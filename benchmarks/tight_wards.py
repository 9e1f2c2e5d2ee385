"""Whether `plan` finds a feasible roster where one is known to exist, at its default timeout.

    python benchmarks/tight_wards.py [--first 100] [--wards 100] [--instances 20]

The wards are those of planted_wards.py. A search is stopped at its first feasible roster, as it
never gives one up. The engine's settings were chosen on the seeds below 100.

The instances are generated ones of the competition's kind, with rare skills and tight cover. There,
a plan that knows all weeks must not lose to the weekly solver.
"""

import argparse
import random
from concurrent.futures import ProcessPoolExecutor
from statistics import median

from planted_wards import planted_ward

import inrc2
from inrc2._support.tables import text_table
from inrc2.official.generator import generate


def share_until_feasible(seed: int) -> float | None:
    """Of the search's work."""
    sheets, planted = planted_ward(seed)
    ward = inrc2.read_ward(sheets)
    assert inrc2.validate(ward, planted).feasible
    shares = []

    def on_progress(share: float, cost: float | None) -> None:
        if cost is not None:
            shares.append(share)

    result = inrc2.plan(ward, on_progress=on_progress, stop=lambda: bool(shares))
    return shares[0] if inrc2.validate(ward, result.roster).feasible else None


def static_and_weekly(seed: int) -> tuple[inrc2.Score, inrc2.Score]:
    rng = random.Random(seed)
    nurses, skills = rng.randint(10, 24), rng.randint(4, 10)
    instance = generate(nurses, 4, 3, skills, tightness=rng.uniform(0.85, 1), seed=seed)[0]
    return inrc2.plan(instance).score, inrc2.simulate(instance, timeout=2).score


def print_wards(shares: list[float | None]) -> None:
    found = [share for share in shares if share is not None]
    header = ["wards", "feasible", "median share of the work", "largest"]
    row = [len(shares), len(found), f"{median(found):.0%}", f"{max(found):.0%}"]
    print(text_table([header, row], markdown=True))


def print_instances(scores: list[tuple[inrc2.Score, inrc2.Score]]) -> None:
    both = [(static, weekly) for static, weekly in scores if static.feasible and weekly.feasible]
    header = ["instances", "static feasible", "weekly feasible", "static is dearer"]
    row = [
        len(scores),
        sum(static.feasible for static, _ in scores),
        sum(weekly.feasible for _, weekly in scores),
        sum(static.total > weekly.total for static, weekly in both),
    ]
    print(text_table([header, row], markdown=True))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=100, help="The first seed.")
    parser.add_argument("--wards", type=int, default=100)
    parser.add_argument("--instances", type=int, default=20)
    flags = parser.parse_args()
    with ProcessPoolExecutor(2) as pool:
        if seeds := range(flags.first, flags.first + flags.wards):
            print_wards(list(pool.map(share_until_feasible, seeds)))
        if seeds := range(flags.first, flags.first + flags.instances):
            print_instances(list(pool.map(static_and_weekly, seeds)))
