"""The optimum, as an assignment of staff to places: a post has as many places as its maximum."""

import numpy as np

from inrc2._support.arrays import Floats, Ints
from inrc2.companions.allocation.model import Postings
from inrc2.companions.common import (
    ImpossibleError,
    cheapest_matching,
    check_size,
    crowded_rows,
    listed,
)


def best_plan(ward: Postings) -> Ints:
    _check_possible(ward)
    post, rank = _places(ward)
    # The distance from the midpoint is convex, so a post's places fill in order.
    growth = np.abs(rank + 1 - ward.midpoint[post]) - np.abs(rank - ward.midpoint[post])
    return _match(ward, growth - ward.worth[:, post])


def random_plan(ward: Postings, rng: np.random.Generator) -> Ints:
    """A random plan that meets the hard rules."""
    return _match(ward, rng.random((len(ward.staff), len(_places(ward)[0]))))


def _places(ward: Postings) -> tuple[Ints, Ints]:
    """Each place's post, and how many of that post's places come before it."""
    sizes = np.minimum(ward.maximum, len(ward.staff))
    check_size(len(ward.staff), int(sizes.sum()))
    return np.arange(len(sizes)).repeat(sizes), np.concatenate([np.arange(size) for size in sizes])


def _match(ward: Postings, cost: Floats) -> Ints:
    post, rank = _places(ward)
    # More than any reshuffle can gain, so that the places below a minimum are always filled.
    premium = 2 * np.abs(cost).max(axis=1, initial=0).sum() + 1
    cost = np.where(ward.available[:, post], cost - premium * (rank < ward.minimum[post]), np.inf)
    return post[cheapest_matching(cost)]


def _check_possible(ward: Postings) -> None:
    """If everyone can be placed, and every minimum can be met, then both can be done at once."""
    staff = len(ward.staff)
    (post, rank) = _places(ward)
    if (needed := ward.minimum.sum()) > staff:
        raise ImpossibleError(f"the posts need {needed} staff, but only {staff} are not on leave")
    if (room := ward.maximum.sum()) < staff:
        raise ImpossibleError(f"{staff} staff are not on leave, but the posts take only {room}")
    if crowded := crowded_rows(ward.available[:, post]):
        names = listed([ward.staff[person] for person in crowded[0]])
        raise ImpossibleError(f"the posts that {names} can take have room for {len(crowded[1])}")
    required = post[rank < ward.minimum[post]]
    if crowded := crowded_rows(ward.available[:, required].T):
        posts = np.unique(required[crowded[0]])
        names = listed([" ".join(ward.posts[post]) for post in posts])
        raise ImpossibleError(
            f"{names} must have {ward.minimum[posts].sum()} staff; available: {len(crowded[1])}"
        )
