"""Crowding: the second-order term of the cost-to-go, which couples the nurses' endings.

At fixed dual prices, the cost-to-go is separable, and too many nurses would pick the same ending.
In truth the prices would then move. To second order, an excess d in next week's expected cover
costs d' R d / 2. R is the inverse of the dual function's Hessian H, which says how far demand and
supply give way when prices move.

With R = B B', an ending's *footprint* is B' times its own excess, and crowding is half the squared
length of the footprints' sum. B is cut to the few directions in which endings differ most.
"""

from typing import NamedTuple

import numpy as np

from inrc2._support.arrays import Floats
from inrc2.horizon.cost_to_go import Crowding
from inrc2.weekly.estimate.dual_decomposition import SKILL_TEMPERATURE, DualDecomposition

DIRECTIONS = 32


class _CohortExcess(NamedTuple):
    by_node: Floats  # [Monday's state and node, slot]: expected shifts, less the cohort's mean.
    slot_to_cells: Floats  # [slot, cell]: how a shift is split among the skills.


def crowding(decomposition: DualDecomposition, samples: int, weight: float) -> Crowding:
    """`samples` is the number of next week's sheets. A *slot* is one (day, shift)."""
    team = decomposition.team
    next_week = slice(1, 1 + samples)
    prices = decomposition.prices[next_week].mean(axis=0)
    gains = decomposition.gains(prices)
    skill_weights, weight_sums = decomposition.skill_weights(prices)
    cells, slots = prices.size, prices[..., 0].size
    cells_of_slot = np.repeat(np.eye(slots), len(team.skills), axis=1)

    hessian = _demand_hessian(decomposition, next_week)
    ending_covariance = np.zeros((cells, cells))  # How the choice of endings moves the cover.
    excesses = []
    for cohort in decomposition.cohorts:
        # The first and second moments of x, which marks the slots that a nurse works next week.
        first, second = cohort.stages[0].moments(gains[cohort.kind])
        first = first[..., 1:].reshape(-1, slots)
        second = second[:, 1:, :, 1:].reshape(slots, slots)
        nurses_by_node = np.asarray(cohort.stages[0].mass).ravel()
        working = nurses_by_node @ first
        explained_by_ending = (first.T * nurses_by_node) @ first
        held_weights = skill_weights * team.kind_skills[cohort.kind]
        to_cells = cells_of_slot * (held_weights / weight_sums[..., cohort.kind, None]).ravel()

        # A Boltzmann choice gives way by its covariance over its temperature.
        of_shifts = to_cells.T @ (second - explained_by_ending) @ to_cells
        of_skills = np.diag(working @ to_cells) - (to_cells.T * working) @ to_cells
        hessian += of_shifts / decomposition.temperature
        hessian += of_skills / SKILL_TEMPERATURE

        mean = working / len(cohort.nurses)
        ending_covariance += to_cells.T @ (explained_by_ending - np.outer(working, mean)) @ to_cells
        excesses.append(_CohortExcess(first - mean, to_cells))

    basis = _main_directions(hessian, ending_covariance) * np.sqrt(weight)
    return _footprints(decomposition, excesses, basis)


def _demand_hessian(decomposition: DualDecomposition, sheets: slice) -> Floats:
    """The demand's part of H: one over the slope of each cell's curve, with 1 added to that."""
    cover, curves = decomposition.cover, decomposition.curves
    assert cover is not None
    slopes = curves.price(cover - 0.5) - curves.price(cover + 0.5)
    return np.diag(1 / (slopes[sheets].mean(axis=0).ravel() + 1))


def _main_directions(hessian: Floats, covariance: Floats) -> Floats:
    """B, as [cell, direction]: the principal components of the covariance, in the metric of R."""
    symmetric = (hessian + hessian.T) / 2
    root = np.linalg.inv(np.linalg.cholesky(symmetric)).T
    _, components = np.linalg.eigh(root.T @ covariance @ root)
    basis = root @ components[:, -DIRECTIONS:]
    padding = -basis.shape[1] % 8  # The kernels take eight at a time.
    return np.pad(basis, ((0, 0), (0, padding)))


def _footprints(
    decomposition: DualDecomposition, excesses: list[_CohortExcess], basis: Floats
) -> Crowding:
    team = decomposition.team
    footprint_of = np.zeros((team.size, team.states, 2, 8), np.intc)
    footprints = []
    so_far = 0
    for cohort, excess in zip(decomposition.cohorts, excesses, strict=True):
        states, nodes = np.asarray(cohort.stages[0].mass).shape
        first_of_state = so_far + nodes * np.arange(states)[:, None, None]
        footprint_of[cohort.nurses, :states] = first_of_state + cohort.next_nodes()[:, None]
        footprints.append((excess.by_node @ (excess.slot_to_cells @ basis)).astype(np.float32))
        so_far += len(excess.by_node)
    return Crowding(np.concatenate(footprints), footprint_of)
