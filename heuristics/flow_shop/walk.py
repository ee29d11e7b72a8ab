"""One thread's iterated greedy search (Ruiz and Stützle, 2007): its state, and what it accepts."""

import math
from typing import NamedTuple

from shoplab.heuristics.flow_shop.timed_order import Line, mark_changed
from shoplab.models.kernels.arrays import copy_into
from shoplab.models.kernels.compiling import inlined
from shoplab.models.kernels.random import RandomState, random_unit
from shoplab.models.kernels.stopping import halted
from shoplab.models.ticks import Ints

CURRENT, BEST, GOAL, EVALUATIONS = range(4)  # the entries of `Walk.values`


class Walk(NamedTuple):
    current: Ints  # (jobs,) the order last accepted
    best: Ints  # (jobs,)
    values: Ints  # (4,)
    removed: Ints  # (jobs to remove,) scratch
    turns: Ints  # (jobs,) scratch: the order in which a descent tries the jobs
    random: RandomState
    stop_flag: Ints


@inlined
def is_over(walk: Walk) -> bool:
    return halted(walk.stop_flag) or walk.values[BEST] <= walk.values[GOAL]


@inlined
def accept(walk: Walk, order: Ints, cost: int, temperature: float) -> None:
    """Make the order, which has this cost, the current one if Metropolis's rule allows."""
    if cost < walk.values[BEST]:
        copy_into(walk.best, order)
        walk.values[BEST] = cost
    if cost - walk.values[CURRENT] <= -temperature * math.log(1 - random_unit(walk.random)):
        copy_into(walk.current, order)
        walk.values[CURRENT] = cost


@inlined
def accept_or_restore(walk: Walk, line: Line, cost: int, temperature: float) -> None:
    """Keep the line as `accept` decides, or else go back."""
    accept(walk, line.order, cost, temperature)
    for position in range(len(line.order)):
        if line.order[position] != walk.current[position]:
            line.order[position] = walk.current[position]
            mark_changed(line, position, position + 1)
