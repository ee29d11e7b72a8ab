"""Draws moves. A move is a few shifts in the list, and may change machines."""

from typing import NamedTuple

import numpy as np

from shoplab.heuristics.job_shop.general.annealing.critical_tree import CriticalTree
from shoplab.heuristics.job_shop.general.annealing.plan import Plan
from shoplab.heuristics.job_shop.general.annealing.shifts import (
    ALONE,
    EARLIER,
    LATER,
    REROUTED,
    WHOLE,
)
from shoplab.heuristics.job_shop.general.problem import Problem, Rules, signed
from shoplab.models.kernels.compiling import inlined
from shoplab.models.kernels.random import RandomState, random_below, random_unit
from shoplab.models.ticks import Ints

_LONGEST_RUN = 12  # operations
_DEEPER = 0.5  # the chance of overtaking one more operation
_WHOLE = 0.3  # the share of short moves that take the rest of the job along
_LEAP = 0.25  # the share of moves that carry a job well past the conflict
_LEAP_RANGE = 0.4, 10.0  # in durations
_REROUTED = 0.6  # the share of moves of whole jobs that choose the machines anew
# Of a relocation:
_REDRAWS = 3  # in search of a critical operation; the others still make room now and then
_EXCHANGE = 0.2  # the share in which the neighbour takes the operation's place
_RUN = 0.4  # the share that carry a run, which saves a setup where one operation would add one
_TO_FAMILY = 0.55  # the share that seek a neighbour of the same family
_FURTHER = 0.4  # the chance of passing one more neighbour


class Move(NamedTuple):
    """Each row is one shift."""

    operation: Ints
    time: Ints
    company: Ints


def new_move() -> Move:
    return Move(*np.zeros((3, _LONGEST_RUN), np.int64))


@inlined
def overtake(
    rules: Rules | None,
    plan: Plan,
    tree: CriticalTree,
    waiting: int,
    move: Move,
    random: RandomState,
) -> int:
    """Let one of the `waiting` critical operations overtake one that holds it up."""
    operation = tree.waiting[random_below(random, waiting)]
    blocker = tree.parent[operation]
    while random_unit(random) < _DEEPER and tree.is_waiting[blocker]:
        blocker = tree.parent[blocker]
    leap, company = 0, WHOLE if random_unit(random) < _WHOLE else ALONE
    if random_unit(random) < _LEAP:
        least, most = _LEAP_RANGE
        duration = (_length(plan, operation) + _length(plan, blocker)) / 2
        leap, company = int(duration * least * (most / least) ** random_unit(random)), WHOLE
    if rules is not None and company == WHOLE and random_unit(random) < _REROUTED:
        company = REROUTED
    if random_unit(random) < 0.5:
        return _add(move, 0, operation, plan.start[blocker] - leap, company)
    return _add(move, 0, blocker, plan.start[operation] + leap, company)


@inlined
def relocate(
    problem: Problem,
    rules: Rules,
    plan: Plan,
    tree: CriticalTree,
    move: Move,
    random: RandomState,
) -> int:
    """Put an operation beside another on one of its machines: alone, in exchange, or with the
    run of its family. Return the number of shifts, which is 0 if no such place was found.
    """
    operation = plan.order[random_below(random, len(plan.order))]
    for _ in range(_REDRAWS):
        if not tree.flow[operation]:
            operation = plan.order[random_below(random, len(plan.order))]
    first = rules.option_first[operation]
    option = first + random_below(random, rules.option_first[operation + 1] - first)
    direction = EARLIER if random_unit(random) < 0.5 else LATER
    other = _neighbour(problem, rules, plan, operation, option, direction, random)
    if other < 0 or not problem.duration[option]:
        if option == plan.option[operation]:
            return 0
        plan.option[operation] = option
        return _add(move, 0, operation, plan.start[operation], ALONE)
    time, kind = plan.start[other], random_unit(random)
    company = WHOLE if random_unit(random) < _WHOLE else ALONE
    machine, count = plan.machine[operation], 0
    if kind < _EXCHANGE:
        exchanged = _option_on(problem, rules, other, machine)
        if exchanged >= 0:
            plan.option[other] = exchanged
            count = _add(move, count, other, plan.start[operation], company)
    elif random_unit(random) < 0.5:
        time -= direction  # on the near side of the other
    if kind > 1 - _RUN and rules.column[option]:
        return _add_run(
            problem, rules, plan, move, operation, problem.machine[option], time, company
        )
    plan.option[operation] = option
    return _add(move, count, operation, time, company)


@inlined
def _neighbour(
    problem: Problem,
    rules: Rules,
    plan: Plan,
    operation: int,
    option: int,
    direction: int,
    random: RandomState,
) -> int:
    """One of the next operations in this direction on the option's machine, or -1."""
    machine, column = problem.machine[option], rules.column[option]
    seeks_family = column > 0 and random_unit(random) < _TO_FAMILY
    position, found = signed(plan.rank[operation]) + direction, -1
    is_own_run = machine == plan.machine[operation]
    while 0 <= position < len(plan.order):
        other = plan.order[np.uint64(position)]
        position += direction
        if plan.machine[other] != machine:
            continue
        is_kin = rules.column[plan.option[other]] == column
        is_own_run &= is_kin
        if seeks_family and (is_own_run or not is_kin):
            found = signed(other) if found < 0 else found
            continue
        found = signed(other)
        if random_unit(random) > _FURTHER:
            break
    return found


@inlined
def _add_run(
    problem: Problem,
    rules: Rules,
    plan: Plan,
    move: Move,
    operation: int,
    machine: int,
    time: int,
    company: int,
) -> int:
    """Shift the operation and those of its family that stand behind it, seen from `time`."""
    origin, column = plan.machine[operation], rules.column[plan.option[operation]]
    backwards = LATER if time <= plan.start[operation] else EARLIER
    position, count = signed(plan.rank[operation]), 0
    while 0 <= position < len(plan.order) and count < _LONGEST_RUN:
        member = plan.order[np.uint64(position)]
        position += backwards
        if plan.machine[member] == origin:
            if rules.column[plan.option[member]] != column:
                break
            option = _option_on(problem, rules, member, machine)
            if option >= 0:
                plan.option[member] = option
            count = _add(move, count, member, time, company)
    return count


@inlined
def _option_on(problem: Problem, rules: Rules, operation: int, machine: int) -> int:
    for option in range(rules.option_first[operation], rules.option_first[operation + 1]):
        if problem.machine[option] == machine:
            return signed(option)
    return -1


@inlined
def _add(move: Move, count: int, operation: int, time: int, company: int) -> int:
    move.operation[count], move.time[count], move.company[count] = operation, time, company
    return count + 1


@inlined
def _length(plan: Plan, operation: int) -> int:
    return plan.end[operation] - plan.start[operation]
