import numpy as np
import pytest

import shoplab as sl
from shoplab.heuristics.job_shop.papers.ism import crowded, stagnant

pytestmark = pytest.mark.kernel

SHOP = sl.instances.generate("job-shop", jobs=8, machines=5, seed=2)


def mean_distances(population, size):
    """The mean I2 distance within groups, and that between groups."""
    matrix = sl.landscape.distance_matrix(population).to_numpy()
    group = np.arange(len(population)) // size
    same = group == group[:, None]
    return matrix[same & ~np.eye(len(group), dtype=bool)].mean(), matrix[~same].mean()


def test_groups_begin_in_small_areas_and_one_population_does_not():
    split = next(sl.landscape.evolve(SHOP, sl.methods.Ism(groups=10, group_size=12)))
    within, between = mean_distances(split, 12)
    assert within < 0.7 * between
    mixed = next(sl.landscape.evolve(SHOP, sl.methods.Ccm(population=120)))
    within, between = mean_distances(mixed, 12)
    assert within == pytest.approx(between, rel=0.1)


def test_without_the_two_rules_no_member_gets_worse():
    method = sl.methods.Ism(groups=3, group_size=6, same_area=0, patience=None, generations=25)
    values = np.array([population.values for population in sl.landscape.evolve(SHOP, method)])
    assert values.shape == (26, 18)
    assert (np.diff(values, axis=0) <= 0).all()


def test_of_two_groups_in_one_area_the_worse_goes():
    distances = np.array([[0, 4, 50, 50], [4, 0, 50, 50], [50, 50, 0, 2], [50, 50, 2, 0]])
    assert crowded(distances, np.array([9, 7, 8, 8]), 5).tolist() == [True, False, False, True]
    assert not crowded(distances, np.array([9, 7, 8, 8]), 0).any()


def test_a_group_that_stands_still_goes_unless_it_is_the_best():
    idle_for, values = np.array([20, 20, 9, 10]), np.array([7, 5, 9, 9])
    assert stagnant(idle_for, values, 10).tolist() == [True, False, False, True]
    assert not stagnant(idle_for, values, None).any()


@pytest.mark.parametrize(
    ("rule", "other", "settings"),
    [
        ("same_area", "stagnant", {"same_area": 0.9, "patience": None}),
        ("stagnant", "same_area", {"same_area": 0, "patience": 2}),
    ],
)
def test_each_rule_replaces_groups_but_never_the_best_schedule(rule, other, settings):
    method = sl.methods.Ism(groups=4, group_size=6, generations=20, **settings)
    replaced = sl.solve(SHOP, method, None, workers=1).details["replaced"]
    assert replaced[rule] > 0 == replaced[other]
    values = np.array([population.values for population in sl.landscape.evolve(SHOP, method)])
    assert (np.diff(values, axis=0) > 0).any()
    assert (np.diff(values.min(axis=1)) <= 0).all()
