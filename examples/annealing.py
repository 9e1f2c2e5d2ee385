"""Simulated annealing on our incremental evaluator.

inrc2 simulate n030w4_0_3-1-4-5 --solver examples/annealing.py:anneal --timeout 4
"""

import math
import random
import time

import inrc2


def anneal(scenario, history, week, timeout, seed, earlier_weeks, hot=20.0, cold=1.0):
    """Cools from the temperature `hot` to `cold`, over the time that is left."""
    deadline = time.process_time() + 0.9 * timeout
    problem = inrc2.WeekProblem(scenario, history, week, earlier_weeks, timeout=timeout / 2)
    rng = random.Random(seed)
    state = problem.state(problem.decode([rng.random() for _ in range(problem.key_count)]))
    best, lowest = state.x, state.objective

    start = time.process_time()
    while (now := time.process_time()) < deadline:
        temperature = hot * (cold / hot) ** ((now - start) / (deadline - start))
        for _ in range(1000):
            # Metropolis's rule: a move is made with the probability exp(-delta / temperature).
            threshold = -temperature * math.log(1 - rng.random())
            try_a_move(problem, state, rng, threshold)
            if state.objective < lowest:
                best, lowest = state.x, state.objective
    return problem.roster(best)


def try_a_move(problem, state, rng, threshold):
    nurse, day = rng.randrange(len(problem.nurses)), rng.randrange(7)
    if rng.random() < 0.5:
        value = rng.randrange(1 + len(problem.shifts))
        if state.change_delta(nurse, day, value) <= threshold:
            state.change(nurse, day, value)
    else:
        other, last_day = rng.randrange(len(problem.nurses)), rng.randrange(day, 7)
        if state.swap_delta(nurse, other, day, last_day) <= threshold:
            state.swap(nurse, other, day, last_day)


if __name__ == "__main__":
    inrc2.run_solver(anneal)
