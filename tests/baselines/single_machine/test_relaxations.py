"""The kernels of the bounds against naive twins."""

from functools import cache

import numpy as np
import pytest

import shoplab as sl
from shoplab.baselines.single_machine import network, slots
from shoplab.baselines.single_machine.ascent import ascend
from shoplab.baselines.single_machine.fluid import (
    PriceCurve,
    buy_time,
    least_spending,
    raise_fluid_bound,
)
from shoplab.baselines.single_machine.jobs import Jobs, reduce
from shoplab.baselines.single_machine.labels import UNIT
from shoplab.baselines.single_machine.linking import link
from shoplab.baselines.single_machine.precedence import Precedence
from shoplab.baselines.single_machine.proof import Proof
from shoplab.models.running.budget import Budget
from shoplab.models.running.run import Run
from tests.support.one_machine import random_rows

pytestmark = pytest.mark.kernel

NO_LIMIT = 2**50


def problem(seed):
    jobs = reduce(Jobs(*np.array(random_rows(seed, 7)).T.copy())).jobs
    price = np.zeros(UNIT, np.int64)
    price[: jobs.size] = np.random.default_rng(seed).integers(-5, 40, jobs.size) * UNIT
    whole_horizon = Precedence(None, jobs.release + jobs.duration, np.full(jobs.size, jobs.horizon))
    return jobs._replace(weight=jobs.weight * UNIT), price, slots.slots_of(jobs, whole_horizon)


def cost_at(jobs, job, end):
    return jobs.weight[job] * max(end - jobs.due[job], 0)


def naive_cheapest_path(jobs, price, may_start):
    least_makespan = jobs.least_makespan

    @cache
    def onward(time, before_last, last):
        costs = [0 if time >= least_makespan else np.inf]
        if time < jobs.release.max():
            costs.append(onward(time + 1, last, None))
        for job in range(jobs.size):
            end = time + jobs.duration[job]
            fits = jobs.release[job] <= time and end <= jobs.horizon
            if fits and may_start(job, time, before_last, last):
                costs.append(cost_at(jobs, job, end) - price[job] + onward(end, last, job))
        return min(costs)

    return onward(0, None, None)


@pytest.mark.parametrize("seed", range(30))
def test_slots_hold_no_job_twice_in_a_row(seed):
    jobs, price, open_slots = problem(seed)
    cost, _ = slots.cheapest_path(open_slots, jobs, price, np.empty(jobs.horizon + 2, np.int64))
    assert cost == naive_cheapest_path(jobs, price, lambda job, time, _, last: job != last)


@pytest.mark.parametrize("seed", range(30))
def test_the_network_holds_no_job_twice_in_three_and_no_pair_that_gains_by_turning(seed):
    jobs, price, open_slots = problem(seed)

    def may_start(job, time, before_last, last):
        if job in (before_last, last):
            return False
        if last is None:
            return time == jobs.release[job]
        begin, end = time - jobs.duration[last], time + jobs.duration[job]
        as_is = cost_at(jobs, last, time) + cost_at(jobs, job, end)
        turned = cost_at(jobs, job, begin + jobs.duration[job]) + cost_at(jobs, last, end)
        return jobs.release[job] > begin or (as_is, last) < (turned, job)

    path = np.empty(jobs.horizon + 2, np.int64)
    slots.cheapest_path(open_slots, jobs, price, path)
    slots.drop_dear_slots(open_slots, jobs, price, NO_LIMIT)
    paths, sieve = network.new_network(2000, 20_000), network.Sieve(price, NO_LIMIT, path[:1] * 0)
    paths = paths.cut_to(link(open_slots, jobs, sieve, paths, np.empty_like(path)))
    cost, _ = network.cheapest_path(paths, price, path)
    assert cost == naive_cheapest_path(jobs, price, may_start)

    for limit, survives in ((cost, True), (cost - UNIT, False)):
        renumbered = np.empty(len(paths.job), np.uint32)
        paths = paths.cut_to(network.drop_dear_arcs(paths, price, limit, renumbered))
        assert (network.cheapest_path(paths, price, path)[0] == cost) == survives


@pytest.mark.parametrize("seed", range(30))
def test_each_job_buys_its_cheapest_moment(seed):
    jobs = reduce(Jobs(*np.array(random_rows(seed, 7)).T.copy())).jobs
    price = np.append(np.random.default_rng(seed).uniform(-1, 9, 8), 0)
    curve = PriceCurve(price, jobs.least_makespan / 8)
    times = np.arange(8 * max(jobs.horizon, jobs.due.max()) + 1)[:, None] / 8
    lateness = (times > jobs.due) * jobs.weight * ((times - jobs.due) / jobs.duration + 0.5)
    outlay = np.interp(times, np.arange(9) * curve.spacing, price) + lateness
    spending = np.where(times >= jobs.release, outlay, np.inf) * jobs.duration

    demand = np.empty(9)
    assert buy_time(jobs, curve, demand) == pytest.approx(spending.min(axis=0).sum())
    assert demand.sum() == pytest.approx(jobs.duration.sum())
    from_knots = [spending[knot * jobs.least_makespan :].min(axis=0) for knot in range(9)]
    assert least_spending(jobs, curve) == pytest.approx(np.array(from_knots))


def test_the_ascent_climbs_a_narrow_ridge():
    steepness, summit, heights = np.array([1, 30, 1000]), np.array([5, -2, 0.5]), []

    def slope_at(point):
        heights.append(-steepness @ np.abs(point - summit))
        return steepness * np.sign(summit - point)

    for _ in zip(range(200), ascend(slope_at, np.zeros(3), np.ones(3)), strict=False):
        pass
    assert max(heights) > -1e-3


@pytest.mark.parametrize("jobs", [300, 2000])
def test_the_fluid_bound_gets_close_from_a_poor_order(jobs):
    instance = sl.instances.generate("single-machine", jobs, seed=2)
    ticks, run = instance.ticks, Run(instance, Budget(None), workers=1)
    run.offer_job_order(range(jobs))
    raise_fluid_bound(Proof(run, Jobs(ticks.duration, ticks.release, ticks.due, ticks.weight)))
    value = sl.solve(instance, time_limit=None, workers=1, max_iterations=20).value
    assert 0.8 * value <= run.lower_bound <= value
