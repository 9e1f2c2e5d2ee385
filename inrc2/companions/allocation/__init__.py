"""Ward allocation (Camilo et al.): one (sector, shift) post for each member of staff."""

import numpy as np

from inrc2.companions.allocation.exact import best_plan
from inrc2.companions.allocation.heuristics import genetic_algorithm, tabu_search
from inrc2.companions.allocation.model import Postings, example_postings, read_postings
from inrc2.companions.common import ModelResult, gap, plain

__all__ = ["Postings", "allocate", "example_postings", "read_postings"]


def allocate(ward: Postings, method: str = "exact", seed: int = 1) -> ModelResult:
    plan = best = best_plan(ward)
    if method != "exact" and ward.staff:
        search = genetic_algorithm if method == "ga" else tabu_search
        plan = search(ward, np.random.default_rng(seed % 2**64))
    score, optimum = plain(float(ward.score(plan))), plain(float(ward.score(best)))
    figures = {
        "method": method,
        "score": score,
        "optimum": optimum,
        "gap_percent": gap(score, optimum),
    }
    rows: list[list[object]] = [
        [name, *ward.posts[post], plain(ward.preference[person, post])]
        for person, (name, post) in enumerate(zip(ward.staff, plan, strict=True))
    ]
    return ModelResult(figures, ["name", "sector", "shift", "preference"], rows)
