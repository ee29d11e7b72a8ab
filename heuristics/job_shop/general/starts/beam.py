"""Beam search that places one operation per level, guided by prices.

Jobs join in the order in which the prices would have them begin, and leave once every node has
completed them. So a node takes about the same time, however many jobs the shop has.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shoplab.heuristics.heap import Heaps, new_heaps, pop
from shoplab.heuristics.job_shop.general.model import Model
from shoplab.heuristics.job_shop.general.problem import Nodes, Problem, Rules
from shoplab.heuristics.job_shop.general.starts.branching import (
    Conflict,
    Guide,
    Node,
    branch,
    new_conflict,
    span_of,
)
from shoplab.heuristics.job_shop.general.starts.grid import cell_at
from shoplab.heuristics.job_shop.general.starts.prices import cost_from
from shoplab.models.kernels.arrays import copy_into, fill
from shoplab.models.kernels.compiling import inlined, kernel
from shoplab.models.kernels.stopping import halted
from shoplab.models.ticks import NO_VALUE, Floats, Ints

_SLOTS_PER_NODE = 16  # fewer make unlike nodes pass for twins


class Beam(NamedTuple):
    """Even levels have their nodes in the first half of the first three fields' rows."""

    nodes: Node  # with a row for each node
    sunk: Floats  # (2 * width,) the cost of the jobs that have left
    signature: Ints  # (2 * width,) of the set of options placed
    parent: Nodes  # (levels, width)
    placed: Nodes  # (levels, width) an option
    children: Heaps  # by rating; an item is a parent times the options, plus an option
    is_taken: NDArray[np.bool_]  # by signature
    marks: Ints  # (options,) random bits
    operation: Ints  # (options,)
    arrivals: Ints  # (jobs,) in the order of joining
    joins_at: Ints  # (jobs,) by arrival, the level
    present: Nodes  # (jobs,) a prefix is used
    conflict: Conflict


def new_beam(
    model: Model, width: int, arrivals: Ints, joins_at: Ints, rng: np.random.Generator
) -> Beam:
    problem, opening = model.problem, model.opening
    firsts, rows = problem.following[problem.n_operations :], opening.machine_row.astype(np.uint32)
    root = firsts, problem.ready, opening.machine_free, rows
    most_options = int(np.diff(model.plant.option_first).max())
    return Beam(
        Node._make(np.tile(array, (2 * width, 1)) for array in root),
        np.zeros(2 * width),
        np.zeros(2 * width, np.int64),
        np.zeros((model.size, width), np.uint32),
        np.zeros((model.size, width), np.uint32),
        new_heaps(np.array([width * (model.n_jobs + most_options)])),
        np.zeros(1 << (_SLOTS_PER_NODE * width).bit_length(), np.bool_),
        rng.integers(NO_VALUE, size=len(problem.machine)),
        model.plant.option_operation,
        arrivals,
        joins_at,
        np.zeros(model.n_jobs, np.uint32),
        new_conflict(model.n_jobs, problem.n_machines),
    )


@kernel
def search_beam(
    problem: Problem, rules: Rules | None, guide: Guide, beam: Beam, path: Ints, stop_flag: Ints
) -> bool:
    """Find the option that each level places in the best schedule. Return False if halted."""
    width, count, joined, present, now = beam.parent.shape[1], 1, 0, 0, 0
    for level in range(len(path)):
        if halted(stop_flag):
            return False
        while joined < len(beam.arrivals) and beam.joins_at[joined] <= level:
            beam.present[present] = beam.arrivals[joined]
            joined, present = joined + 1, present + 1
        old, jobs = width * (level & 1), beam.present[:present]
        for index in range(count):
            node, sunk = _node(beam, old + index), beam.sunk[old + index]
            label, scratch = index * len(beam.marks), beam.conflict
            soonest = branch(
                problem, rules, guide, node, jobs, now, scratch, sunk, beam.children, label
            )
            if index == count - 1:
                now = soonest
        present = _dismiss(guide, beam, jobs, old, count)
        count = _select(problem, rules, guide, beam, beam.present[:present], level)
    index = 0
    for level in range(len(path) - 1, -1, -1):
        path[level], index = beam.placed[level, index], beam.parent[level, index]
    return True


@inlined
def _node(beam: Beam, row: int) -> Node:
    nodes = beam.nodes
    return Node(nodes.next_node[row], nodes.ready[row], nodes.free[row], nodes.row[row])


@inlined
def _dismiss(guide: Guide, beam: Beam, jobs: Nodes, old: int, count: int) -> int:
    """Drop the jobs that are complete in every node, and return how many remain."""
    nodes, kept = beam.nodes, 0
    for job in jobs:
        if beam.conflict.is_open[job]:
            jobs[kept], beam.conflict.is_open[job] = job, False
            kept += 1
            continue
        sentinel = nodes.next_node[old, job]
        for row in range(old, old + count):
            time = cell_at(guide.grid, nodes.ready[row, job])
            beam.sunk[row] += cost_from(guide.grid, guide.prices, sentinel, time)
        for row in range(len(beam.sunk)):  # for the jobs that wait for it
            nodes.next_node[row, job], nodes.ready[row, job] = sentinel, nodes.ready[old, job]
    return kept


@inlined
def _select(
    problem: Problem, rules: Rules | None, guide: Guide, beam: Beam, jobs: Nodes, level: int
) -> int:
    """Make the next level of the best children, one for each set of options placed."""
    width, count = beam.parent.shape[1], 0
    old, new = width * (level & 1), width * (1 - (level & 1))
    fill(beam.is_taken, False)
    while beam.children.size[0] and count < width:
        index, option = divmod(pop(beam.children, level & 0)[1], len(beam.marks))
        signature = beam.signature[old + index] ^ beam.marks[option]
        slot = signature & (len(beam.is_taken) - 1)
        if beam.is_taken[slot]:
            continue
        beam.is_taken[slot], beam.signature[new + count] = True, signature
        beam.parent[level, count], beam.placed[level, count] = index, option
        beam.sunk[new + count] = beam.sunk[old + index]
        parent, child = _node(beam, old + index), _node(beam, new + count)
        for job in jobs:
            child.next_node[job], child.ready[job] = parent.next_node[job], parent.ready[job]
        copy_into(child.free, parent.free)
        operation, machine = beam.operation[option], problem.machine[option]
        moved = guide.job[operation]
        end = child.free[machine] = span_of(problem, rules, parent, moved, option)[1]
        child.next_node[moved], child.ready[moved] = problem.following[operation], end
        if rules is not None:
            copy_into(child.row, parent.row)
            child.row[machine] = rules.row[option]
            child.ready[moved] += rules.lag[operation]
        count += 1
    beam.children.size[0] = 0
    return count
