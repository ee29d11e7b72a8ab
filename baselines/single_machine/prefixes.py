"""The beginnings of orders, each a row of a table that points to the row it grew from."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shoplab.baselines.single_machine.jobs import Jobs, cost_of
from shoplab.models.kernels.compiling import inlined
from shoplab.models.kernels.random import GOLDEN_RATIO
from shoplab.models.ticks import Ints

# The columns: the set of its jobs, when they end, what they cost, and how it came about.
DONE, END, COST, PARENT, JOB = range(5)
BYTES_PER_PREFIX = 56  # with its share of the hash table


class Prefixes(NamedTuple):
    rows: Ints  # (room, 5) row 0 is the empty prefix
    table: NDArray[np.int32]  # (a power of two,) the rows of the newest layer, hashed by their sets


def new_prefixes(room: int) -> Ints:
    rows = np.empty((room, JOB + 1), np.int64)
    rows[0] = 0
    return rows


def order_of(rows: Ints, row: int) -> Ints:
    backwards = []
    while row:
        backwards.append(rows[row, JOB])
        row = rows[row, PARENT]
    return np.array(backwards[::-1])


@inlined
def keep(prefixes: Prefixes, new: int) -> bool:
    """Whether row `new` stays where it is. Of two rows with the same jobs, one that is neither
    cheaper nor shorter gives way to the other."""
    rows, table = prefixes
    mixed = np.uint64(rows[new, DONE]) * GOLDEN_RATIO
    place = np.int64((mixed >> np.uint64(32)) * np.uint64(len(table)) >> np.uint64(32))
    while table[place]:
        old = table[place]
        if rows[old, DONE] == rows[new, DONE]:
            if rows[old, COST] <= rows[new, COST] and rows[old, END] <= rows[new, END]:
                return False
            if rows[old, COST] >= rows[new, COST] and rows[old, END] >= rows[new, END]:
                for column in range(END, JOB + 1):
                    rows[old, column] = rows[new, column]
                return False
        place = (place + 1) & (len(table) - 1)
    table[place] = new
    return True


@inlined
def is_improvable(jobs: Jobs, rows: Ints, row: int, job: int, end: int) -> bool:
    """Whether a prefix, followed by `job`, is sure to get cheaper and no longer by one move.

    The move is an advance of that job, or its swap with one that is no shorter.
    """
    duration, cost = jobs.duration[job], cost_of(jobs, job, end)
    burden, held_up = 0, 0  # of the jobs that it passes: their cost, and their last release
    while row:
        other, other_end = rows[row, JOB], rows[row, END]
        start = other_end - jobs.duration[other]
        if start < jobs.release[job]:
            break
        change = cost_of(jobs, job, start + duration) - cost - cost_of(jobs, other, other_end)
        if change + burden + cost_of(jobs, other, other_end + duration) < 0:
            return True
        may_swap = duration <= jobs.duration[other] and held_up <= start + duration
        if may_swap and change + cost_of(jobs, other, end) < 0:
            return True
        burden += cost_of(jobs, other, other_end + duration) - cost_of(jobs, other, other_end)
        held_up = max(held_up, jobs.release[other])
        row = rows[row, PARENT]
    return False
