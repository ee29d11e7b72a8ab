"""The iterations of iterated greedy for makespan."""

from shoplab.heuristics.flow_shop.evaluation import FlowShop
from shoplab.heuristics.flow_shop.makespan.taillard import shortest_insertion
from shoplab.heuristics.flow_shop.timed_order import LENGTH, Line, insert_at, remove_at, time_up_to
from shoplab.heuristics.flow_shop.walk import EVALUATIONS, Walk, accept_or_restore, is_over
from shoplab.models.kernels.arrays import copy_into
from shoplab.models.kernels.compiling import inlined, kernel, subroutine
from shoplab.models.kernels.random import random_below, shuffle
from shoplab.models.kernels.stopping import halted
from shoplab.models.ticks import Ints

_PATIENCE = 100  # jobs at most that a descent tries in vain


@kernel
def iterate(
    shop: FlowShop, line: Line, tails: Ints, walk: Walk, count: int, temperature: float
) -> int:
    """Do up to `count` iterations, and return how many. The partial order gets a descent too, as
    with Dubois-Lacoste, Pagnozzi and Stützle (2017)."""
    for done in range(count):
        if is_over(walk):
            return done
        for index in range(len(walk.removed)):
            walk.removed[index] = remove_at(line, random_below(walk.random, line.marks[LENGTH]))
        _descend(shop, line, tails, walk)
        for job in walk.removed:
            _insert(shop, line, tails, walk, job)
        accept_or_restore(walk, line, _descend(shop, line, tails, walk), temperature)
    return count


@inlined
def _insert(shop: FlowShop, line: Line, tails: Ints, walk: Walk, job: int) -> int:
    position, makespan = shortest_insertion(shop, line, tails, job)
    insert_at(line, position, job)
    walk.values[EVALUATIONS] += line.marks[LENGTH]
    return makespan


@subroutine
def _descend(shop: FlowShop, line: Line, tails: Ints, walk: Walk) -> int:
    """Move each job to its best place, in turn, until none of them gains."""
    length = line.marks[LENGTH]
    turns = walk.turns[:length]
    copy_into(turns, line.order[:length])
    shuffle(walk.random, turns)
    makespan = time_up_to(shop, line, length)
    turn = failures = 0
    while failures < min(length, _PATIENCE) and not halted(walk.stop_flag):
        job, position = turns[turn % length], 0
        while line.order[position] != job:
            position += 1
        moved = _insert(shop, line, tails, walk, remove_at(line, position))
        failures = 0 if moved < makespan else failures + 1
        makespan, turn = moved, turn + 1
    return makespan
