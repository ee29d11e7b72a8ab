"""The critical paths of all late jobs at once."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shoplab.heuristics.job_shop.general.annealing.machines import job_ready
from shoplab.heuristics.job_shop.general.annealing.plan import Plan
from shoplab.heuristics.job_shop.general.problem import Nodes, Problem, Rules
from shoplab.models.kernels.arrays import fill
from shoplab.models.kernels.compiling import inlined
from shoplab.models.ticks import Floats, Ints


class CriticalTree(NamedTuple):
    """Each operation has a parent that decides its start, so the paths form a forest."""

    parent: Nodes  # (nodes,)
    is_waiting: NDArray[np.bool_]  # (nodes,) whether the parent is a listed one on its machine
    length: Ints  # (nodes,) from the parent's end to its own
    flow: Floats  # (nodes,) what a tick's delay costs, along the paths that lead through the node
    waiting: Nodes  # those with flow that are waiting; a prefix is used
    latest: Nodes  # (machines + 1,) the last operation of each


def new_tree(problem: Problem) -> CriticalTree:
    nodes = len(problem.previous) + 1
    return CriticalTree(
        parent=np.zeros(nodes, np.uint32),
        is_waiting=np.zeros(nodes, np.bool_),
        length=np.zeros(nodes, np.int64),
        flow=np.zeros(nodes),
        waiting=np.zeros_like(problem.listed),
        latest=np.zeros(problem.n_machines + 1, np.uint32),
    )


@inlined
def grow_tree(problem: Problem, rules: Rules | None, plan: Plan, tree: CriticalTree) -> None:
    """Make the tree that of a sorted plan, without any flow."""
    nothing = np.uint32(len(problem.previous))
    fill(tree.latest, nothing)
    for operation in plan.order:
        machine, previous = plan.machine[operation], job_ready(problem, rules, plan, operation)
        if rules is None:
            is_held = plan.start[operation] > plan.end[previous]
        else:
            is_held = plan.is_held[operation]
        on_machine = tree.latest[machine]
        parent = tree.parent[operation] = on_machine if is_held else previous
        tree.is_waiting[operation] = is_held & (on_machine != nothing)
        tree.length[operation] = plan.end[operation] - plan.end[parent]
        tree.flow[operation] = 0
        tree.latest[machine] = operation


@inlined
def spread_flow(plan: Plan, tree: CriticalTree) -> int:
    """Pass each node's flow on to its parent, and return the number of waiting operations."""
    count = 0
    for position in range(len(plan.order) - 1, -1, -1):
        operation = plan.order[np.uint64(position)]
        flow = tree.flow[operation]
        tree.flow[tree.parent[operation]] += flow
        tree.waiting[np.uint64(count)] = operation
        count += (flow > 0) & tree.is_waiting[operation]
    return count
