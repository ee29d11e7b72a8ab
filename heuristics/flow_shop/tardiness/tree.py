"""The beam search tree for tardiness. A node is the beginning of a job order.

Its rating is its cost so far plus a price for the rest, linear in its front and in the jobs that
it has yet to place.
"""

from typing import NamedTuple

import numpy as np

from shoplab.heuristics.flow_shop.blocks import Blocks, Singles, blocks_of, masks_of_all
from shoplab.heuristics.flow_shop.evaluation import FlowShop, add_cost, append_job
from shoplab.heuristics.flow_shop.levels import Children, add_children, has_room
from shoplab.heuristics.flow_shop.tardiness.prices import Prices
from shoplab.heuristics.flow_shop.tardiness.sweeps import process
from shoplab.models.kernels.arrays import copy_into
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


class Level(NamedTuple):
    """The prices of one level's children."""

    machines: Singles  # (machines,) for each tick of the front
    jobs: Singles  # (blocks, LANES) for each job yet to be placed
    delay: float  # for one tick on all machines


class Rivals(NamedTuple):
    """Finds the best rated node that has placed the same jobs as a new one."""

    tags: Ints  # (jobs,) random; a set's tag is their exclusive or
    slots: Ints  # a hash table of nodes, -1 where empty; its size is a power of two
    caution: float  # 0 keeps one node per set; the higher, the more of the others stay


class ForwardTree:
    def __init__(self, shop: FlowShop, prices: Prices, width: int, caution: float):
        jobs, machines = shop.duration.shape
        self.depth = self.choices = jobs
        self.cells = (jobs + LANES) * (machines + 4)
        self._shop, self._blocks = shop, blocks_of(shop)
        self._machine_prices = prices.machines.astype(np.float32)
        self._job_prices = np.moveaxis(in_blocks(prices.jobs), 1, 0).copy()
        tags = np.random.default_rng(0).integers(0, 2**62, (jobs,))
        self._rivals = Rivals(tags, np.empty(2 << width.bit_length(), np.int64), caution)
        waiting = masks_of_all(jobs)
        shapes = ((width, machines), (width,), (width, len(waiting)), (width,))
        self.nodes, self._spare = (
            Nodes(*(np.zeros(shape, np.int64) for shape in shapes)) for _ in range(2)
        )
        self.nodes.waiting[0] = waiting

    def rate(self, level: int, begin: int, end: int, children: Children) -> int:
        return _rate(self._blocks, self._level(level), self.nodes, begin, end, children, self.depth)

    def descend(self, level: int, moves: Ints, ratings: Floats, width: int) -> Ints:
        self._rivals.slots.fill(-1)
        parents, self.nodes, self._spare = self.nodes, self._spare, self.nodes
        delay = self._level(level).delay
        count = _descend(
            self._shop, self._rivals, parents, self.nodes, moves, ratings, delay, width
        )
        return moves[:count]

    def _level(self, level: int) -> Level:
        machines = self._machine_prices[level]
        return Level(machines, self._job_prices[level], float(machines.sum(dtype=np.float64)))


@kernel
def _rate(
    blocks: Blocks, level: Level, nodes: Nodes, begin: int, end: int, children: Children, jobs: int
) -> int:
    for parent in range(begin, end):
        if not has_room(children, jobs):
            return parent
        front, waiting = nodes.fronts[parent], nodes.waiting[parent]
        rest = spread(0, level.jobs)
        for block in range(len(waiting)):
            rest = blend(waiting[block], rest + load(level.jobs[block], 0), rest)
        base = nodes.costs[parent] + front[0] * level.delay + total(rest)
        for block in range(len(waiting)):
            if waiting[block]:
                ratings = _rate_block(blocks, level, block, front)
                add_children(children, waiting[block], base, ratings, parent * jobs + block * LANES)
    return end


@inlined
def _rate_block(blocks: Blocks, level: Level, block: int, front: Ints) -> Vector:
    """Times count from the first machine's, which keeps them small enough for single precision."""
    origin, durations = front[0], blocks.duration[block]
    ready = load(blocks.release[block], 0) - origin
    ratings = spread(0, ready) - load(level.jobs[block], 0)
    for machine in range(len(front)):
        free, duration = spread(front[machine] - origin, ready), load(durations[machine], 0)
        ready, free = process(ready, free, duration, blocks.skips)
        ratings += free * level.machines[machine]
    lateness = ready - (load(blocks.due[block], 0) - origin)
    return ratings + maximum(lateness, 0) * load(blocks.weight[block], 0)


@kernel
def _descend(
    shop: FlowShop,
    rivals: Rivals,
    parents: Nodes,
    nodes: Nodes,
    moves: Ints,
    ratings: Floats,
    delay: float,
    width: int,
) -> int:
    """Make nodes of the moves, best first. Gather those made at the start, and count them."""
    count = 0
    for index in range(len(moves)):
        parent, job = moves[index] // len(rivals.tags), moves[index] % len(rivals.tags)
        completion = append_job(shop, job, parents.fronts[parent], nodes.fronts[count])
        nodes.tags[count] = parents.tags[parent] ^ rivals.tags[job]
        moves[count], ratings[count] = moves[index], ratings[index]
        if not _outdone(rivals, nodes, ratings, count, delay):
            nodes.costs[count] = add_cost(shop, parents.costs[parent], job, completion)
            copy_into(nodes.waiting[count], parents.waiting[parent])
            nodes.waiting[count, job // LANES] ^= 1 << (job % LANES)
            count += 1
            if count == width:
                break
    return count


@inlined
def _outdone(rivals: Rivals, nodes: Nodes, ratings: Floats, node: int, delay: float) -> bool:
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
    return ratings[node] - ratings[rival] >= rivals.caution * delay * lead
