"""The iterations of iterated greedy for makespan, on scans of whole blocks of jobs."""

from shoplab.heuristics.flow_shop.makespan.scan import Scan, best_gap, scan_block
from shoplab.heuristics.flow_shop.makespan.scan_tables import Tables
from shoplab.heuristics.flow_shop.walk import EVALUATIONS, Walk, accept, is_over
from shoplab.models.kernels.arrays import copy_into, move_item
from shoplab.models.kernels.compiling import inlined, kernel, subroutine
from shoplab.models.kernels.lanes import LANES
from shoplab.models.kernels.random import random_below, random_unit
from shoplab.models.kernels.stopping import halted
from shoplab.models.ticks import Ints

_PATIENCE = 8  # blocks at most that a descent scans in vain
_MOST_SCANS = 200  # in a descent, so that one from a poor start reports back
_RUN_SHARE = 0.5  # of the iterations, which remove consecutive jobs: setups tie those together


@kernel
def iterate(tables: Tables, scan: Scan, walk: Walk, count: int, temperature: float) -> int:
    """Do up to `count` iterations, and return how many. Removed jobs wait at the order's end."""
    order, jobs = walk.turns, len(walk.turns)
    kept = jobs - len(walk.removed)
    for done in range(count):
        if is_over(walk):
            return done
        copy_into(order, walk.current)
        position, is_run = jobs, random_unit(walk.random) < _RUN_SHARE
        for length in range(jobs, kept, -1):
            if position >= length or not is_run:
                position = random_below(walk.random, length)
            move_item(order, position, length - 1)
        makespan = _descend(tables, scan, order, kept, walk, tables.horizon)
        for length in range(kept, jobs):
            move_item(order, length + random_below(walk.random, jobs - length), length)
            _scan(tables, scan, order[:length], walk, order[length] // LANES)
            gap, makespan = best_gap(scan, order[length])
            move_item(order, length, gap)
        accept(walk, order, _descend(tables, scan, order, jobs, walk, makespan), temperature)
    return count


@inlined
def _scan(tables: Tables, scan: Scan, order: Ints, walk: Walk, block: int) -> None:
    scan_block(tables, scan, order, block, random_below(walk.random, 2) == 0)
    walk.values[EVALUATIONS] += len(order) * min(len(tables.family) - block * LANES, LANES)


@subroutine
def _descend(
    tables: Tables, scan: Scan, order: Ints, length: int, walk: Walk, makespan: int
) -> int:
    """Make each block's best move in turn, unless it loses, until none gains. Where the makespan
    is not known, give the horizon: the first move is then made in any case."""
    blocks, failures = len(tables.lane_release), 0
    block = random_below(walk.random, blocks)
    for _ in range(_MOST_SCANS):
        if failures >= min(blocks, _PATIENCE) or halted(walk.stop_flag):
            break
        block = block + 1 if block + 1 < blocks else 0
        _scan(tables, scan, order[:length], walk, block)
        origin, least, ties = -1, min(makespan, tables.horizon - 1), 0
        for position in range(length):
            moved = best_gap(scan, order[position])[1]
            if order[position] // LANES == block and moved <= least:
                ties = ties + 1 if moved == least else 1
                if random_below(walk.random, ties) == 0:
                    origin, least = position, moved
        failures = 0 if origin >= 0 and least < makespan else failures + 1
        if origin >= 0:
            gap = best_gap(scan, order[origin])[0]
            move_item(order, origin, gap - (gap > origin))
            makespan = least
    return makespan
