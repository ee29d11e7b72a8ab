"""The neighbourhoods against naive twins."""

from functools import cache

import numpy as np
import pytest

from shoplab.heuristics.single_machine.tardiness.independent_moves import make_best_moves, new_table
from shoplab.heuristics.single_machine.tardiness.job_moves import best_move_of
from shoplab.heuristics.single_machine.tardiness.sequence import rearrange, retime, sequence_of
from tests.support.one_machine import cost_of_order, instance_of, random_rows


def rearranged(order, first, last):
    """The order after a postponement, an advance and a swap."""
    front, (one, *between, other), back = order[:first], order[first : last + 1], order[last + 1 :]
    middles = [*between, other, one], [other, one, *between], [other, *between, one]
    return [front + middle + back for middle in middles]


def start_of(seed, jobs, released):
    rows = random_rows(seed, jobs, released=released)
    order = np.random.default_rng(seed).permutation(jobs)
    return rows, order.tolist(), sequence_of(instance_of(rows).ticks, order)


@pytest.mark.parametrize("seed", range(60))
def test_the_best_set_of_independent_moves_is_made(seed):
    rows, order, sequence = start_of(seed, 10, released=False)
    cost = cost_of_order(rows, order)

    @cache
    def best_change(stop):
        changes = [
            best_change(first) + cost_of_order(rows, moved) - cost
            for first in range(stop - 1)
            for moved in rearranged(order, first, stop - 1)
        ]
        return min([best_change(stop - 1), *changes]) if stop else 0

    change = make_best_moves(sequence, new_table(10))
    assert change == best_change(10) == cost_of_order(rows, sequence.job) - cost


@pytest.mark.parametrize("released", [False, True])
@pytest.mark.parametrize("seed", range(40))
def test_the_best_move_of_a_job_is_found(seed, released):
    for position in range(9):
        rows, order, sequence = start_of(seed, 9, released)
        cost, candidates = cost_of_order(rows, order), [order]
        for other in set(range(max(position - 5, 0), min(position + 6, 9))) - {position}:
            first, last = sorted((position, other))
            postponed, advanced, swapped = rearranged(order, first, last)
            if other > position:
                candidates.append(postponed)
            if sequence.release[last] < sequence.free[first + 1]:
                candidates += [swapped] if other > position else [swapped, advanced]

        change, move, first, last = best_move_of(sequence, position, 5)
        assert change == min(cost_of_order(rows, moved) for moved in candidates) - cost
        rearrange(sequence.job, move, first, last)
        assert retime(sequence, first, last) == change == cost_of_order(rows, sequence.job) - cost
