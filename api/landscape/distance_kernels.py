"""Compares every row of one array with every row of another."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from shoplab.heuristics.job_shop.papers.problem import Indices
from shoplab.models.kernels.arrays import fill
from shoplab.models.kernels.compiling import kernel
from shoplab.models.ticks import Ints

Traits = NDArray[Any]  # (schedules, operations), in the narrowest type: more fit in a vector


@kernel
def sum_differences(rows: Traits, columns: Traits, matrix: Ints) -> None:
    for row in range(len(rows)):
        ours = rows[row]
        for column in range(len(columns)):
            theirs, total = columns[column], np.int64(0)
            for index in range(len(ours)):
                total += abs(np.int64(ours[index]) - np.int64(theirs[index]))
            matrix[row, column] = total


@kernel
def count_differences(rows: Traits, columns: Traits, matrix: Ints) -> None:
    for row in range(len(rows)):
        ours = rows[row]
        for column in range(len(columns)):
            theirs, total = columns[column], 0
            for index in range(len(ours)):
                total += ours[index] != theirs[index]
            matrix[row, column] = total


@kernel
def count_inversions(
    bounds: Indices, tree: Ints, orders: Indices, positions: Indices, matrix: Ints
) -> None:
    """Count the pairs that `orders` and `positions` take in opposite orders, in n log n.

    `tree` is scratch for a Fenwick tree of the positions met so far on one machine.
    """
    for row in range(len(orders)):
        for column in range(len(positions)):
            total = 0
            for machine in range(len(bounds) - 1):
                sequence = orders[row, bounds[machine] : bounds[machine + 1]]
                fill(tree[: len(sequence) + 1], 0)
                for operation in sequence:
                    from_the_end = len(sequence) - np.int64(positions[column, operation])
                    node = from_the_end
                    while node:
                        total += tree[node]
                        node &= node - 1
                    node = from_the_end
                    while node <= len(sequence):
                        tree[node] += 1
                        node += node & -node
            matrix[row, column] = total
