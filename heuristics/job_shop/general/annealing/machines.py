"""Times a list of operations: each takes the earliest gap of its machine that it fits in."""

from typing import NamedTuple

import numpy as np

from shoplab.heuristics.job_shop.general.annealing.plan import Plan
from shoplab.heuristics.job_shop.general.problem import Nodes, Problem, Rules, signed
from shoplab.heuristics.job_shop.general.stretches import first_fit, locate, real_end
from shoplab.models.kernels.compiling import inlined
from shoplab.models.ticks import NO_VALUE, Ints

ANY_OPTION = 2**32 - 1  # in a plan: the operation takes the machine that suits it best
_MOST_GAPS = 256  # looking further back could take quadratic time


class Machines(NamedTuple):
    """Each machine has a stack of its idle gaps, latest on top, above one that fits nothing.

    Times are working times. The last machine holds the options of duration 0.
    """

    first_free: Ints  # (machines + 1,) before the list
    first_row: Nodes  # (machines + 1,)
    free: Ints  # (machines + 1,) when the last operation ends
    row: Nodes  # (machines + 1,) in the setup times
    bottom: Nodes  # (machines + 1,) index into the gaps
    top: Nodes  # (machines + 1,)
    gap_begin: Ints
    gap_end: Ints
    gap_row: Nodes  # of the operation before the gap
    gap_column: Nodes  # of the operation after it


def new_machines(problem: Problem) -> Machines:
    room = np.bincount(problem.machine, minlength=problem.n_machines + 1) + 2
    bottom = (np.cumsum(room) - room).astype(np.uint32)
    first_free, free = np.zeros((2, len(room)), np.int64)
    first_row, row = np.zeros((2, len(room)), np.uint32)
    begin, end = np.zeros((2, room.sum()), np.int64)
    before, after = np.zeros((2, room.sum()), np.uint32)
    top = bottom.copy()
    return Machines(first_free, first_row, free, row, bottom, top, begin, end, before, after)


@inlined
def rewind(rules: Rules | None, plan: Plan, machines: Machines, position: int) -> None:
    """Make ready to time the list from `position` on. The gaps before it are given up."""
    for machine in range(len(machines.free)):
        machines.free[machine] = machines.first_free[machine]
        machines.row[machine] = machines.first_row[machine]
        machines.top[machine] = machines.bottom[machine]
    for operation in plan.order[:position]:
        if rules is None:
            machines.free[plan.machine[operation]] = plan.end[operation]
        else:
            machines.free[plan.machine[operation]] = plan.worked[operation]
            machines.row[plan.machine[operation]] = rules.row[plan.option[operation]]


@inlined
def job_ready(problem: Problem, rules: Rules | None, plan: Plan, operation: int) -> int:
    """The node that ends last, of those that an operation waits for on no machine."""
    node = problem.previous[operation]
    if rules is not None:
        stop = rules.before_first[np.uint64(operation + 1)]
        for index in range(rules.before_first[operation], stop):
            if plan.end[rules.before[index]] > plan.end[node]:
                node = rules.before[index]
    return node


@inlined
def place(
    problem: Problem,
    rules: Rules | None,
    plan: Plan,
    machines: Machines,
    operation: int,
    fills: bool,
) -> None:
    """Time the next operation of the list. With rules, it looks for a gap only if it `fills`."""
    if rules is None:
        _place_plainly(problem, plan, machines, operation)
    else:
        _place_under_rules(problem, rules, plan, machines, operation, fills)


@inlined
def _place_plainly(problem: Problem, plan: Plan, machines: Machines, operation: int) -> None:
    machine, duration = problem.machine[operation], problem.duration[operation]
    ready, top = plan.end[problem.previous[operation]], machines.top[machine]
    start = -1
    if ready + duration <= machines.gap_end[top]:
        start = _fill_gap(machines, machine, ready, duration)
    if start < 0:
        free = machines.free[machine]
        start = max(ready, free)
        # Always written and only sometimes kept: a branch here would be mispredicted.
        above = np.uint32(top + 1)
        machines.gap_begin[above], machines.gap_end[above] = free, start
        machines.top[machine] = top + (start > free)
        machines.free[machine] = start + duration
    plan.start[operation], plan.end[operation] = start, start + duration


@inlined
def _fill_gap(machines: Machines, machine: int, ready: int, duration: int) -> int:
    """Take the earliest gap that fits, and return the start; or -1."""
    begin, end, top = machines.gap_begin, machines.gap_end, signed(machines.top[machine])
    found, gap = -1, top
    while ready + duration <= end[np.uint64(gap)] and top - gap < _MOST_GAPS:
        found = gap if begin[np.uint64(gap)] + duration <= end[np.uint64(gap)] else found
        gap -= 1
    if found < 0:
        return -1
    start = max(ready, begin[found])
    if start > begin[found]:
        for gap in range(top, found - 1, -1):
            begin[gap + 1], end[gap + 1] = begin[gap], end[gap]
        machines.top[machine] += 1
        end[found] = start
        found += 1
    begin[found] = start + duration
    return start


@inlined
def _place_under_rules(
    problem: Problem, rules: Rules, plan: Plan, machines: Machines, operation: int, fills: bool
) -> None:
    ready = plan.end[job_ready(problem, rules, plan, operation)]
    if plan.option[operation] == ANY_OPTION:
        plan.option[operation] = _best_option(problem, rules, machines, operation, ready)
    option = plan.option[operation]
    machine, duration = problem.machine[option], problem.duration[option]
    if not duration:
        plan.machine[operation], plan.is_held[operation] = problem.n_machines, False
        plan.start[operation], plan.end[operation] = ready, ready + rules.lag[operation]
        return
    stretch, ready = locate(rules.stretches, machine, ready)
    column, top, set_up = rules.column[option], machines.top[machine], -1
    if fills and ready + duration <= machines.gap_end[top]:
        set_up = _fill_gap_under_rules(rules, machines, machine, option, stretch, ready, duration)
    is_last = set_up < 0
    if is_last:
        set_up = machines.free[machine] + rules.setup_times[machines.row[machine] + column]
    stretch, start = first_fit(rules.stretches, machine, stretch, max(ready, set_up), duration)
    if is_last:
        above = np.uint32(top + 1)
        machines.gap_begin[above], machines.gap_end[above] = machines.free[machine], start
        machines.gap_row[above], machines.gap_column[above] = machines.row[machine], column
        machines.top[machine] = top + (start > set_up)
        machines.free[machine], machines.row[machine] = start + duration, rules.row[option]
    plan.machine[operation], plan.is_held[operation] = machine, set_up > ready
    plan.worked[operation] = start + duration
    plan.start[operation] = start + rules.stretches.closed_before[stretch]
    plan.end[operation] = (
        real_end(rules.stretches, stretch, start + duration) + rules.lag[operation]
    )


@inlined
def _fill_gap_under_rules(
    rules: Rules,
    machines: Machines,
    machine: int,
    option: int,
    stretch: np.uint64,
    ready: int,
    duration: int,
) -> int:
    """Take the latest gap with room for both setups. Return when the first is done, or -1."""
    gap = machines.top[machine]
    for _ in range(_MOST_GAPS):
        end = machines.gap_end[gap]
        if ready + duration > end:
            break
        if machines.gap_begin[gap] + duration <= end:
            setup = rules.setup_times[machines.gap_row[gap] + rules.column[option]]
            set_up = machines.gap_begin[gap] + setup
            end -= rules.setup_times[rules.row[option] + machines.gap_column[gap]]
            _, start = first_fit(rules.stretches, machine, stretch, max(ready, set_up), duration)
            if start + duration <= end:
                machines.gap_begin[gap], machines.gap_row[gap] = start + duration, rules.row[option]
                return set_up
        gap = np.uint32(gap - 1)
    return -1


@inlined
def _best_option(
    problem: Problem, rules: Rules, machines: Machines, operation: int, ready: int
) -> np.uint32:
    """The one that ends soonest, where the machine's time that it takes counts as delay too."""
    best, chosen = NO_VALUE, rules.option_first[operation]
    for option in range(chosen, rules.option_first[operation + 1]):
        machine, duration = problem.machine[option], problem.duration[option]
        if not duration:
            return np.uint32(option)
        setup = rules.setup_times[machines.row[machine] + rules.column[option]]
        stretch, start = locate(rules.stretches, machine, ready)
        start = max(start, machines.free[machine] + setup)
        stretch, start = first_fit(rules.stretches, machine, stretch, start, duration)
        rating = real_end(rules.stretches, stretch, start + duration) + setup + duration
        if rating < best:
            best, chosen = rating, np.uint32(option)
    return chosen
