"""The beam search tree for makespan, after Libralesso, Focke, Secardin and Jost (2022).

A node has placed some jobs at the beginning of the order and some at its end, and grows on the
side that leaves it fewer children under the best makespan known. Its rating is in outlook.py.
"""

from typing import NamedTuple

import numpy as np

from shoplab.heuristics.flow_shop.blocks import Blocks, Singles, blocks_of, masks_of_all
from shoplab.heuristics.flow_shop.children import Children, add_children, make_room, new_children
from shoplab.heuristics.flow_shop.evaluation import FlowShop, append_job
from shoplab.heuristics.flow_shop.levels import Outcome, explore
from shoplab.heuristics.flow_shop.makespan.outlook import (
    Outlook,
    look_beyond,
    outlook_of,
    rate_block,
    stage_of,
)
from shoplab.heuristics.flow_shop.makespan.taillard import prepend_job
from shoplab.heuristics.flow_shop.recorder import offer_order
from shoplab.heuristics.flow_shop.tardiness.sweeps import process
from shoplab.models.kernels.arrays import copy_into
from shoplab.models.kernels.binding import bind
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


class Nodes(NamedTuple):
    times: Ints  # (width, 2, machines) the front of the beginning and the tails of the end
    busy: Ints  # (width, 2, machines) the work placed on each side
    floors: Ints  # (width,) a makespan that the jobs placed force by their release dates
    waiting: Ints  # (width, blocks) masks of the jobs yet to be placed
    unevenness: Floats  # (width,) of the jobs placed


class Rating(NamedTuple):
    work: Ints  # (machines,) of all jobs
    best: int  # the makespan to beat
    jobs: int
    bounds: Singles  # (2, blocks, LANES) scratch: of one node's children


class TwoSidedTree:
    """A choice is `side * jobs + job`."""

    def __init__(self, shop: FlowShop, best: int, width: int, outlook: Outlook) -> None:
        jobs, machines = shop.duration.shape
        self.depth, self.choices = jobs, 2 * jobs
        self.cells = 4 * (jobs + LANES) * (machines + 4)
        self.children = children = new_children(width, jobs)
        blocks, waiting = blocks_of(shop), masks_of_all(jobs)
        bounds = aligned_zeros((2, len(waiting), LANES), np.float32)
        rating = Rating(shop.duration.sum(axis=0), best, jobs, bounds)
        shapes = ((width, 2, machines), (width, 2, machines), (width,), (width, len(waiting)))
        even, odd = (
            Nodes._make([*(np.zeros(shape, np.int64) for shape in shapes), np.zeros(width)])
            for _ in range(2)
        )
        even.waiting[0] = waiting
        self._rate = [bind(_rate, blocks, rating, outlook, one, children) for one in (even, odd)]
        self._descend = [
            bind(_descend, shop, outlook, parents, nodes, children)
            for parents, nodes in ((even, odd), (odd, even))
        ]

    def rate(self, level: int, begin: int, end: int) -> None:
        self._rate[level % 2](level, begin, end)

    def descend(self, level: int, ranked: int, width: int) -> int:
        self._descend[level % 2](count := min(ranked, width))
        return count


def search_both_ends(
    run: Run, shop: FlowShop, width: int, seconds: float, random: np.random.Generator
) -> Outcome | None:
    """One beam search, whose order is offered to the run. None: the run has ended."""
    tree = TwoSidedTree(shop, run.best_value, width, outlook_of(shop, random))
    if (paths := explore(run, tree, seconds)) is None:
        return None
    if not len(paths.levels[-1]):
        return Outcome(None, paths.narrowed)
    sides, jobs = np.divmod(paths.to_leaf(0), tree.depth)
    order = np.concatenate([jobs[sides == BEGINNING], jobs[sides == END][::-1]])
    offer_order(run, shop, order)
    return Outcome(order, paths.narrowed)


@kernel
def _rate(
    blocks: Blocks,
    rating: Rating,
    outlook: Outlook,
    nodes: Nodes,
    children: Children,
    level: int,
    begin: int,
    end: int,
) -> None:
    stage = stage_of(outlook, rating.jobs - level - 1)
    for parent in range(begin, end):
        make_room(children, rating.jobs)
        side = _tighter_side(blocks, rating, nodes, parent)
        times, busy = nodes.times[parent], nodes.busy[parent]
        idle = look_beyond(outlook, stage, rating.work, times, busy, side)
        base = -stage.unevenness * nodes.unevenness[parent]
        for block in range(len(blocks.duration)):
            bounds = load(rating.bounds[side, block], 0)
            mask = nodes.waiting[parent, block] & (bounds < rating.best)
            if mask:
                ratings = rate_block(
                    blocks, outlook, stage, times[side], busy[side], side, block, bounds, idle
                )
                move = (2 * parent + side) * rating.jobs + block * LANES
                add_children(children, mask, base, ratings, move)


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


@kernel
def _descend(
    shop: FlowShop, outlook: Outlook, parents: Nodes, nodes: Nodes, children: Children, count: int
) -> None:
    jobs = len(shop.duration)
    for node in range(count):
        move = children.chosen[node] = children.moves[children.ranking[node]]
        parent, side, job = move // (2 * jobs), move // jobs % 2, move % jobs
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
        unevenness = outlook.unevenness[job // LANES, job % LANES]
        nodes.unevenness[node] = parents.unevenness[parent] + unevenness
