"""Distances between many schedules at once. `shoplab.validation` defines them for one pair."""

from collections.abc import Callable
from functools import partial
from operator import attrgetter
from typing import Literal

import numpy as np
import pandas as pd

from shoplab.heuristics.job_shop.papers.diversity import positions, successors
from shoplab.landscape import distance_kernels as kernels
from shoplab.landscape.distance_kernels import Traits
from shoplab.landscape.plant.distances import add_changed_pairs, limits, placements
from shoplab.landscape.sample import Sample, Schedules, as_sample
from shoplab.landscape.space import Space
from shoplab.models.errors import InputError
from shoplab.models.ticks import Ints

Distance = Literal["i2", "disagree", "successor", "arcs", "assignment"]

LABELS: dict[Distance, str] = {
    "i2": "I2 distance",
    "disagree": "disagreeing positions",
    "successor": "successor distance",
    "arcs": "reversed arcs",
    "assignment": "assignment distance",
}
_STEPS_PER_CALL = 2**24  # Ctrl-C is heard between calls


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
    operations in opposite orders. "assignment" counts the operations on different machines, which
    the others count too. `normalised` divides by the most that machine orders can differ, which
    turns "disagree" into the disagree rate.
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
    require_distance(distance)
    if rows.space.has_alternatives:
        return _between_flexible(rows, columns, distance)
    if distance == "assignment":
        return np.zeros((len(rows), len(columns)), np.int64)
    return _matrix(*_comparison(rows, columns, distance))


def require_distance(distance: str) -> Distance:
    for name in LABELS:
        if name == distance:
            return name
    raise InputError(f"the distance is {distance!r}; expected one of {', '.join(LABELS)}")


def _comparison(
    rows: Sample, columns: Sample, distance: Distance
) -> tuple[Callable[[Traits, Traits, Ints], None], Traits, Traits]:
    """A kernel, and what it compares of the rows and of the columns."""
    bounds, orders = rows.space.bounds, (rows.decoded.genomes, columns.decoded.genomes)
    if distance == "arcs":
        tree = np.empty(bounds[-1] + 1, np.int64)
        return (
            partial(kernels.count_inversions, bounds, tree),
            orders[0],
            positions(bounds, orders[1]),
        )
    trait = successors if distance == "successor" else positions
    ours, theirs = _narrow(*(trait(bounds, genomes) for genomes in orders))
    return kernels.sum_differences if distance == "i2" else kernels.count_differences, ours, theirs


def _between_flexible(rows: Sample, columns: Sample, distance: Distance) -> Ints:
    ours, theirs = (
        placements(each.instance.plant, each.decoded.genomes) for each in (rows, columns)
    )
    count = partial(_matrix, kernels.count_differences)
    if distance in ("disagree", "successor"):
        trait = attrgetter("position" if distance == "disagree" else "successor")
        machines = rows.instance.n_machines
        return count(*_narrow(*(trait(each) * machines + each.machine for each in (ours, theirs))))
    changed = count(*_narrow(ours.machine, theirs.machine))
    if distance == "i2":
        changed += _matrix(kernels.sum_differences, *_narrow(ours.position, theirs.position))
    elif distance == "arcs":
        tree = np.zeros(ours.order.shape[1] + 1, np.int64)
        for row in range(len(rows)):
            add_changed_pairs(tree, ours, row, theirs, changed[row])
    return changed


def _matrix(compare: Callable[[Traits, Traits, Ints], None], ours: Traits, theirs: Traits) -> Ints:
    matrix = np.empty((len(ours), len(theirs)), np.int64)
    batch = max(_STEPS_PER_CALL // theirs.size, 1)
    for begin in range(0, len(ours), batch):
        compare(ours[begin : begin + batch], theirs, matrix[begin : begin + batch])
    return matrix


def _narrow(ours: Traits, theirs: Traits) -> tuple[Traits, Traits]:
    most = max(ours.max(initial=0), theirs.max(initial=0))
    kind = np.promote_types(np.uint16, np.min_scalar_type(most))
    return ours.astype(kind), theirs.astype(kind)


def _diameter(space: Space, distance: Distance) -> int:
    """The distance between machine orders that differ as much as any can, feasible or not."""
    if space.has_alternatives or distance == "assignment":
        return max(limits(space.instance.plant)[distance], 1)
    lengths = np.diff(space.bounds).astype(np.int64)
    most = {"i2": lengths**2 // 2, "arcs": lengths * (lengths - 1) // 2}.get(distance, lengths)
    return max(int(most.sum()), 1)
