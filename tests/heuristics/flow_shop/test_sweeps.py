"""The vector sweeps and Taillard's acceleration, against costing each order by itself."""

import os
import subprocess
import sys

import numpy as np
import pytest

import shoplab as sl
from shoplab.heuristics.flow_shop.evaluation import flow_shop_of
from shoplab.heuristics.flow_shop.makespan.taillard import shortest_insertion, tails_for
from shoplab.heuristics.flow_shop.tardiness.sweeps import (
    sweep_for,
    sweep_insertions,
    sweep_swaps,
    without_sunk_cost,
)
from shoplab.heuristics.flow_shop.timed_order import empty_line, insert_at, remove_at, set_order
from shoplab.models.kernels.compiling import kernel
from tests.heuristics.flow_shop.naive import awkward_shop, cost, inserted, swapped

SIZES = [(1, 1), (2, 3), (31, 2), (32, 1), (33, 4), (70, 3)]


@kernel
def insertions(shop, line, sweep, job, begin):
    return sweep_insertions(shop, line, sweep, job, begin)


@kernel
def swaps(shop, line, sweep, pivot, begin):
    return sweep_swaps(shop, line, sweep, pivot, begin)


@kernel
def shortest(shop, line, tails, job):
    return shortest_insertion(shop, line, tails, job)


def check_sweeps(instance, seed):
    rng, jobs = np.random.default_rng(seed), instance.n_jobs
    shop, sunk = without_sunk_cost(flow_shop_of(instance))
    line, sweep, order = empty_line(shop), sweep_for(shop), rng.permutation(jobs).tolist()

    def costs(mask):
        return [int(value) + sunk for value in sweep.costs[: mask.bit_length()]]

    for begin in {0, int(rng.integers(jobs)), jobs - 1}:
        places, pivot = range(begin, min(begin + 32, jobs)), int(rng.integers(jobs))
        set_order(line, order[1:])
        assert costs(insertions(shop, line, sweep, order[0], begin)) == [
            cost(instance, inserted(order[1:], place, order[0])) for place in places
        ]
        set_order(line, order)
        assert costs(swaps(shop, line, sweep, pivot, begin)) == [
            cost(instance, swapped(order, pivot, place)) for place in places
        ]
    return sweep


@pytest.mark.kernel
@pytest.mark.parametrize("size", SIZES)
def test_sweeps_in_16_bits_equal_the_naive_costs(size):
    for seed in range(8):
        assert check_sweeps(awkward_shop(seed, *size), seed).fronts.dtype == np.uint16


@pytest.mark.kernel
@pytest.mark.parametrize(("unit", "dtype"), [(10**4, np.uint32), (10**10, np.uint64)])
def test_sweeps_widen_for_long_times(unit, dtype):
    for seed in range(8):
        assert check_sweeps(awkward_shop(seed, 35, 3, unit=unit), seed).fronts.dtype == dtype


@pytest.mark.kernel
@pytest.mark.parametrize("last", [5535, 5536])
def test_sweeps_hold_on_both_sides_of_the_16_bit_limit(last):
    instance = sl.Instance.flow_shop([[40000], [20000], [last]], due=[3, 50000, 65535])
    assert (check_sweeps(instance, 0).fronts.dtype == np.uint16) == (last == 5535)


def test_the_sweeps_hold_when_compiled_for_a_generic_cpu():
    test = f"{__file__}::{test_sweeps_in_16_bits_equal_the_naive_costs.__name__}"
    generic = {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": "", "PYTEST_ADDOPTS": ""}
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", test],
        env=os.environ | generic,
        capture_output=True,
        text=True,
    )
    assert f"{len(SIZES)} passed" in done.stdout, done.stdout + done.stderr


@pytest.mark.kernel
@pytest.mark.parametrize("seed", range(8))
def test_taillards_acceleration_holds_while_the_line_changes(seed):
    instance, rng = awkward_shop(seed, 12, 4, "makespan"), np.random.default_rng(seed)
    shop = flow_shop_of(instance)
    line, tails, order = empty_line(shop), tails_for(shop), list(range(12))
    set_order(line, order)
    for _ in range(30):
        origin, destination = rng.integers(12, size=2).tolist()
        job = order.pop(origin)
        assert remove_at(line, origin) == job
        makespans = [cost(instance, inserted(order, place, job)) for place in range(12)]
        position, makespan = shortest(shop, line, tails, job)
        assert makespan == makespans[position] == min(makespans)
        order.insert(destination, job)
        insert_at(line, destination, job)
