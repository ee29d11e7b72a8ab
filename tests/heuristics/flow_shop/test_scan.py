"""Scans of insertions under setups, lags and release dates, and NEH under rules."""

from dataclasses import replace

import numpy as np
import pytest

import shoplab as sl
from shoplab.heuristics.flow_shop.makespan.scan import scan_block, scan_for
from shoplab.heuristics.flow_shop.makespan.scan_tables import tables_of
from shoplab.heuristics.job_orders.problem import FreeWork
from shoplab.models.kernels.compiling import kernel
from shoplab.models.kernels.lanes import LANES
from tests.heuristics.flow_shop.naive import inserted
from tests.heuristics.job_orders.shops import completions
from tests.support.real_shops import OBJECTIVES, real_shop

pytestmark = pytest.mark.kernel


@kernel
def scanned(tables, scan, order, block):
    scan_block(tables, scan, order, block, len(order) > 0)


def without_skips(seed, jobs, unit=1):
    shop = real_shop(seed, "flow_shop", ["setups", "lags"], "makespan", jobs)
    steps = [[{on: time or 1} for step in row for on, time in step.items()] for row in shop.steps]
    release = [date * jobs // 2 for date in shop.release]
    return replace(shop, steps=steps, release=release, unit=unit)


@pytest.mark.parametrize(("seed", "unit"), [(0, 1), (1, 1), (2, 1), (3, 1000), (4, 10**9)])
def test_a_scan_finds_the_first_best_gap_of_each_job(seed, unit):
    instance = without_skips(seed, 36, unit).instance
    tables, work = tables_of(instance), FreeWork(instance)
    scan, order = scan_for(tables), np.random.default_rng(seed).permutation(36)[:33].tolist()
    for job in range(36):
        scanned(tables, scan, np.array(order), job // LANES)
        marked = [inserted(order, gap, -1) for gap in range(34)]
        orders = [[job if item < 0 else item for item in row if item != job] for row in marked]
        least = min(
            (work.times_of(one)[1].max(), gap) for gap, one in enumerate(orders) if one != order
        )
        assert (scan.makespans[job % LANES], scan.gaps[job % LANES]) == least


def test_iterated_greedy_reaches_the_optimum_of_brute_force():
    for seed in range(18):
        shop = without_skips(seed, 1 + seed % 6)
        result = sl.solve(shop.instance, "iterated-greedy", None, workers=1, max_iterations=100)
        assert (result.value,) == shop.optimum


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_neh_under_rules_equals_its_naive_twin(objective):
    shop = real_shop(3, "flow_shop", ["setups", "calendars", "lags"], objective, 9)
    due, order = shop.instance.criterion.due, []

    def value(jobs):
        ends = completions(shop, jobs)
        return shop.values([end if job in jobs else -9 for job, end in enumerate(ends)])

    work = [sum(time for step in row for time in step.values()) for row in shop.steps]
    for job in sorted(range(9), key=lambda job: (due[job], -work[job])):
        orders = [inserted(order, place, job) for place in range(len(order) + 1)]
        order = min(orders if objective == "makespan" else orders[::-1], key=value)
    assert (sl.solve(shop.instance, "neh").value,) == value(order)
