"""Depth-first branch and bound over the job orders of a flow shop or one machine, with rules."""

from typing import NamedTuple

import numpy as np

from shoplab.models.criterion import Cap, Criterion
from shoplab.models.kernels.compiling import inlined, kernel, subroutine
from shoplab.models.kernels.timing import earliest_span, instant, job_cost, with_cost, worked
from shoplab.models.plant import ALWAYS_OPEN, Calendars
from shoplab.models.ticks import NO_VALUE, Ints

PAUSED, FOUND, EXHAUSTED = range(3)
# The columns of a node, after which come when each machine is free, and then its row of setups.
PLACED, COST, CAPPED_COST, MACHINES = range(4)


class Line(NamedTuple):
    """Unless it is said otherwise, an array is (jobs, machines)."""

    duration: Ints
    lag: Ints
    tail: Ints
    least_setup: Ints
    row: Ints
    column: Ints
    ready: Ints  # (jobs,)
    predecessors: Ints  # (jobs,) one bit each
    setup_times: Ints
    calendar_of: Ints  # (machines,)
    calendars: Calendars


class Tree(NamedTuple):
    candidates: Ints  # the jobs that are not frozen, in the order in which they are tried
    depth: Ints  # (1,)
    tried: Ints  # (depths,) how many candidates
    order: Ints  # (depths,) the job that was tried last
    nodes: Ints  # (depths + 1, columns) the path from the root; PLACED has one bit per job
    completions: Ints  # (jobs,) of those on the path; of the others, scratch space
    seen: Ints  # (entries, columns) a hash table of nodes whose subtrees are done; may be empty


@kernel
def explore(line: Line, criterion: Criterion, cap: Cap, tree: Tree, best: int, steps: int) -> int:
    """Take so many steps. After FOUND, `tree.order` meets the cap and costs less than `best`."""
    for _ in range(steps):
        depth = tree.depth[0]
        if tree.tried[depth] == len(tree.candidates):
            if not depth:
                return EXHAUSTED
            tree.depth[0] -= 1
            continue
        job = tree.order[depth] = tree.candidates[tree.tried[depth]]
        tree.tried[depth] += 1
        parent, node = tree.nodes[depth], tree.nodes[depth + 1]
        if parent[PLACED] >> job & 1 or line.predecessors[job] & ~parent[PLACED]:
            continue
        end = tree.completions[job] = _append(line, tree, parent, job, node)
        node[COST] = with_cost(criterion, parent[COST], job_cost(criterion, job, end))
        capped_cost = job_cost(cap.criterion, job, end) * (cap.limit < NO_VALUE)
        node[CAPPED_COST] = with_cost(cap.criterion, parent[CAPPED_COST], capped_cost)
        if node[COST] >= best or node[CAPPED_COST] > cap.limit or _is_dominated(tree, node):
            continue
        if depth + 1 == len(tree.candidates):
            return FOUND
        _time_each_job_next(line, tree, node)
        if _bound(line, criterion, tree, node, node[COST]) < best and (
            cap.limit == NO_VALUE
            or _bound(line, cap.criterion, tree, node, node[CAPPED_COST]) <= cap.limit
        ):
            tree.depth[0], tree.tried[depth + 1] = depth + 1, 0
    return PAUSED


@inlined
def _append(line: Line, tree: Tree, parent: Ints, job: int, node: Ints) -> int:
    """Fill in the machines of the node that puts this job next, and return its completion."""
    time, machines = line.ready[job], len(line.calendar_of)
    if line.predecessors[job]:
        for other in range(len(line.ready)):
            if line.predecessors[job] >> other & 1:
                time = max(time, tree.completions[other])
    node[PLACED] = parent[PLACED] | 1 << job
    for machine in range(machines):
        free, row = MACHINES + machine, MACHINES + machines + machine
        node[free], node[row] = parent[free], parent[row]
        duration = line.duration[job, machine]
        if duration:
            setup = line.setup_times[parent[row] + line.column[job, machine]]
            calendar = line.calendar_of[machine]
            _, time = earliest_span(line.calendars, calendar, time, parent[free], setup, duration)
            node[free], node[row] = time, line.row[job, machine]
        time += line.lag[job, machine]
    return time


@inlined
def _is_dominated(tree: Tree, node: Ints) -> bool:
    """Whether the same jobs have left the same families no later and at no more cost."""
    if not len(tree.seen):
        return False
    rows = (len(node) + MACHINES) // 2
    key = np.uint64(node[PLACED])
    for column in range(rows, len(node)):
        key = key * np.uint64(0x9E3779B97F4A7C15) + np.uint64(node[column])
    entry = tree.seen[
        (key * np.uint64(0x9E3779B97F4A7C15) >> np.uint64(32)) % np.uint64(len(tree.seen))
    ]
    dominates = entry[PLACED] == node[PLACED]
    for column in range(COST, len(node)):
        dominates &= (
            entry[column] <= node[column] if column < rows else entry[column] == node[column]
        )
    if not dominates:
        for column in range(len(node)):
            entry[column] = node[column]
    return dominates


@inlined
def _time_each_job_next(line: Line, tree: Tree, node: Ints) -> None:
    """The earliest completion of each job that is left, without the calendars."""
    for job in tree.candidates:
        if not node[PLACED] >> job & 1:
            time = line.ready[job]
            for machine in range(len(line.calendar_of)):
                duration = line.duration[job, machine]
                if duration:
                    set_up = node[MACHINES + machine] + line.least_setup[job, machine]
                    time = max(time, set_up) + duration
                time += line.lag[job, machine]
            tree.completions[job] = time


@subroutine
def _bound(line: Line, criterion: Criterion, tree: Tree, node: Ints, cost: int) -> int:
    """Each job that is left could be next, but on each machine one of them has to be last."""
    for job in tree.candidates:
        if not node[PLACED] >> job & 1:
            cost = with_cost(criterion, cost, job_cost(criterion, job, tree.completions[job]))
    bound = cost
    for machine in range(len(line.calendar_of)):
        work = _work_left(line, tree, node, machine)
        if not work:
            continue
        free, calendar = node[MACHINES + machine], line.calendar_of[machine]
        end, least = free + work, NO_VALUE
        if calendar != ALWAYS_OPEN:
            done = worked(line.calendars, calendar, free) + work
            end = instant(line.calendars, calendar, done - 1) + 1
        for job in tree.candidates:
            if line.duration[job, machine] and not node[PLACED] >> job & 1:
                counted = job_cost(criterion, job, tree.completions[job]) * (
                    not criterion.takes_maximum
                )
                as_last = job_cost(criterion, job, end + line.tail[job, machine])
                least = min(least, with_cost(criterion, cost - counted, as_last))
        bound = max(bound, least)
    return bound


@inlined
def _work_left(line: Line, tree: Tree, node: Ints, machine: int) -> int:
    work = 0
    for job in tree.candidates:
        if not node[PLACED] >> job & 1:
            work += line.duration[job, machine] + line.least_setup[job, machine]
    return work
