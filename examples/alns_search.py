"""Adaptive large neighbourhood search with the library ALNS.

A destroy operator frees some cells. The repair operator is our RVND, with all other cells fixed.

    inrc2 simulate n030w4_0_3-1-4-5 --solver examples/alns_search.py:search --timeout 10
"""

import time
from dataclasses import dataclass

import numpy as np
from alns import ALNS
from alns.accept import HillClimbing
from alns.select import RouletteWheel

import inrc2


@dataclass
class Candidate:
    problem: inrc2.WeekProblem
    x: np.ndarray
    free: np.ndarray | None = None  # [nurse, day]: the cells that a repair may change.

    def objective(self):
        return self.problem.evaluate(self.x).objective


def free_some_nurses(candidate, rng):
    free = np.zeros(candidate.x.shape, bool)
    free[rng.permutation(len(free))[:8]] = True
    return Candidate(candidate.problem, candidate.x, free)


def free_three_days(candidate, rng):
    free = np.zeros(candidate.x.shape, bool)
    first_day = rng.integers(5)
    free[:, first_day : first_day + 3] = True
    return Candidate(candidate.problem, candidate.x, free)


def search(scenario, history, week, timeout, seed, earlier_weeks):
    deadline = time.process_time() + 0.8 * timeout
    whole = inrc2.WeekProblem(scenario, history, week, earlier_weeks, timeout=timeout / 2)
    shift_of_value = [None, *whole.shifts]

    def rebuild(problem, rng):
        x = problem.decode(rng.random(problem.key_count))
        return Candidate(whole, problem.descend(x, seed=int(rng.integers(2**31))))

    def repair(candidate, rng):
        fixed = {
            (whole.nurses[nurse], day): shift_of_value[candidate.x[nurse, day]]
            for nurse, day in np.argwhere(~candidate.free)
        }
        # Passing the cost-to-go on saves computing the look-ahead again.
        part = inrc2.WeekProblem(scenario, history, week, cost_to_go=whole.cost_to_go, fixed=fixed)
        return rebuild(part, rng)

    def out_of_time(rng, best, current):
        return time.process_time() > deadline

    rng = np.random.default_rng(seed)
    alns = ALNS(rng)
    alns.add_destroy_operator(free_some_nurses)
    alns.add_destroy_operator(free_three_days)
    alns.add_repair_operator(repair)
    select = RouletteWheel(scores=[5, 2, 1, 0.5], decay=0.8, num_destroy=2, num_repair=1)
    result = alns.iterate(rebuild(whole, rng), select, HillClimbing(), out_of_time)
    return whole.roster(result.best_state.x)


if __name__ == "__main__":
    inrc2.run_solver(search)
