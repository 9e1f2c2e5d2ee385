"""`inrc2.plan` beside a CP-SAT model of the whole horizon, on one core each and at equal time.

CP-SAT runs in each of its searches, and building its model is not counted against it.
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from itertools import product

import inrc2
from inrc2 import named_instance
from inrc2._support.tables import text_table

NAMES = ["n030w4_1_6-2-9-1", "n050w4_0_0-4-8-7", "n080w4_2_4-3-3-3", "n030w8_1_6-7-5-3-5-6-2-9"]
SOLVERS = ["inrc2", "neighbourhoods", "portfolio"]
SECONDS = float(sys.argv[1]) if sys.argv[1:] else 30.0


def cost(case: tuple[str, str]) -> int | str:
    instance, solver = named_instance(case[0]), case[1]
    if solver == "inrc2":
        rosters = inrc2.plan(instance, timeout=SECONDS).rosters
    else:
        from cpsat_model import RosterModel

        rosters = RosterModel(instance).solve(SECONDS, 1, solver)
    evaluation = inrc2.score(instance, rosters) if rosters else None
    return evaluation.total if evaluation and evaluation.feasible else "no roster"


if __name__ == "__main__":
    # A process for each run, because OR-Tools and highspy each bring a HiGHS of their own.
    with ProcessPoolExecutor(2, max_tasks_per_child=1) as pool:
        costs = pool.map(cost, product(NAMES, SOLVERS))
        rows = [[name, *(next(costs) for _ in SOLVERS)] for name in NAMES]
    header = [f"in {SECONDS:g} s", "inrc2 plan", *(f"CP-SAT, {name}" for name in SOLVERS[1:])]
    print(text_table([header, *rows], markdown=True))
