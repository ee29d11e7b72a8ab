"""Taillard's acceleration for 32 jobs at once: each lane takes out its job, and tries all gaps.

A lane's heads and tails are those of the order without its job. Gap p lies before position p.
"""

from typing import Any, NamedTuple

import numpy as np

from shoplab.heuristics.flow_shop.makespan.scan_tables import NO_FAMILY, Tables, Times
from shoplab.models.kernels.compiling import inlined, subroutine
from shoplab.models.kernels.lanes import (
    LANES,
    Vector,
    aligned_zeros,
    blend,
    load,
    maximum,
    spread,
    store,
)
from shoplab.models.ticks import Ints


class Scan(NamedTuple):
    heads: Times  # (jobs + 1, machines, LANES) when each machine is free before a gap
    completed: Times  # (jobs + 1, LANES) when the jobs before a gap are
    tails: Times  # (machines, LANES) from the start of a machine's next operation to the end
    makespans: Times  # (LANES,) the result: the least makespan, or the horizon if there is no gap
    gaps: Times  # (LANES,) and where


def scan_for(tables: Tables) -> Scan:
    jobs, machines = tables.duration.shape
    shapes = (jobs + 1, machines), (jobs + 1,), (machines,), (), ()
    return Scan(*(aligned_zeros((*shape, LANES), tables.duration.dtype) for shape in shapes))


@subroutine
def scan_block(tables: Tables, scan: Scan, order: Ints, block: int, prefers_early: bool) -> None:
    """Find the best gap for each job of the block, other than the two beside it. The jobs need
    not be in the order."""
    for position in range(len(order)):
        _extend_heads(tables, scan, order, block, position)
    released = gaps = spread(0, scan.gaps)  # the first: the longest path from a later release
    least = spread(tables.horizon, scan.makespans)
    for machine in range(len(scan.tails)):
        store(scan.tails[machine], 0, released)
    for gap in range(len(order), -1, -1):
        makespans = maximum(_makespans(tables, scan, order, block, gap), released)
        better = makespans <= least if prefers_early else makespans < least
        better &= ~(_lane(order, gap - 1, block) | _lane(order, gap, block))
        least, gaps = blend(better, makespans, least), blend(better, gap, gaps)
        if gap:
            released = maximum(released, _extend_tails(tables, scan, order, block, gap - 1))
    store(scan.makespans, 0, least)
    store(scan.gaps, 0, gaps)


@inlined
def best_gap(scan: Scan, job: int) -> tuple[int, int]:
    """After a scan of the job's block: its best gap, and the makespan with the job there."""
    best: Any = np.int64(scan.gaps[job % LANES]), np.int64(scan.makespans[job % LANES])
    return best


@inlined
def _extend_heads(tables: Tables, scan: Scan, order: Ints, block: int, position: int) -> None:
    job, before, after = order[position], scan.heads[position], scan.heads[position + 1]
    own, bridged = _lane(order, position, block), _lane(order, position - 1, block)
    setup = tables.setup[_family(tables, order, position - 1), tables.family[job]]
    bridge = tables.setup[_family(tables, order, position - 1 - (bridged != 0)), tables.family[job]]
    duration, lag = tables.duration[job], tables.lag[job]
    ready = spread(tables.release[job], before)
    for machine in range(len(before)):
        free = load(before[machine], 0)
        set_up = free + blend(bridged, bridge[machine], spread(setup[machine], free))
        end = maximum(ready, set_up) + duration[machine]
        store(after[machine], 0, blend(own, free, end))
        ready = end + lag[machine]
    completed = load(scan.completed[position], 0)
    store(scan.completed[position + 1], 0, blend(own, completed, maximum(completed, ready)))


@inlined
def _extend_tails(tables: Tables, scan: Scan, order: Ints, block: int, position: int) -> Vector:
    """The mirror of `_extend_heads`. Return the longest path from the job's release."""
    job, tails = order[position], scan.tails
    own, bridged = _lane(order, position, block), _lane(order, position + 1, block)
    setup = tables.setup[tables.family[job], _family(tables, order, position + 1)]
    bridge = tables.setup[tables.family[job], _family(tables, order, position + 1 + (bridged != 0))]
    duration, lag = tables.duration[job], tables.lag[job]
    rest = spread(0, tails)
    for step in range(len(tails)):
        machine = np.uint64(len(tails) - 1 - step)
        tail = load(tails[machine], 0)
        set_up = tail + blend(bridged, bridge[machine], spread(setup[machine], tail))
        rest = maximum(rest + lag[machine], set_up) + duration[machine]
        store(tails[machine], 0, blend(own, tail, rest))
    return blend(own, 0, rest + tables.release[job])


@inlined
def _makespans(tables: Tables, scan: Scan, order: Ints, block: int, gap: int) -> Vector:
    before = tables.setup_before[block, _family(tables, order, gap - 1)]
    after = tables.setup_after[block, _family(tables, order, gap)]
    heads, duration, lag = scan.heads[gap], tables.lane_duration[block], tables.lane_lag[block]
    ready, makespans = load(tables.lane_release[block], 0), load(scan.completed[gap], 0)
    for machine in range(len(heads)):
        set_up = load(heads[machine], 0) + load(before[machine], 0)
        end = maximum(ready, set_up) + load(duration[machine], 0)
        makespans = maximum(makespans, end + load(after[machine], 0) + load(scan.tails[machine], 0))
        ready = end + load(lag[machine], 0)
    return maximum(makespans, ready)


@inlined
def _family(tables: Tables, order: Ints, position: int) -> int:
    return tables.family[order[position]] if 0 <= position < len(order) else NO_FAMILY


@inlined
def _lane(order: Ints, position: int, block: int) -> int:
    """The mask of the lane that takes out the job at this position; 0 if there is none."""
    lane = order[position] - block * LANES if 0 <= position < len(order) else -1
    return 1 << lane if 0 <= lane < LANES else 0
