"""The kernels that time and rate moves, against timing each moved order from nothing."""

import math
import random
from dataclasses import replace
from itertools import combinations, combinations_with_replacement

import numpy as np
import pytest

from shoplab.heuristics.job_orders.annealing import sample_rises
from shoplab.heuristics.job_orders.guide import Guide, guide_cost, term_of
from shoplab.heuristics.job_orders.local_search import iterate
from shoplab.heuristics.job_orders.moves import (
    SHAPES,
    Window,
    draw_move,
    scratch_for,
    tangent_rise,
)
from shoplab.heuristics.job_orders.population import crossed
from shoplab.heuristics.job_orders.problem import FreeWork
from shoplab.heuristics.job_orders.shifts import shifts_for
from shoplab.heuristics.job_orders.timed_order import set_order, timed_order_for
from shoplab.heuristics.job_orders.walk import walk_for
from shoplab.heuristics.job_orders.windows import find_prices, move_shapes
from shoplab.models.kernels.random import random_state
from tests.heuristics.job_orders.shops import completions, ordered_shop

pytestmark = pytest.mark.kernel


class Case:
    """A shop in whole ticks, timed in a random order."""

    def __init__(self, shop, seed, uses_tangent=False):
        self.shop = replace(shop, unit=1, then=None)
        self.work, rng = FreeWork(self.shop.instance), np.random.default_rng(seed)
        self.problem, self.timed = self.work.problem, timed_order_for(self.work)
        self.jobs = len(self.work.jobs)
        self.order = self.work.order_by(rng.permutation(self.jobs)).tolist()
        term = term_of(self.timed.objective, 5, 3.0)
        self.guide = Guide(term, term, False)
        self.value, self.cost = set_order(self.problem, self.guide, self.timed, self.order)
        shapes = move_shapes(self.jobs, 3, rng) if self.jobs > 1 else None
        prices = np.zeros(shop.n_machines)
        self.window = Window(0, self.jobs, self.jobs, prices, 0.0, shapes, uses_tangent)
        self.walk = walk_for(self.jobs, random_state(seed), np.zeros(1, np.int64))
        scratch = scratch_for(self.problem)
        self.parts = self.problem, self.guide, self.timed, self.window, scratch, self.walk

    def completions(self, order):
        return completions(self.shop, self.work.jobs[order].tolist())

    def naive_cost(self, order):
        ends = np.array(self.completions(order))[self.work.jobs]
        return sum(guide_cost(self.guide, job, ends[job]) for job in order)

    def keeps_precedences(self, order):
        place = {job: index for index, job in enumerate(self.work.jobs[order].tolist())}
        return all(place[a] < place[b] for a, b in self.shop.precedences if a in place)


def moved(order, a, b, c, d):
    return order[:a] + order[c:d] + order[b:c] + order[a:b] + order[d:]


def without_waits(seed, jobs):
    """One machine with setups, where every delay is passed on."""
    shop = ordered_shop(2 * seed + 1, jobs, ["setups", "lags"], "tardiness")
    steps = [[{0: max(route[0][0], 1)}] for route in shop.steps]
    return replace(shop, steps=steps, release=[0] * jobs, due=[d and d // 2 for d in shop.due])


@pytest.mark.parametrize("seed", range(40))
def test_orders_and_moves_cost_what_ticking_through_them_costs(seed):
    case = Case(ordered_shop(seed, jobs=8), seed)
    instance, ends = case.shop.instance, case.completions(case.order)
    assert case.keeps_precedences(case.order)
    assert instance.to_value(case.value) == case.shop.values(ends)[0]
    assert case.work.times_of(case.order)[1].tolist() == [ends[job] for job in case.work.jobs]
    if case.jobs < 2:
        return
    state = case.walk.random.copy()
    sample_rises(*case.parts, rises := np.zeros(20))
    for rise in rises:
        with np.errstate(over="ignore"):
            order = moved(case.order, *draw_move(case.window, state))
        cost = case.naive_cost(order) if case.keeps_precedences(order) else case.cost
        assert case.cost + rise == pytest.approx(cost)


@pytest.mark.parametrize("seed", range(4))
def test_the_tangent_never_overrates_a_move_and_is_exact_where_all_jobs_are_late(seed):
    shop = without_waits(seed, 6)
    for is_exact in (False, True):
        case = Case(replace(shop, due=[0] * 6) if is_exact else shop, seed)
        for a, d in combinations(range(7), 2):
            for b, c in combinations_with_replacement(range(a + 1, d), 2):
                rise = case.naive_cost(moved(case.order, a, b, c, d)) - case.cost
                tangent = tangent_rise(case.problem, case.timed, case.window, (a, b, c, d))
                assert tangent == pytest.approx(rise) if is_exact else tangent <= rise + 1e-9


@pytest.mark.parametrize("seed", range(4))
def test_a_descent_ends_where_no_insertion_or_swap_gains(seed):
    case = Case(without_waits(seed, 40), seed, uses_tangent=True)
    case.walk.best_value[0] = case.value
    iterate(*case.parts, shifts_for(40, 1e9), np.array([math.inf]), -1)
    order = case.timed.order.tolist()
    value, cost = set_order(case.problem, case.guide, case.timed, order)
    assert value < case.value
    insertions = [(a, b, b, d) for a, b, d in combinations(range(41), 3)]
    swaps = [(a, a + 1, c, c + 1) for a, c in combinations(range(40), 2)]
    for move in insertions + swaps:
        assert set_order(case.problem, case.guide, case.timed, moved(order, *move))[1] > cost - 1e-6


def test_a_price_is_the_weight_that_a_delay_holds_up():
    case = Case(replace(without_waits(0, 9), due=[0] * 9), 0)
    prices = np.zeros(1)
    find_prices(case.problem, case.guide, case.timed, 4, 3, prices, case.walk.stop_flag)
    assert prices[0] == pytest.approx(case.guide.objective.weight[case.order[4:]].sum())


@pytest.mark.parametrize("width", [2, 3, 7, 100])
def test_every_move_shape_fits_its_window(width):
    b, c, d = move_shapes(width, 16, np.random.default_rng(0)).T
    assert len(b) == SHAPES
    assert ((b > 0) & (b <= c) & (c < d) & (d <= width)).all()


def test_a_child_keeps_the_pairs_on_which_its_parents_agree():
    rng = random.Random(0)
    for begin, end in combinations_with_replacement(range(8), 2):
        mother, father = (rng.sample(range(7), 7) for _ in range(2))
        child = crossed(np.array(mother), np.array(father), begin, end).tolist()
        assert sorted(child) == list(range(7))
        assert {*combinations(mother, 2)} & {*combinations(father, 2)} <= {*combinations(child, 2)}
