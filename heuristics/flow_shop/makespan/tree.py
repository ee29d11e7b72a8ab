"""The beam search tree for makespan, after Libralesso, Focke, Secardin and Jost (2022).

A node has placed some jobs at the beginning of the order and some at its end, and grows on the
side that leaves it fewer children under the best makespan known. Its rating moves, with depth,
from the share of time that machines stand idle to its lower bound.
"""

from typing import NamedTuple

import numpy as np

from shoplab.heuristics.flow_shop.blocks import Blocks, Singles, blocks_of, masks_of_all
from shoplab.heuristics.flow_shop.evaluation import FlowShop, append_job
from shoplab.heuristics.flow_shop.levels import (
    Children,
    Outcome,
    add_children,
    explore,
    has_room,
)
from shoplab.heuristics.flow_shop.makespan.taillard import prepend_job
from shoplab.heuristics.flow_shop.recorder import offer_order
from shoplab.heuristics.flow_shop.tardiness.sweeps import process
from shoplab.models.kernels.arrays import copy_into
from shoplab.models.kernels.compiling import inlined, kernel
from shoplab.models.kernels.lanes import (
    LANES,
    Vector,
    aligned_zeros,
    blend,
    lane_count,
    load,
    maximum,
    spread,
    store,
    total,
)
from shoplab.models.running.run import Run
from shoplab.models.ticks import Floats, Ints

BEGINNING, END = range(2)

_IDLE_WEIGHT = 0.015
_VARIATION = 1.0  # of its logarithm, from search to search


class Nodes(NamedTuple):
    times: Ints  # (width, 2, machines) the front of the beginning and the tails of the end
    busy: Ints  # (width, 2, machines) the work placed on each side
    floors: Ints  # (width,) a makespan that the jobs placed force by their release dates
    waiting: Ints  # (width, blocks) masks of the jobs yet to be placed


class Rating(NamedTuple):
    work: Ints  # (machines,) of all jobs
    best: int  # the makespan to beat
    idle_weight: float  # against 1 for the bound
    jobs: int
    bounds: Singles  # (2, blocks, LANES) scratch: of one node's children


class TwoSidedTree:
    """A choice is `side * jobs + job`."""

    def __init__(self, shop: FlowShop, best: int, width: int, idle_weight: float) -> None:
        jobs, machines = shop.duration.shape
        self.depth, self.choices = jobs, 2 * jobs
        self.cells = 3 * (jobs + LANES) * (machines + 4)
        self._shop, self._blocks = shop, blocks_of(shop)
        waiting = masks_of_all(jobs)
        bounds = aligned_zeros((2, len(waiting), LANES), np.float32)
        self._rating = Rating(shop.duration.sum(axis=0), best, idle_weight, jobs, bounds)
        shapes = ((width, 2, machines), (width, 2, machines), (width,), (width, len(waiting)))
        self.nodes, self._spare = (
            Nodes(*(np.zeros(shape, np.int64) for shape in shapes)) for _ in range(2)
        )
        self.nodes.waiting[0] = waiting

    def rate(self, level: int, begin: int, end: int, children: Children) -> int:
        idle_weight = self._rating.idle_weight * (self.depth / (level + 1) - 1)
        rating = self._rating._replace(idle_weight=idle_weight)
        return _rate(self._blocks, rating, self.nodes, begin, end, children)

    def descend(self, level: int, moves: Ints, ratings: Floats, width: int) -> Ints:
        parents, self.nodes, self._spare = self.nodes, self._spare, self.nodes
        _descend(self._shop, parents, self.nodes, moves[:width])
        return moves[:width]


def search_both_ends(
    run: Run, shop: FlowShop, width: int, seconds: float, random: np.random.Generator
) -> Outcome | None:
    """One beam search, whose order is offered to the run. None: the run has ended."""
    idle_weight = _IDLE_WEIGHT * random.lognormal(0, _VARIATION)
    tree = TwoSidedTree(shop, run.best_value, width, idle_weight)
    if (paths := explore(run, tree, width, seconds)) is None:
        return None
    if not len(paths.levels[-1]):
        return Outcome(None, paths.narrowed)
    sides, jobs = np.divmod(paths.to_leaf(0), tree.depth)
    order = np.concatenate([jobs[sides == BEGINNING], jobs[sides == END][::-1]])
    offer_order(run, shop, order)
    return Outcome(order, paths.narrowed)


@kernel
def _rate(
    blocks: Blocks, rating: Rating, nodes: Nodes, begin: int, end: int, children: Children
) -> int:
    for parent in range(begin, end):
        if not has_room(children, rating.jobs):
            return parent
        side = _tighter_side(blocks, rating, nodes, parent)
        other_idle = 0.0
        for machine in range(len(rating.work)):
            time = max(nodes.times[parent, 1 - side, machine], 1)
            other_idle += 1 - nodes.busy[parent, 1 - side, machine] / time
        for block in range(len(blocks.duration)):
            bounds = load(rating.bounds[side, block], 0)
            mask = nodes.waiting[parent, block] & (bounds < rating.best)
            if mask:
                idle = _idle_shares(blocks, nodes, parent, side, block) + other_idle
                ratings = bounds * (idle * rating.idle_weight + 1)
                move = (2 * parent + side) * rating.jobs + block * LANES
                add_children(children, mask, 0.0, ratings, move)
    return end


@inlined
def _tighter_side(blocks: Blocks, rating: Rating, nodes: Nodes, parent: int) -> int:
    """Bound the children of both sides. Choose the side with fewer, or else with higher bounds."""
    surplus, height = 0, 0.0  # of the beginning over the end
    for side in range(2):
        for block in range(len(blocks.duration)):
            if nodes.waiting[parent, block]:
                bounds = _bounds(blocks, rating, nodes, parent, side, block)
                store(rating.bounds[side, block], 0, bounds)
                mask = nodes.waiting[parent, block] & (bounds < rating.best)
                surplus += (1 - 2 * side) * lane_count(mask)
                height += (1 - 2 * side) * total(blend(mask, bounds, spread(0, bounds)))
    return BEGINNING if surplus < 0 or (surplus == 0 and height >= 0) else END


@inlined
def _bounds(
    blocks: Blocks, rating: Rating, nodes: Nodes, parent: int, side: int, block: int
) -> Vector:
    """No machine can do with less than its two sides and all the work between them."""
    times, busy, machines = nodes.times[parent], nodes.busy[parent], len(rating.work)
    release = load(blocks.release[block], 0)
    ready, bounds = release * (1 - side), spread(nodes.floors[parent], release)
    for step in range(machines):
        machine = np.uint64(machines - 1 - step if side else step)
        duration = load(blocks.duration[block, machine], 0)
        ready, free = process(ready, spread(times[side, machine], ready), duration, blocks.skips)
        between = rating.work[machine] - busy[BEGINNING, machine] - busy[END, machine]
        bounds = maximum(bounds, free - duration + (between + times[1 - side, machine]))
    return maximum(bounds, ready + release * side)


@inlined
def _idle_shares(blocks: Blocks, nodes: Nodes, parent: int, side: int, block: int) -> Vector:
    """The share of idle time on the side that grows, summed over the machines."""
    times, busy = nodes.times[parent, side], nodes.busy[parent, side]
    ready = load(blocks.release[block], 0) * (1 - side)
    idle = spread(len(times), ready)
    for step in range(len(times)):
        machine = np.uint64(len(times) - 1 - step if side else step)
        duration = load(blocks.duration[block, machine], 0)
        ready, free = process(ready, spread(times[machine], ready), duration, blocks.skips)
        idle -= (duration + busy[machine]) / maximum(free, 1)
    return idle


@kernel
def _descend(shop: FlowShop, parents: Nodes, nodes: Nodes, moves: Ints) -> None:
    jobs = len(shop.duration)
    for node in range(len(moves)):
        parent, side, job = moves[node] // (2 * jobs), moves[node] // jobs % 2, moves[node] % jobs
        before, after = parents.times[parent, side], nodes.times[node, side]
        if side == BEGINNING:
            floor = append_job(shop, job, before, after)
        else:
            floor = prepend_job(shop, job, before, after)
        nodes.floors[node] = max(parents.floors[parent], floor)
        for machine in range(len(before)):
            done = parents.busy[parent, side, machine] + shop.duration[job, machine]
            nodes.busy[node, side, machine] = done
            nodes.busy[node, 1 - side, machine] = parents.busy[parent, 1 - side, machine]
            nodes.times[node, 1 - side, machine] = parents.times[parent, 1 - side, machine]
        copy_into(nodes.waiting[node], parents.waiting[parent])
        nodes.waiting[node, job // LANES] ^= 1 << (job % LANES)
