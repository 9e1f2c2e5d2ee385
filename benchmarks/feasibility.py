"""Short runs on fresh week sequences: does any Sunday leave a Monday that cannot be staffed?"""

import sys
from concurrent.futures import ProcessPoolExecutor

from inrc2 import draw_instances, named_instance, simulate

DATASETS = ["n030w4", "n030w8", "n040w4", "n040w8"]
RUNS, SEED, TIMEOUT, JOBS = 200, 2026, 1.0, 2


def failure(name: str) -> str | None:
    result = simulate(named_instance(name), timeout=TIMEOUT)
    reasons = [v.reason for v in result.score.violations if not v.cost]
    return f"{name}, week {len(result.rosters)}: {'; '.join(reasons)}" if reasons else None


if __name__ == "__main__":
    with ProcessPoolExecutor(JOBS) as pool:
        names = draw_instances(DATASETS, RUNS, SEED)
        failures = list(filter(None, pool.map(failure, names)))
    print(*failures, f"{len(failures)} of {RUNS} runs had an infeasible week", sep="\n")
    sys.exit(bool(failures))
