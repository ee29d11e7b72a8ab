"""The beam search tree for tardiness. A node is the beginning of a job order.

Its rating is its cost so far plus a price for the rest, linear in its front and in the jobs that
it has yet to place.
"""

from typing import NamedTuple

import numpy as np

from shoplab.heuristics.flow_shop.blocks import Blocks, Singles, blocks_of, masks_of_all
from shoplab.heuristics.flow_shop.children import Children, add_children, make_room, new_children
from shoplab.heuristics.flow_shop.evaluation import FlowShop, add_cost, append_job
from shoplab.heuristics.flow_shop.tardiness.prices import Prices
from shoplab.heuristics.flow_shop.tardiness.sweeps import process
from shoplab.models.kernels.arrays import copy_into, fill
from shoplab.models.kernels.binding import bind
from shoplab.models.kernels.compiling import inlined, kernel
from shoplab.models.kernels.lanes import (
    LANES,
    Vector,
    blend,
    in_blocks,
    load,
    maximum,
    spread,
    total,
)
from shoplab.models.ticks import Floats, Ints


class Nodes(NamedTuple):
    fronts: Ints  # (width, machines)
    costs: Ints  # (width,)
    waiting: Ints  # (width, blocks) masks of the jobs yet to be placed
    tags: Ints  # (width,) a hash of that set


class Levels(NamedTuple):
    """The prices of each level's children."""

    machines: Singles  # (levels, machines) for each tick of the front
    jobs: Singles  # (levels, blocks, LANES) for each job yet to be placed
    delay: Floats  # (levels,) for one tick on all machines


class Rivals(NamedTuple):
    """Finds the best rated node that has placed the same jobs as a new one."""

    tags: Ints  # (jobs,) random; a set's tag is their exclusive or
    slots: Ints  # a hash table of nodes, -1 where empty; its size is a power of two
    ratings: Floats  # (width,) of the nodes
    caution: float  # 0 keeps one node per set; the higher, the more of the others stay


class ForwardTree:
    def __init__(self, shop: FlowShop, prices: Prices, width: int, caution: float):
        jobs, machines = shop.duration.shape
        self.depth = self.choices = jobs
        self.cells = (jobs + LANES) * (machines + 4)
        self.children = children = new_children(width, jobs)
        by_machine = prices.machines.astype(np.float32)
        by_job = np.moveaxis(in_blocks(prices.jobs), 1, 0).copy()
        levels = Levels(by_machine, by_job, by_machine.sum(axis=1, dtype=np.float64))
        tags = np.random.default_rng(0).integers(0, 2**62, (jobs,))
        rivals = Rivals(tags, np.empty(2 << width.bit_length(), np.int64), np.empty(width), caution)
        blocks, waiting = blocks_of(shop), masks_of_all(jobs)
        shapes = ((width, machines), (width,), (width, len(waiting)), (width,))
        even, odd = (Nodes(*(np.zeros(shape, np.int64) for shape in shapes)) for _ in range(2))
        even.waiting[0], self.leaves = waiting, odd if jobs % 2 else even
        self._rate = [bind(_rate, blocks, levels, nodes, children) for nodes in (even, odd)]
        self._descend = [
            bind(_descend, shop, levels, rivals, parents, nodes, children)
            for parents, nodes in ((even, odd), (odd, even))
        ]

    def rate(self, level: int, begin: int, end: int) -> None:
        self._rate[level % 2](level, begin, end)

    def descend(self, level: int, ranked: int, width: int) -> int:
        return self._descend[level % 2](level, ranked, width)


@kernel
def _rate(
    blocks: Blocks,
    levels: Levels,
    nodes: Nodes,
    children: Children,
    level: int,
    begin: int,
    end: int,
) -> None:
    jobs, by_machine, by_job = len(levels.delay), levels.machines[level], levels.jobs[level]
    for parent in range(begin, end):
        make_room(children, jobs)
        front, waiting = nodes.fronts[parent], nodes.waiting[parent]
        rest = spread(0, by_job)
        for block in range(len(waiting)):
            rest = blend(waiting[block], rest + load(by_job[block], 0), rest)
        base = nodes.costs[parent] + front[0] * levels.delay[level] + total(rest)
        for block in range(len(waiting)):
            if waiting[block]:
                ratings = _rate_block(blocks, by_machine, block, front) - load(by_job[block], 0)
                add_children(children, waiting[block], base, ratings, parent * jobs + block * LANES)


@inlined
def _rate_block(blocks: Blocks, by_machine: Singles, block: int, front: Ints) -> Vector:
    """Times count from the first machine's, which keeps them small enough for single precision."""
    origin, durations = front[0], blocks.duration[block]
    ready = load(blocks.release[block], 0) - origin
    ratings = spread(0, ready)
    for machine in range(len(front)):
        free, duration = spread(front[machine] - origin, ready), load(durations[machine], 0)
        ready, free = process(ready, free, duration, blocks.skips)
        ratings += free * by_machine[machine]
    lateness = ready - (load(blocks.due[block], 0) - origin)
    return ratings + maximum(lateness, 0) * load(blocks.weight[block], 0)


@kernel
def _descend(
    shop: FlowShop,
    levels: Levels,
    rivals: Rivals,
    parents: Nodes,
    nodes: Nodes,
    children: Children,
    level: int,
    ranked: int,
    width: int,
) -> int:
    """Make nodes of the children, best first, and count them."""
    fill(rivals.slots, -1)
    count = 0
    for child in children.ranking[:ranked]:
        move = children.moves[child]
        parent, job = move // len(rivals.tags), move % len(rivals.tags)
        completion = append_job(shop, job, parents.fronts[parent], nodes.fronts[count])
        nodes.tags[count] = parents.tags[parent] ^ rivals.tags[job]
        children.chosen[count], rivals.ratings[count] = move, children.ratings[child]
        if not _outdone(rivals, nodes, count, levels.delay[level]):
            nodes.costs[count] = add_cost(shop, parents.costs[parent], job, completion)
            copy_into(nodes.waiting[count], parents.waiting[parent])
            nodes.waiting[count, job // LANES] ^= 1 << (job % LANES)
            count += 1
            if count == width:
                break
    return count


@inlined
def _outdone(rivals: Rivals, nodes: Nodes, node: int, delay: float) -> bool:
    """Whether the node trails its rival by more than being ahead on some machine may be worth."""
    slots, tag = rivals.slots, nodes.tags[node]
    slot = tag & (len(slots) - 1)
    while slots[slot] >= 0 and nodes.tags[slots[slot]] != tag:
        slot = (slot + 1) & (len(slots) - 1)
    rival = slots[slot]
    if rival < 0:
        slots[slot] = node
        return False
    lead = 0
    for machine in range(nodes.fronts.shape[1]):
        lead = max(lead, nodes.fronts[rival, machine] - nodes.fronts[node, machine])
    return rivals.ratings[node] - rivals.ratings[rival] >= rivals.caution * delay * lead
