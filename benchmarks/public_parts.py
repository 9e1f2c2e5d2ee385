"""The speed of `WeekProblem`'s parts from a Python loop. Each is the best of five timings."""

import time

import numpy as np

import inrc2

INSTANCE = "n030w4_0_3-1-4-5"
MOVES = 20_000
BATCH = 1000


def seconds_each(function, calls):
    timings = []
    for _ in range(5):
        started = time.process_time()
        for arguments in calls:
            function(*arguments)
        timings.append(time.process_time() - started)
    return min(timings) / len(calls)


def main():
    instance = inrc2.named_instance(INSTANCE)
    scenario, history, week = instance.scenario, instance.history, instance.weeks[0]
    problem = inrc2.WeekProblem(scenario, history, week, timeout=4)
    nurses, values = len(problem.nurses), len(problem.shifts) + 1
    rng = np.random.default_rng(1)
    keys = rng.random((BATCH, problem.key_count))
    population = problem.decode(keys)
    x = problem.descend(population[0])
    state = problem.state(x)

    changes = rng.integers([nurses, 7, values], size=(MOVES, 3)).tolist()
    pairs = rng.integers(nurses, size=(MOVES, 2))
    blocks = np.sort(rng.integers(7, size=(MOVES, 2)))
    swaps = np.hstack([pairs, blocks]).tolist()
    first_week = inrc2.Instance(scenario, history, [week])
    scoring = seconds_each(inrc2.score, [(first_week, [problem.roster(x)])] * 100)
    print(f"inrc2.score of the week: {1e6 * scoring:.0f} microseconds")
    for delta, moves in ((state.change_delta, changes), (state.swap_delta, swaps)):
        seconds = seconds_each(delta, moves)
        ratio = f"{scoring / seconds:.0f} times as fast"
        print(f"{delta.__name__}: {1e6 * seconds:.2f} microseconds, {ratio}")

    decoding = seconds_each(problem.decode, [(keys,)])
    evaluating = seconds_each(problem.evaluate, [(population,)])
    print(f"{BATCH} key vectors: {decoding:.3f} s to decode, and {evaluating:.3f} s to evaluate")
    descending = seconds_each(problem.descend, [(start,) for start in population[:20]])
    print(f"descend, from random keys: {1e3 * descending:.1f} ms")


if __name__ == "__main__":
    main()
