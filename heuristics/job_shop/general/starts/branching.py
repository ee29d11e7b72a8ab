"""The children of a node of the beam: the conflict set of Giffler and Thompson (1960), rated.

A partial schedule is rated by its lateness so far, plus what its jobs have yet to pay, plus the
price of the machine time that it has used or let pass.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shoplab.heuristics.heap import Heaps, push
from shoplab.heuristics.job_shop.general.problem import Nodes, Problem, Rules, signed
from shoplab.heuristics.job_shop.general.starts.grid import Grid, cell_at, interpolated
from shoplab.heuristics.job_shop.general.starts.prices import Prices, cost_from
from shoplab.heuristics.job_shop.general.stretches import first_fit, locate, real_end
from shoplab.models.kernels.arrays import fill
from shoplab.models.kernels.compiling import inlined
from shoplab.models.ticks import NO_VALUE, Floats, Ints

_RESOLUTION = 1024  # heap keys per unit of cost


class Guide(NamedTuple):
    grid: Grid
    prices: Prices
    job: Ints  # (operations,)
    delay: float  # how long a machine may wait: 0 in non-delay schedules, 1 in all active ones
    margin: float  # how much dearer to its job than the cheapest a start may be


class Node(NamedTuple):
    next_node: Nodes  # (jobs,) an operation, or the job's sentinel
    ready: Ints  # (jobs,)
    free: Ints  # (machines,)
    row: Nodes  # (machines,) in the setup times


class Conflict(NamedTuple):
    """Scratch arrays."""

    is_open: NDArray[np.bool_]  # (jobs,) whether any node of the level has yet to complete it
    start: Ints  # (jobs,) the soonest on any machine, setups aside; NO_VALUE if it cannot go on
    cost: Floats  # (jobs,)
    earliest: Ints  # (machines,) the soonest start there
    rival: Nodes  # (jobs,) a prefix is used, here and below
    operation: Nodes
    option: Nodes
    elsewhere: Ints  # the soonest start on another machine
    end: Ints
    going: Floats  # the price of the machine up to `end`, and what the job pays from then on
    surcharge: Floats  # what going now costs the job


def new_conflict(jobs: int, machines: int) -> Conflict:
    start, elsewhere, end = np.zeros((3, jobs), np.int64)
    cost, going, surcharge = np.zeros((3, jobs))
    rival, operation, option = np.zeros((3, jobs), np.uint32)
    is_open, earliest = np.zeros(jobs, np.bool_), np.zeros(machines, np.int64)
    return Conflict(
        is_open, start, cost, earliest, rival, operation, option, elsewhere, end, going, surcharge
    )


@inlined
def branch(
    problem: Problem,
    rules: Rules | None,
    guide: Guide,
    node: Node,
    jobs: Nodes,
    now: int,
    conflict: Conflict,
    rating: float,
    children: Heaps,
    label: int,
) -> int:
    """Push the rating of each child with `label` plus its option. Return the soonest end.

    The children are the operations that could go next on the machine where one can end soonest,
    and that one on its other machines.
    """
    soonest, first, chosen = NO_VALUE, 0, 0
    fill(conflict.earliest, NO_VALUE)
    for job in jobs:
        operation, start = node.next_node[job], NO_VALUE
        time = node.ready[job]
        if operation < len(guide.job):
            conflict.is_open[job] = True
            time = _job_ready(rules, guide, node, job)
            if time == NO_VALUE:
                time = max(node.ready[job], now)
            else:
                node.ready[job] = time
                for option in _options(rules, operation):
                    machine = problem.machine[option]
                    here = _next_open(rules, machine, max(time, node.free[machine]))
                    conflict.earliest[machine] = min(conflict.earliest[machine], here)
                    start = min(start, here)
                    if here + problem.duration[option] < soonest:
                        soonest, first = here + problem.duration[option], signed(operation)
                        chosen = signed(option)
                time = start
        conflict.start[job] = start
        conflict.cost[job] = cost_from(
            guide.grid, guide.prices, operation, cell_at(guide.grid, time)
        )
        rating += conflict.cost[job]
    for machine in range(len(node.free)):
        rating += _paid(guide, node, conflict, machine, soonest)
    for option in _options(rules, first):
        only = -1 if option == chosen else signed(option)
        machine = problem.machine[option]
        until = soonest
        if only >= 0:
            until = span_of(problem, rules, node, guide.job[first], option)[1]
        rest = rating - _paid(guide, node, conflict, machine, soonest)
        rivals = _gather(problem, rules, guide, node, jobs, conflict, machine, until, only)
        _rate(guide, conflict, rivals, rest, children, label)
    return soonest


@inlined
def _gather(
    problem: Problem,
    rules: Rules | None,
    guide: Guide,
    node: Node,
    jobs: Nodes,
    conflict: Conflict,
    machine: int,
    until: int,
    only: int,
) -> int:
    """List the jobs that could start on a machine before `until`, and return their number."""
    grid, count, earliest = guide.grid, 0, conflict.earliest[machine]
    latest = earliest + guide.delay * (until - earliest)
    for job in jobs:
        if conflict.start[job] >= until:
            continue
        operation, own, elsewhere = node.next_node[job], -1, NO_VALUE
        for option in _options(rules, operation):
            if problem.machine[option] == machine:
                own = signed(option)
            else:
                elsewhere = min(elsewhere, max(node.ready[job], node.free[problem.machine[option]]))
        start = max(node.ready[job], earliest)
        if own < 0 or start >= until:
            continue
        conflict.rival[count], conflict.option[count] = job, own
        conflict.elsewhere[count], conflict.surcharge[count] = elsewhere, np.inf
        if own == only or (only < 0 and start <= latest):
            end = conflict.end[count] = span_of(problem, rules, node, job, own)[1]
            going = interpolated(guide.prices.paid, machine, cell_at(grid, end))
            following = problem.following[operation]
            if rules is not None:
                end += rules.lag[operation]
            if following < len(guide.job):
                free = NO_VALUE
                for option in _options(rules, following):
                    free = min(free, node.free[problem.machine[option]])
                end = max(end, free)
            going += cost_from(grid, guide.prices, following, cell_at(grid, end))
            paid = interpolated(guide.prices.paid, machine, cell_at(grid, start))
            conflict.going[count], conflict.surcharge[count] = (
                going,
                going - paid - conflict.cost[job],
            )
        conflict.operation[count] = operation
        count += 1
    return count


@inlined
def _rate(
    guide: Guide, conflict: Conflict, rivals: int, rest: float, children: Heaps, label: int
) -> None:
    cheapest = np.inf
    for index in range(rivals):
        cheapest = min(cheapest, conflict.surcharge[index])
        rest -= conflict.cost[conflict.rival[index]]
    for index in range(rivals):
        if conflict.surcharge[index] <= cheapest + guide.margin:
            rating = rest + conflict.going[index]
            for other in range(rivals):
                if other != index:
                    time = min(conflict.end[index], conflict.elsewhere[other])
                    time = max(time, conflict.start[conflict.rival[other]])
                    operation = conflict.operation[other]
                    rating += interpolated(
                        guide.prices.cost_to_go, operation, cell_at(guide.grid, time)
                    )
            key = int(min(rating * _RESOLUTION, NO_VALUE))
            push(children, rivals & 0, key, label + conflict.option[index])


@inlined
def span_of(
    problem: Problem, rules: Rules | None, node: Node, job: int, option: int
) -> tuple[int, int]:
    machine, duration = problem.machine[option], problem.duration[option]
    start = max(node.ready[job], node.free[machine])
    if rules is None:
        return start, start + duration
    set_up = locate(rules.stretches, machine, node.free[machine])[1]
    set_up += rules.setup_times[node.row[machine] + rules.column[option]]
    stretch, worked = locate(rules.stretches, machine, start)
    stretch, worked = first_fit(rules.stretches, machine, stretch, max(worked, set_up), duration)
    return start, real_end(rules.stretches, stretch, worked + duration)


@inlined
def _paid(guide: Guide, node: Node, conflict: Conflict, machine: int, soonest: int) -> float:
    """A machine without work waits at least until some operation has ended."""
    time = max(node.free[machine], min(soonest, conflict.earliest[machine]))
    return interpolated(guide.prices.paid, machine, cell_at(guide.grid, time))


@inlined
def _job_ready(rules: Rules | None, guide: Guide, node: Node, job: int) -> int:
    """NO_VALUE if it waits for a job that is not complete."""
    time = node.ready[job]
    if rules is not None:
        operation = node.next_node[job]
        for index in range(rules.before_first[operation], rules.before_first[operation + 1]):
            other = guide.job[rules.before[index]]
            time = max(
                time, NO_VALUE if node.next_node[other] < len(guide.job) else node.ready[other]
            )
    return time


@inlined
def _next_open(rules: Rules | None, machine: int, time: int) -> int:
    if rules is None:
        return time
    stretch, worked = locate(rules.stretches, machine, time)
    return worked + rules.stretches.closed_before[stretch]


@inlined
def _options(rules: Rules | None, operation: int) -> range:
    if rules is None:
        return range(np.uint64(operation), np.uint64(operation + 1))
    first = rules.option_first
    return range(np.uint64(first[operation]), np.uint64(first[np.uint64(operation + 1)]))
