"""What distances compare in machine orders, and the diversity of a population."""

import numpy as np

from shoplab.heuristics.job_shop.papers.problem import Indices


def positions(bounds: Indices, orders: Indices) -> Indices:
    """For each row of machine orders, the position of each operation on its machine."""
    within = np.arange(bounds[-1], dtype=np.uint32) - np.repeat(bounds[:-1], np.diff(bounds))
    return _by_operation(orders, within)


def successors(bounds: Indices, orders: Indices) -> Indices:
    """For each row, the operation after each one. A fictitious one follows the last."""
    following = np.roll(orders, -1, axis=1)
    following[:, bounds[1:] - 1] = bounds[-1]
    return _by_operation(orders, following)


def diversity(traits: Indices) -> float:
    """Div of Brizuela and Sannomiya: the share of traits that differ, over all pairs of rows.

    Counting the equal entries of each column takes linear time, where the definition's is square.
    """
    members = len(traits)
    ranked = np.sort(traits.T, axis=1)
    begins = np.ones(ranked.shape, np.bool_)
    begins[:, 1:] = ranked[:, 1:] != ranked[:, :-1]
    equals = np.diff(np.flatnonzero(begins), append=begins.size)
    return 1 - int(equals @ (equals - 1)) / (traits.size * (members - 1))


def _by_operation(orders: Indices, by_slot: Indices) -> Indices:
    traits = np.empty_like(orders)
    np.put_along_axis(traits, orders, by_slot, axis=1)
    return traits
