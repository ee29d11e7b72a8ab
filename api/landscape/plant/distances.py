"""What distances compare in schedules whose operations may be on different machines."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shoplab.heuristics.job_shop.papers.problem import Indices
from shoplab.models.kernels.compiling import inlined, kernel
from shoplab.models.plant import Plant
from shoplab.models.ticks import Ints


class Placements(NamedTuple):
    """Each array is (schedules, operations). One that holds no machine is a queue by itself."""

    order: Ints  # the operations, queue by queue
    machine: Ints  # of each operation
    position: Ints  # in its queue
    successor: Ints  # there; the number of operations, after the last
    begin: Ints  # where its queue begins in `order`
    end: Ints  # and the slot after its last


def is_compared(plant: Plant) -> NDArray[np.bool_]:
    """For each option, whether its operation takes part: it holds a machine, or has a choice."""
    return (plant.option_duration > 0) | (np.diff(plant.option_first) > 1)[plant.option_operation]


def compared_operations(plant: Plant) -> int:
    return int(is_compared(plant)[plant.option_first[:-1]].sum())


def placements(plant: Plant, rows: Indices) -> Placements:
    """Of rows that list options queue by queue, and number only those that are compared."""
    options = is_compared(plant)
    order = np.unique(plant.option_operation[options], return_inverse=True)[1][rows]
    machine, slots = plant.option_machine[options][rows], np.arange(rows.shape[1])
    is_first = (plant.option_duration[options][rows] == 0) | (np.diff(machine, prepend=-1) != 0)
    begin = np.maximum.accumulate(np.where(is_first, slots, 0), axis=1)
    successor = np.roll(np.where(is_first, len(slots), order), -1, axis=1)
    ends = np.where(successor == len(slots), slots + 1, len(slots))
    end = np.minimum.accumulate(ends[:, ::-1], axis=1)[:, ::-1]
    slot_of = np.argsort(order, axis=1)
    traits = machine, slots - begin, successor, begin, end
    return Placements(order, *(np.take_along_axis(each, slot_of, axis=1) for each in traits))


def limits(plant: Plant) -> dict[str, int]:
    """For each distance, a number that no two schedules exceed."""
    holds = plant.option_duration > 0
    room = np.bincount(plant.option_machine, holds).astype(np.int64)
    furthest = np.where(holds, room[plant.option_machine] - 1, 0)
    flexible, operations = int((np.diff(plant.option_first) > 1).sum()), compared_operations(plant)
    pairs = min(int((room * (room - 1)).sum()), operations * (operations - 1)) // 2
    return {
        "i2": int(np.maximum.reduceat(furthest, plant.option_first[:-1]).sum()) + flexible,
        "disagree": operations,
        "successor": operations,
        "arcs": pairs + flexible,
        "assignment": flexible,
    }


@kernel
def add_changed_pairs(
    tree: Ints, rows: Placements, row: int, columns: Placements, totals: Ints
) -> None:
    """Count the pairs that are in opposite orders, or share a queue in only one of two schedules.

    `tree` is zeroed scratch for a Fenwick tree: where the column has those operations of one of the
    row's queues that were met so far.
    """
    order, position = rows.order[row], rows.position[row]
    for column in range(len(totals)):
        begin, end, place = columns.begin[column], columns.end[column], columns.position[column]
        for slot in range(len(order)):
            operation = order[slot]
            there = begin[operation] + place[operation]
            agreeing = _count(tree, begin[operation], there)
            opposed = _count(tree, there, end[operation])
            # Positions count the pairs of each schedule, so those of both count twice.
            totals[column] += position[operation] + place[operation] - 2 * agreeing - opposed
            _add(tree, there, 1)
            if slot + 1 == rows.end[row, operation]:
                for met in order[rows.begin[row, operation] : slot + 1]:
                    _add(tree, begin[met] + place[met], -1)


@inlined
def _add(tree: Ints, slot: int, change: int) -> None:
    node = slot + 1
    while node < len(tree):
        tree[node] += change
        node += node & -node


@inlined
def _count(tree: Ints, begin: int, end: int) -> int:
    total = 0
    while end > begin:
        total += tree[end]
        end &= end - 1
    while begin > end:
        total -= tree[begin]
        begin &= begin - 1
    return total
