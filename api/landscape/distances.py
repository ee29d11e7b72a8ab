"""Distances between many schedules at once. `shoplab.validation` defines them for one pair."""

from collections.abc import Callable
from functools import partial
from typing import Literal

import numpy as np
import pandas as pd

from shoplab.heuristics.job_shop.papers.diversity import positions, successors
from shoplab.landscape import distance_kernels as kernels
from shoplab.landscape.distance_kernels import Traits
from shoplab.landscape.sample import Sample, Schedules, as_sample
from shoplab.landscape.space import Space
from shoplab.models.errors import InputError
from shoplab.models.ticks import Ints

Distance = Literal["i2", "disagree", "successor", "arcs"]

LABELS: dict[Distance, str] = {
    "i2": "I2 distance",
    "disagree": "disagreeing positions",
    "successor": "successor distance",
    "arcs": "reversed arcs",
}
_STEPS_A_CALL = 2**24  # Ctrl-C is heard between calls


def distance_matrix(
    schedules: Schedules,
    others: Schedules | None = None,
    distance: Distance = "i2",
    *,
    normalised: bool = False,
) -> pd.DataFrame:
    """The distance from each schedule to each of the others; by default, to each of themselves.

    "i2" sums the shifts in machine position; "disagree" counts the positions that hold different
    operations; "successor" the operations with different successors; and "arcs" the pairs of
    operations in opposite orders. `normalised` divides by the most that machine orders can differ,
    which turns "disagree" into the disagree rate.
    """
    rows = as_sample(schedules)
    matrix = between(rows, rows if others is None else as_sample(others, like=rows), distance)
    return pd.DataFrame(
        matrix / _diameter(rows.space, distance) if normalised else matrix, copy=False
    )


def distance_to_nearest(
    schedules: Schedules, others: Schedules, distance: Distance = "i2", *, normalised: bool = False
) -> pd.Series:
    """The distance from each schedule to the nearest of the others, such as several optima."""
    matrix = distance_matrix(schedules, others, distance, normalised=normalised)
    return matrix.min(axis="columns").rename(distance)


def diversity(
    schedules: Schedules, distance: Distance = "successor", *, normalised: bool = True
) -> float:
    """The mean distance over all pairs. With the defaults it is Brizuela and Sannomiya's Div."""
    sample = as_sample(schedules)
    if len(sample) < 2:
        raise InputError("diversity needs at least two schedules, got one")
    total = distance_matrix(sample, None, distance, normalised=normalised).to_numpy().sum()
    return float(total) / (len(sample) * (len(sample) - 1))


def between(rows: Sample, columns: Sample, distance: Distance) -> Ints:
    compare, ours, theirs = _comparison(rows, columns, require_distance(distance))
    matrix = np.empty((len(rows), len(columns)), np.int64)
    batch = max(_STEPS_A_CALL // theirs.size, 1)
    for begin in range(0, len(rows), batch):
        compare(ours[begin : begin + batch], theirs, matrix[begin : begin + batch])
    return matrix


def require_distance(distance: str) -> Distance:
    for name in LABELS:
        if name == distance:
            return name
    raise InputError(f"the distance is {distance!r}; expected one of {', '.join(LABELS)}")


def _comparison(
    rows: Sample, columns: Sample, distance: Distance
) -> tuple[Callable[[Traits, Traits, Ints], None], Traits, Traits]:
    """A kernel, and what it compares of the rows and of the columns."""
    bounds, orders = rows.space.problem.bounds, (rows.decoded.genomes, columns.decoded.genomes)
    if distance == "arcs":
        tree = np.empty(bounds[-1] + 1, np.int64)
        return (
            partial(kernels.count_inversions, bounds, tree),
            orders[0],
            positions(bounds, orders[1]),
        )
    trait = successors if distance == "successor" else positions
    narrow = np.uint16 if bounds[-1] < 2**16 else np.uint32
    ours, theirs = (trait(bounds, genomes).astype(narrow) for genomes in orders)
    return kernels.sum_differences if distance == "i2" else kernels.count_differences, ours, theirs


def _diameter(space: Space, distance: Distance) -> int:
    """The distance between machine orders that differ as much as any can, feasible or not."""
    lengths = np.diff(space.problem.bounds).astype(np.int64)
    most = {"i2": lengths**2 // 2, "arcs": lengths * (lengths - 1) // 2}.get(distance, lengths)
    return max(int(most.sum()), 1)
