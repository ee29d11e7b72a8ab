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


def values_by_generation(method):
    return np.array([population.values for population in sl.landscape.evolve(SHOP, method)])


@pytest.mark.parametrize("elitist", [False, True])
def test_without_the_two_rules_only_weeding_makes_a_member_worse(elitist):
    values = values_by_generation(
        sl.methods.Ism(
            groups=3, group_size=6, same_area=0, patience=None, generations=25, elitist=elitist
        )
    )
    assert values.shape == (26, 18)
    worsened = np.argwhere(np.diff(values, axis=0) > 0)
    assert (len(worsened) == 0) == elitist
    for generation, member in worsened:
        group = values[generation].reshape(3, 6)[member // 6]
        assert (group == values[generation, member]).sum() >= 2


def test_weeding_keeps_a_population_from_ending_on_one_plateau():
    weeded, elitist = (
        values_by_generation(sl.methods.Ccm(population=30, generations=80, elitist=on))[-10:]
        for on in (False, True)
    )
    assert len(np.unique(elitist)) == 1 < len(np.unique(weeded))


def test_the_result_is_the_best_schedule_of_any_generation():
    method = sl.methods.Ccm(population=2, children=2, generations=17)
    best = values_by_generation(method).min(axis=1)
    assert sl.solve(SHOP, method, None, workers=1).value == best.min() < best[-1]


def test_a_group_that_only_regains_its_best_value_stands_still():
    method = sl.methods.Ism(
        groups=2, group_size=2, children=2, same_area=0, patience=8, generations=150
    )
    best = values_by_generation(method).reshape(-1, 2, 2).min(axis=2)
    records, idle_for, replaced = best[0].copy(), np.zeros(2), 0
    for values in best[1:]:
        goes = (idle_for >= 8) & (np.arange(2) != records.argmin())
        replaced += goes.sum()
        records[goes] = values[goes] + 1
        idle_for = np.where(values < records, 0, idle_for + 1)
        records = np.minimum(records, values)
    assert sl.solve(SHOP, method, None, workers=1).details["replaced"]["stagnant"] == replaced > 0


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
    method = sl.methods.Ism(groups=4, group_size=6, generations=20, elitist=True, **settings)
    replaced = sl.solve(SHOP, method, None, workers=1).details["replaced"]
    assert replaced[rule] > 0 == replaced[other]
    values = values_by_generation(method)
    assert (np.diff(values, axis=0) > 0).any()
    assert (np.diff(values.min(axis=1)) <= 0).all()
