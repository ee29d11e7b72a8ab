from collections import Counter
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given

import shoplab as sl
from shoplab.heuristics.job_shop.papers import job_matrix
from shoplab.heuristics.job_shop.papers.diversity import diversity, positions, successors
from shoplab.heuristics.job_shop.papers.partial_schedule import new_partial_schedule
from shoplab.heuristics.job_shop.papers.problem import problem_of
from shoplab.models.kernels.random import random_state
from shoplab.models.running.budget import Budget
from shoplab.models.running.run import Run
from tests.heuristics.job_shop.papers.shops import shops

pytestmark = pytest.mark.kernel

THREE_BY_TWO = sl.Instance.job_shop([[(0, 3), (1, 2)], [(1, 4), (0, 1)], [(0, 2), (1, 2)]])
SIX_BY_FOUR = sl.instances.generate("job-shop", jobs=6, machines=4, seed=1)


def shape_of(instance):
    return job_matrix.matrix_shape(problem_of(instance))


def test_the_worked_example_of_definition_1():
    def orders(*machines):
        return [3 * (job - 1) + machine for machine, jobs in enumerate(machines) for job in jobs]

    a, b = orders([1, 2, 3], [3, 2, 1], [3, 1, 2]), orders([1, 2, 3], [2, 3, 1], [2, 3, 1])
    both, bounds = np.array([a, b], np.uint32), np.array([0, 3, 6, 9], np.uint32)
    # The paper says 5, which counts positions: on M3, job 1 follows job 3 in both schedules.
    assert diversity(successors(bounds, both)) == pytest.approx(4 / 9)
    assert diversity(positions(bounds, both)) == pytest.approx(5 / 9)


@pytest.mark.parametrize(
    ("trait", "distance", "most"),
    [("successor", "successor_distance", 24), ("position", "disagree_rate", 1)],
)
def test_the_recorded_diversity_is_that_of_definition_2(trait, distance, most):
    method = sl.methods.Dos2(population=9, generations=4, diversity_interval=2, diversity_of=trait)
    recorded = dict(sl.solve(SIX_BY_FOUR, method, None, workers=1).details["diversity"])
    populations = list(sl.landscape.evolve(SIX_BY_FOUR, method))
    assert list(recorded) == [0, 2, 4]
    for generation, value in recorded.items():
        pairs = combinations(populations[generation], 2)
        mean = np.mean([getattr(sl.validation, distance)(*pair) for pair in pairs])
        assert value == pytest.approx(mean / most)


def test_a_matrix_is_read_row_by_row():
    problem = problem_of(THREE_BY_TWO)
    schedule = new_partial_schedule(problem)
    matrix = np.array([[1, 0], [2, 1], [0, 2]], np.uint32)  # jobs 1, 0, 2, 1, 0, 2 in turn
    assert job_matrix.decode(problem, shape_of(THREE_BY_TWO), matrix.T.ravel(), schedule) == 8
    assert schedule.end.tolist() == [3, 6, 4, 6, 5, 8]


def test_crossover_exchanges_whole_columns():
    one, other = np.array([0, 1, 2, 0, 1, 2]), np.array([2, 1, 0, 1, 0, 2])
    job_matrix.cross(shape_of(THREE_BY_TWO), one, other, 1)
    assert (one.tolist(), other.tolist()) == ([0, 1, 2, 1, 0, 2], [2, 1, 0, 0, 1, 2])


@pytest.mark.parametrize(("number", "column"), [(1, [0, 2, 1]), (2, [1, 0, 2]), (3, [2, 0, 1])])
def test_algorithm_4_exchanges_jobs_of_the_last_column(number, column):
    matrix = np.array([0, 1, 2, 2, 0, 1])
    job_matrix.make_neighbour(shape_of(THREE_BY_TWO), matrix, number)
    assert matrix.tolist() == [0, 1, 2, *column]


@given(shops())
def test_columns_stay_permutations_on_ragged_routes(shop):
    instance, problem = shop[0], problem_of(shop[0])
    method = sl.methods.Dos1(population=8, mutation_rate=0.5, generations=10)
    *_, last = method.evolve(Run(instance, Budget(None), workers=1), problem)
    steps = np.diff(problem.first)
    for matrix in last.members.genomes:
        for number, column in enumerate(np.split(matrix, shape_of(instance).columns[1:-1])):
            assert sorted(column) == np.flatnonzero(steps > number).tolist()
    assert np.array_equal(last.members.values, last.population().values)


def test_first_matrices_are_uniform():
    matrices = np.empty((3600, 6), np.uint32)
    job_matrix.randomise(shape_of(THREE_BY_TWO), matrices, random_state(0))
    counts = Counter(map(bytes, matrices))
    assert len(counts) == 36
    assert 60 < min(counts.values()) <= max(counts.values()) < 140


@pytest.mark.parametrize("kind", ["Sga", "Dos1", "Dos2"])
def test_the_elite_survives_any_mutation_rate(kind):
    method = getattr(sl.methods, kind)(population=6, mutation_rate=1, generations=60)
    best = [sample.values.min() for sample in sl.landscape.evolve(SIX_BY_FOUR, method)]
    assert best == sorted(best, reverse=True)
    assert best[-1] < best[0]


@pytest.mark.parametrize(("kind", "by_roulette"), [("Sga", True), ("Dos1", True), ("Dos2", False)])
def test_without_variation_only_the_roulette_raises_the_mean(kind, by_roulette):
    bubbles = {} if kind == "Sga" else {"samples": 4000, "neighbourhood_size": 1}
    method = getattr(sl.methods, kind)(
        population=4000, crossover_rate=0, mutation_rate=0, **bubbles
    )
    first, second = (sample.values for sample in sl.landscape.evolve(SIX_BY_FOUR, method, 1))
    weights = first.max() - first + 1 if by_roulette else None
    assert second.mean() == pytest.approx(np.average(first, weights=weights), abs=first.std() / 12)


def test_a_bubble_favours_its_better_members():
    method = sl.methods.Dos2(population=4000, samples=4000, crossover_rate=0, mutation_rate=0)
    first, second = (sample.values for sample in sl.landscape.evolve(SIX_BY_FOUR, method, 1))
    assert second.mean() < first.mean() - first.std() / 12
