import numpy as np
import pytest
from hypothesis import given, settings

import shoplab as sl
from shoplab.heuristics.job_shop.papers.partial_schedule import starts_of
from shoplab.heuristics.job_shop.papers.problem import empty_population, problem_of
from shoplab.heuristics.job_shop.papers.repair import Repair
from shoplab.models.kernels.random import random_state
from shoplab.models.schedule import schedule_of_ticks
from shoplab.models.ticks import NO_VALUE
from tests.heuristics.job_shop.papers.shops import (
    NEVER,
    conflict_sets,
    least,
    outcomes,
    population_of,
    shops,
    shuffled_orders,
)

pytestmark = pytest.mark.kernel


def repaired(problem, orders, gtb_rate, lr=False, seed=0):
    population = population_of(orders)
    Repair(problem, random_state(seed), NEVER, gtb_rate, lr)(population)
    return population.genomes[0], population.values[0]


@given(shops())
def test_gt_gives_each_conflict_to_the_operation_that_comes_first(shop):
    problem = problem_of(shop[0])
    orders = shuffled_orders(problem, shop[1])

    def choices(floor):
        return [min(rivals, key=orders.tolist().index) for rivals in conflict_sets(floor)]

    assert tuple(repaired(problem, orders, 0.0)[0]) in outcomes(problem, choices)


@given(shops())
def test_gtb_follows_the_four_phases_of_the_appendix(shop):
    problem = problem_of(shop[0])
    orders = shuffled_orders(problem, shop[1])

    def choices(floor):
        machine = problem.machine
        first = {machine[item]: item for item in orders[::-1] if item not in floor.done}
        in_turn = [item for item in floor.candidates if first[machine[item]] == item]
        at_once = [item for item in in_turn if floor.start(item) == floor.free[machine[item]]]
        in_gap = [
            item
            for item in floor.candidates
            if floor.end(item) <= floor.start(first[machine[item]])
        ]
        return (
            at_once
            or least(in_gap, floor.start)
            or least(in_turn, floor.end)
            or least(floor.candidates, floor.end)
        )

    assert tuple(repaired(problem, orders, 1.0)[0]) in outcomes(problem, choices)


@settings(max_examples=20)
@given(shops(most_jobs=3))
def test_random_schedules_are_exactly_the_active_ones_and_gt_keeps_them(shop):
    problem = problem_of(shop[0])
    active = outcomes(problem, lambda floor: set().union(*conflict_sets(floor)))
    population = empty_population(20_000, len(problem.job))
    Repair(problem, random_state(1), NEVER).randomise(population)
    drawn = np.unique(population.genomes, axis=0)
    assert set(map(tuple, drawn.tolist())) == active
    assert all(np.array_equal(repaired(problem, orders, 0.0)[0], orders) for orders in drawn)


@given(shops())
def test_every_repair_gives_the_value_that_the_validator_finds(shop):
    instance, rng = shop
    problem = problem_of(instance)
    for seed in range(4):
        orders, value = repaired(problem, shuffled_orders(problem, rng), 0.5, lr=True, seed=seed)
        schedule = schedule_of_ticks(instance, starts_of(instance.ticks, problem, orders))
        assert sl.check(schedule).value == value
        assert repaired(problem, orders, 1.0, lr=True, seed=seed)[1] <= value


def test_the_lr_method_mends_what_a_pass_from_the_start_cannot():
    # Job 0 holds machine 0 first, which is active, but makes job 1 and its long tail wait.
    problem = problem_of(sl.Instance.job_shop([[(0, 5)], [(0, 5), (1, 9)]]))
    orders = np.array([0, 1, 2], np.uint32)
    assert repaired(problem, orders, 0.0)[1] == 19
    assert {repaired(problem, orders, 0.0, lr=True, seed=seed)[1] for seed in range(6)} == {14}


def test_a_stopped_repair_gives_no_value():
    problem = problem_of(sl.Instance.job_shop([[(0, 5)], [(0, 5), (1, 9)]]))
    population = population_of([0, 1, 2])
    Repair(problem, random_state(0), np.ones(1, np.int64))(population)
    assert population.values[0] == NO_VALUE
