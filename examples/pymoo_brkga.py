"""pymoo's BRKGA on our decoder.

inrc2 simulate n030w4_0_3-1-4-5 --solver examples/pymoo_brkga.py:evolve --timeout 10
"""

import time

import numpy as np
from pymoo.algorithms.soo.nonconvex.brkga import BRKGA
from pymoo.core.problem import Problem

import inrc2


class RandomKeys(Problem):
    """The week as pymoo sees it. A whole population is decoded and evaluated in one call."""

    def __init__(self, problem):
        super().__init__(n_var=problem.key_count, n_obj=1, xl=0, xu=np.nextafter(1, 0))
        self.problem = problem

    def _evaluate(self, keys, out, *args, **kwargs):
        out["F"] = self.problem.evaluate(self.problem.decode(keys)).objective


def evolve(scenario, history, week, timeout, seed, earlier_weeks):
    deadline = time.process_time() + 0.8 * timeout
    problem = inrc2.WeekProblem(scenario, history, week, earlier_weeks, timeout=timeout / 2)
    brkga = BRKGA(n_elites=20, n_offsprings=70, n_mutants=10, bias=0.7)
    brkga.setup(RandomKeys(problem), seed=seed)
    brkga.next()
    while time.process_time() < deadline:
        brkga.next()
    # The decoder may miss minima, which the local search mends.
    best = problem.decode(brkga.opt[0].X)
    return problem.roster(problem.descend(best, seed))


if __name__ == "__main__":
    inrc2.run_solver(evolve)
