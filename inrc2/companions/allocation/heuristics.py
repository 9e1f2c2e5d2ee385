"""The papers' genetic algorithm and tabu search, with their settings. Both keep to valid plans."""

import numpy as np

from inrc2._support.arrays import Ints
from inrc2.companions.allocation.exact import random_plan
from inrc2.companions.allocation.model import Postings

POPULATION, CROSSOVER, MUTATION, GENERATIONS = 100, 0.7, 0.01, 500
NEIGHBOURS, TENURE, ITERATIONS = 120, 7, 500


def genetic_algorithm(ward: Postings, rng: np.random.Generator) -> Ints:
    """Roulette selection, one-point crossover and one elite. An invalid change is undone."""
    size = len(ward.staff)
    plans = np.array([random_plan(ward, rng) for _ in range(POPULATION)])
    for _ in range(GENERATIONS):
        scores = ward.score(plans)
        fitness = scores - min(scores.min(), 0) + 1e-9
        mothers, fathers = plans[rng.choice(POPULATION, (2, POPULATION), p=fitness / fitness.sum())]
        cuts = np.where(
            rng.random(POPULATION) < CROSSOVER, rng.integers(size, size=POPULATION), size
        )
        children = np.where(np.arange(size) < cuts[:, None], mothers, fathers)
        children = np.where(ward.allows(children)[:, None], children, mothers)
        mutants = children.copy()
        for child, person in np.argwhere(rng.random(children.shape) < MUTATION):
            # Where minimum and maximum are equal, only an exchange of two genes can stay valid.
            pair = [person, rng.integers(size)]
            if rng.random() < 0.5:
                mutants[child, pair] = mutants[child, pair[::-1]]
            else:
                mutants[child, person] = rng.integers(len(ward.posts))
        children = np.where(ward.allows(mutants)[:, None], mutants, children)
        children[0] = plans[scores.argmax()]
        plans = children
    return np.asarray(plans[ward.score(plans).argmax()])


def tabu_search(ward: Postings, rng: np.random.Generator) -> Ints:
    """Takes the best of some random swaps and moves. A return is tabu, unless it sets a record."""
    plan = random_plan(ward, rng)
    best = plan.copy()
    below_best = 0.0
    tabu_until = np.zeros(ward.worth.shape, int)
    for iteration in range(ITERATIONS):
        counts = ward.counts(plan)
        person, other = rng.integers(len(plan), size=(2, NEIGHBOURS))
        old = plan[person]
        new = rng.integers(len(ward.posts), size=NEIGHBOURS)
        can_move = (counts[old] > ward.minimum[old]) & (counts[new] < ward.maximum[new])
        swaps = ~can_move | (rng.random(NEIGHBOURS) < 0.5)
        new = np.where(swaps, plan[other], new)

        offset = counts - ward.midpoint
        leaving, joining = np.abs(offset) - np.abs(offset - 1), np.abs(offset) - np.abs(offset + 1)
        gain = ward.worth[person, new] - ward.worth[person, old]
        gain += np.where(
            swaps, ward.worth[other, old] - ward.worth[other, new], leaving[old] + joining[new]
        )
        valid = (old != new) & ward.available[person, new] & (~swaps | ward.available[other, old])
        tabu = (tabu_until[person, new] > iteration) | (
            swaps & (tabu_until[other, old] > iteration)
        )
        if not (valid := valid & (~tabu | (gain > below_best))).any():
            continue

        pick = np.where(valid, gain, -np.inf).argmax()
        moves = [(person[pick], new[pick])]
        if swaps[pick]:
            moves.append((other[pick], old[pick]))
        for mover, post in moves:
            tabu_until[mover, plan[mover]] = iteration + 1 + TENURE
            plan[mover] = post
        if (below_best := below_best - gain[pick]) < 0:
            best = plan.copy()
            below_best = 0.0
    return best
