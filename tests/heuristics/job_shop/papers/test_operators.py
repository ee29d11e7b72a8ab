import numpy as np
import pytest
from hypothesis import given

from shoplab.heuristics.job_shop.papers.families import Breeder, random_pairs
from shoplab.heuristics.job_shop.papers.operators import jox, mutate_each, shift_job
from shoplab.heuristics.job_shop.papers.problem import Layout, problem_of
from shoplab.models.kernels.random import random_state
from shoplab.models.ticks import NO_VALUE
from tests.heuristics.job_shop.papers.shops import (
    NEVER,
    by_machine,
    population_of,
    shops,
    shuffled_orders,
)

pytestmark = pytest.mark.kernel

SIX_JOBS = Layout(np.arange(6, dtype=np.uint32), np.array([0, 6], np.uint32))
FORWARDS, BACKWARDS = [0, 1, 2, 3, 4, 5], [5, 4, 3, 2, 1, 0]


def crossed(layout, kept, mother, father):
    child = np.zeros(len(mother), np.uint32)
    jox(layout, np.array(kept, bool), mother, father, child)
    return child


def test_jox_by_hand():
    assert crossed(SIX_JOBS, [0, 1, 0, 0, 1, 0], FORWARDS, BACKWARDS).tolist() == [5, 1, 3, 2, 4, 0]


@given(shops())
def test_jox_keeps_the_mothers_slots_and_the_fathers_order(shop):
    problem, rng = problem_of(shop[0]), shop[1]
    mother, father = shuffled_orders(problem, rng), shuffled_orders(problem, rng)
    kept = rng.random(len(problem.release)) < 0.5
    child, stays = crossed(problem.layout, kept, mother, father), kept[problem.job]
    assert np.array_equal(child[stays[mother]], mother[stays[mother]])
    assert np.array_equal(child[~stays[mother]], father[~stays[father]])
    assert np.array_equal(problem.machine[child], problem.machine[mother])


@pytest.mark.parametrize(
    ("shift", "expected"),
    [(2, [0, 1, 3, 4, 2, 5]), (-1, [0, 2, 1, 3, 4, 5]), (9, [0, 1, 3, 4, 5, 2])],
)
def test_job_order_mutation_by_hand(shift, expected):
    genome = np.array(FORWARDS, np.uint32)
    shift_job(SIX_JOBS, genome, 2, shift)
    assert genome.tolist() == expected


@given(shops())
def test_a_mutation_moves_one_job_and_keeps_the_order_of_its_visits(shop):
    problem = problem_of(shop[0])
    before = shuffled_orders(problem, shop[1])
    mutants = np.tile(before, (10, 1))
    mutate_each(problem.layout, mutants, random_state(0))

    def apart(orders, job):
        machines = by_machine(problem, orders)
        return [sorted(items, key=lambda item: problem.job[item] == job) for items in machines]

    for after in mutants:
        assert any(apart(after, job) == apart(before, job) for job in range(len(problem.release)))


def family(values, **settings):
    """Two opposite parents after one alternation, and their children, valued by their first job."""
    parents, children = population_of(FORWARDS, BACKWARDS), []
    parents.values[:] = values

    def evaluate(brood):
        brood.values[:] = 10 + brood.genomes[:, 0]
        children.extend(brood.genomes.tolist())

    breeder = Breeder(SIX_JOBS, evaluate, random_state(3), children=40, **settings)
    assert breeder.alternate(parents, np.array([[0, 1]]), NEVER) == len(children) == 40
    return parents, children


def is_one_shift(child, parent):
    return any(
        [job for job in child if job != moved] == [job for job in parent if job != moved]
        for moved in parent
    )


@pytest.mark.parametrize(
    ("values", "weeding", "mutants"),
    [((7, 7), True, True), ((7, 8), True, False), ((7, 7), False, False)],
)
def test_only_a_couple_of_equal_value_is_weeded(values, weeding, mutants):
    _, children = family(values, weeding=weeding)
    assert all(map(is_one_shift, children, [FORWARDS, BACKWARDS] * 20)) == mutants


def test_a_parent_gives_way_to_its_best_child_unless_that_is_worse():
    parents, children = family((5, 99))
    assert parents.genomes[0].tolist() == FORWARDS
    assert parents.genomes[1].tolist() in children[1::2]
    assert parents.values.tolist() == [5, 10 + min(child[0] for child in children[1::2])]


@pytest.mark.parametrize(
    ("settings", "replaced"), [({}, True), ({"elitist": True}, False), ({"weeding": False}, False)]
)
def test_a_weeded_couple_gives_way_to_its_best_mutants_though_they_are_worse(settings, replaced):
    parents, children = family((7, 7), **settings)
    best = [10 + min(child[0] for child in children[side::2]) for side in (0, 1)]
    assert parents.values.tolist() == (best if replaced else [7, 7])
    assert (parents.genomes[:, 0] + 10).tolist() == (best if replaced else [10, 15])


def test_a_weeded_couple_stays_if_the_run_ends_before_its_mutants_have_values():
    parents = population_of(FORWARDS, BACKWARDS)
    parents.values[:] = 7
    breeder = Breeder(SIX_JOBS, lambda brood: brood.values.fill(NO_VALUE), random_state(3), 40)
    assert breeder.alternate(parents, np.array([[0, 1]]), NEVER) == 0
    assert (parents.genomes.tolist(), parents.values.tolist()) == ([FORWARDS, BACKWARDS], [7, 7])


def test_no_member_is_in_two_pairs():
    pairs = random_pairs(7, np.random.default_rng(0))
    assert pairs.shape == (3, 2)
    assert len(set(pairs.ravel())) == 6
