"""Bounds and proofs under every mix of rules, each alone and from a poor start."""

import random

import numpy as np
import pytest

from shoplab.baselines.bounds import lower_bound
from shoplab.baselines.plant import enumeration
from shoplab.baselines.plant.capacity import Capacity
from shoplab.baselines.plant.free_work import FreeWork
from shoplab.baselines.plant.queue_bounds import queue_bounds, route_bound
from tests.support.poor_starts import poor_runs
from tests.support.real_shops import real_shop


def test_the_first_bounds_are_true():
    raised = 0
    for seed in range(250):
        for run, optimum in poor_runs(real_shop(seed)):
            work = FreeWork(run.instance)
            best = max([lower_bound(run.instance), *queue_bounds(work, cuts=16)])
            assert best <= optimum, seed
            raised += best > route_bound(work)
    assert raised > 50


def test_a_large_shop_gets_true_times_without_its_calendars(monkeypatch):
    monkeypatch.setattr("shoplab.baselines.plant.free_work._MOST_TIMED_OPTIONS", 0)
    for seed in range(80):
        for run, optimum in poor_runs(real_shop(seed)):
            assert (FreeWork(run.instance).earliest.starts <= run.best.starts).all(), seed
            assert lower_bound(run.instance) <= optimum, seed


def test_the_enumeration_proves_the_optimum(monkeypatch):
    monkeypatch.setattr(enumeration, "_MOST_NODES", 10**6)
    for seed in range(250):
        for run, optimum in poor_runs(real_shop(seed)):
            enumeration.enumerate_schedules(run, FreeWork(run.instance))
            assert run.best_value == run.lower_bound == optimum, seed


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
