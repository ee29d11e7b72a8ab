"""Bounds and proofs under every mix of rules, each alone and from a poor start."""

import math
import random
from functools import cache, partial

import numpy as np
import pytest

import shoplab as sl
from shoplab.baselines.bottleneck import raise_bottleneck_bound
from shoplab.baselines.bounds import lower_bound
from shoplab.baselines.cpsat.loads import raise_load_bound
from shoplab.baselines.cpsat.time_indexed import refute_by_ticks
from shoplab.baselines.job_shop import lagrangian
from shoplab.baselines.plant import enumeration, prover, slots
from shoplab.baselines.plant.assignment import raise_assignment_bound
from shoplab.baselines.plant.capacity import Capacity
from shoplab.baselines.plant.free_work import FreeWork
from shoplab.baselines.plant.lagrangian import raise_lagrangian_bound
from shoplab.baselines.plant.orders import branch_on_orders
from shoplab.baselines.plant.queue_bounds import queue_bounds, route_bound
from shoplab.models.running.budget import Budget
from shoplab.models.running.run import Run
from tests.support.poor_starts import poor_runs
from tests.support.real_shops import real_shop

SEEDS = 100
tiny_shop = cache(real_shop)  # with its optimum


def test_the_first_bounds_are_true():
    raised = 0
    for seed in range(250):
        for run, optimum in poor_runs(tiny_shop(seed, None)):
            work = FreeWork(run.instance)
            best = max([lower_bound(run.instance), *queue_bounds(work, cuts=16)])
            assert best <= optimum, seed
            raised += best > route_bound(work)
    assert raised > 50


@pytest.mark.parametrize("lookups", [0, 3])
def test_the_shortcuts_for_large_shops_are_true(monkeypatch, lookups):
    monkeypatch.setattr("shoplab.baselines.plant.capacity._MOST_LOOKUPS", lookups)
    monkeypatch.setattr("shoplab.baselines.plant.least_setups._MOST_ENTRIES", 2 * lookups)
    monkeypatch.setattr("shoplab.baselines.plant.earliest._MOST_STRETCHES", 0)
    monkeypatch.setattr("shoplab.baselines.plant.queue_bounds._MOST_SUBSETS", 2)
    monkeypatch.setattr("shoplab.baselines.plant.free_work._MOST_TIMED_OPTIONS", 9 * lookups)
    for seed in range(80):
        for run, optimum in poor_runs(tiny_shop(seed, None)):
            assert (FreeWork(run.instance).earliest.starts <= run.best.starts).all(), seed
            assert lower_bound(run.instance) <= optimum, seed


def test_the_enumeration_proves_the_optimum(monkeypatch):
    monkeypatch.setattr(enumeration, "_MOST_NODES", 10**6)
    for seed in range(250):
        for run, optimum in poor_runs(tiny_shop(seed, None)):
            enumeration.enumerate_schedules(run, FreeWork(run.instance))
            assert run.best_value == run.lower_bound == optimum, seed


@pytest.mark.kernel
@pytest.mark.parametrize(("shop", "jobs"), [("flow_shop", 5), ("single_machine", 6)])
def test_branching_on_job_orders_proves_the_optimum(shop, jobs):
    for seed in range(SEEDS // 2):
        for run, optimum in poor_runs(real_shop(seed, shop, jobs=jobs if seed % 2 else None)):
            branch_on_orders(run, FreeWork(run.instance))
            assert run.best_value == run.lower_bound == optimum, seed


def is_maximum(instance):
    return instance.criterion.takes_maximum


def is_tardiness(instance):
    return instance.objective == "tardiness"


def climb_by_ticks(run, _):
    while refute_by_ticks(run):
        pass


@pytest.mark.parametrize(
    ("raise_bound", "applies", "shop"),
    [
        (raise_assignment_bound, is_maximum, "job_shop"),
        (raise_load_bound, is_maximum, "job_shop"),
        (climb_by_ticks, is_maximum, "job_shop"),
        (lambda run, _: raise_bottleneck_bound(run, math.inf), is_tardiness, None),
        (lambda run, _: prover.prove_without_rules(run), is_tardiness, "single_machine"),
        (lambda run, _: prover.prove_without_rules(run), is_maximum, "flow_shop"),
        (partial(raise_lagrangian_bound, seconds=1), lambda item: not is_maximum(item), None),
    ],
    ids=["assignment", "loads", "ticks", "fluid", "one machine", "flow shop", "lagrangian"],
)
def test_each_further_bound_is_true_and_of_use(raise_bound, applies, shop, monkeypatch):
    monkeypatch.setattr("shoplab.baselines.plant.lagrangian._ROUNDS", 40)
    raised = 0
    for seed in range(SEEDS):
        monkeypatch.setattr(lagrangian, "_SLOTS_PER_OPERATION", (0, [1, 2, 50][seed % 3]))
        for run, optimum in poor_runs(tiny_shop(seed, shop)):
            if applies(run.instance):
                work = FreeWork(run.instance)
                run.raise_bound(route_bound(work))
                raise_bound(run, work)
                assert run.lower_bound <= optimum, seed
                raised += run.lower_bound > route_bound(work)
    assert raised


@pytest.mark.kernel
@pytest.mark.parametrize("objective", ["tardiness", "late-jobs"])
@pytest.mark.parametrize("seed", range(15))
def test_each_job_buys_its_cheapest_machines_and_slots(seed, objective):
    instance = real_shop(seed, "job_shop", objective=objective).instance
    grid, criterion = slots.grid_of(FreeWork(instance), 20, 1 + seed), instance.criterion
    prices = np.random.default_rng(seed).integers(0, 9, (grid.machine.max() + 1, grid.slots))

    def cost(job, completion):
        return criterion.costs(np.full(instance.n_jobs, max(completion, grid.completion[job])))[job]

    def cheapest(job, operation, ready):
        for option in range(*grid.option_first[operation : operation + 2]):
            for start in range(max(ready, grid.head[operation]), grid.slots + 1):
                end = grid.end[option, start]
                begin = max(start - grid.setup[option], 0) if start < grid.slots else start
                paid = prices[grid.machine[option], begin:end].sum()
                if operation + 1 == grid.stop[job] or end + grid.lag[operation] > grid.slots:
                    yield paid + cost(job, end * grid.width + grid.tail[operation])
                else:
                    yield paid + min(cheapest(job, operation + 1, end + grid.lag[operation]))

    paid = np.cumsum(np.pad(prices, ((0, 0), (1, 0))), axis=1, dtype=float)
    total = slots.cheapest_routes(
        grid, criterion, paid, slots.new_tables(grid), np.zeros_like(paid)
    )
    assert total == sum(
        min(cheapest(job, first, 0)) if first < grid.stop[job] else cost(job, 0)
        for job, first in enumerate(grid.first)
    )


@pytest.mark.parametrize(
    ("name", "bound"), [("mk03", 204), ("mk05", 172), ("mk09", 307), ("mk11", 609), ("kacem4", 11)]
)
def test_flexible_shops_get_their_published_optimum_as_a_bound(shared_data, name, bound):
    run = Run(sl.load(name), Budget(None, target=bound), workers=1)
    run.offer_job_order(range(run.instance.n_jobs))
    prover._raise_bounds(run, FreeWork(run.instance), share=10)
    assert run.lower_bound == bound


@pytest.mark.parametrize("seed", range(20))
def test_capacity_counts_open_ticks(seed):
    shop = real_shop(seed, "job_shop", ["calendars"], jobs=9)
    if shop.instance.time_scale != 1 or shop.unit != 1:
        shop = real_shop(0, "job_shop", ["calendars"], jobs=9)
    machines, begin = range(shop.n_machines), random.Random(seed).randrange(20)
    ticks = np.arange(begin, shop.instance.horizon)
    done = np.cumsum([sum(shop.is_open(machine, tick) for machine in machines) for tick in ticks])
    capacity, work = Capacity(shop.instance, machines), np.arange(1, 12)
    assert capacity.between(begin, ticks + 1).tolist() == done.tolist()
    assert (
        capacity.finish(begin, work).tolist() == (ticks[np.searchsorted(done, work)] + 1).tolist()
    )
