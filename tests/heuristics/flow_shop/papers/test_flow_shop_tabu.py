from itertools import permutations

import numpy as np
import pytest

import shoplab as sl
from shoplab.heuristics.flow_shop.evaluation import flow_shop_of
from shoplab.heuristics.flow_shop.papers.moves import current_at
from shoplab.heuristics.flow_shop.papers.nearest_jobs import nearest_positions
from shoplab.heuristics.flow_shop.papers.ts3s import covering_distance, pulled_back
from shoplab.instances.generators.papers import classed_flow_shop
from tests.support import naive_papers as naive
from tests.support.paper_shops import assert_follows, awkward_flow_shop, solve

pytestmark = pytest.mark.kernel

SORTED_BTS = sl.methods.Bts(arrived_only=False)
SHOPS = pytest.mark.parametrize(
    ("seed", "options"),
    [
        *((seed, {}) for seed in range(6)),
        (6, {"machines": 1}),
        (7, {"objective": "makespan", "machines": 5}),
        (8, {"objective": "makespan", "machines": 5}),
        (9, {"unit": 10**11}),
    ],
)


@pytest.mark.parametrize("seed", range(2))
def test_candidate_lists_that_span_several_sweeps(seed):
    instance = awkward_flow_shop(seed, jobs=70, machines=2)
    result = solve(instance, sl.methods.Tsrn(neighbours=50, search_points=1500), seed)
    assert_follows(result, naive.tsrn(instance, 50, 1500, naive.Dice(seed)))
    order = naive.edd(instance)
    insertions = (naive.moved(order, *move, False) for move in permutations(range(70), 2))
    best = min(naive.value(instance, order) for order in insertions)
    assert solve(instance, SORTED_BTS, max_iterations=1).value == best


@SHOPS
@pytest.mark.parametrize(("size", "points"), [(3, 1000), (5, 42), (8, 1000)])
def test_tsrn_makes_the_moves_of_its_naive_twin(seed, options, size, points):
    instance = awkward_flow_shop(seed, **options)
    result = solve(instance, sl.methods.Tsrn(neighbours=size, search_points=points), seed)
    assert_follows(result, naive.tsrn(instance, size, points, naive.Dice(seed)))
    assert result.evaluations == size * result.iterations <= points


@SHOPS
def test_bts_makes_the_moves_of_its_naive_twin(seed, options):
    instance = awkward_flow_shop(seed, **options)
    assert_follows(solve(instance, SORTED_BTS, seed), naive.bts(instance, naive.Dice(seed)))


@SHOPS
@pytest.mark.parametrize("rho", [0.5, 0.8])
def test_ts3s_makes_the_moves_of_its_naive_twin(seed, options, rho):
    instance = awkward_flow_shop(seed, jobs=12, **options)
    result = solve(instance, sl.methods.Ts3s(rho=rho, arrived_only=False), seed)
    values, distance = naive.ts3s(instance, rho, naive.Dice(seed))
    assert_follows(result, values)
    if result.status != "optimal":
        stages = result.details["stages"]
        assert result.details["distance"] == distance
        assert sum(result.details["move_distances"]) <= stages[0]["iterations"]
        assert stages[0]["evaluations"] == 12 * stages[0]["iterations"]
        assert (
            stages[2]["evaluations"] == 24 * result.details["neighbours"] * stages[2]["iterations"]
        )
        assert stages[2]["value"] == result.value <= min(stages[0]["value"], stages[1]["value"])


def test_nearness_is_time_on_the_first_machine():
    instance = sl.Instance.flow_shop([[first, 1] for first in (1, 1, 50, 2, 3, 3, 3, 3)])
    shop = flow_shop_of(instance)
    line = current_at(shop, np.arange(8), np.zeros(1, np.int64)).line
    with np.errstate(over="ignore"):
        # One long job on the left puts those beyond it further away than all on the right.
        assert nearest_positions(shop, line, 3, 5, naive.Dice(0).state) == (2, 8)
        ties = {nearest_positions(shop, line, 3, 1, naive.Dice(seed).state) for seed in range(20)}
    assert ties == {(2, 4), (3, 5)}


@pytest.mark.parametrize(("rho", "distance"), [(0, 1), (0.5, 1), (0.51, 2), (0.8, 2), (1, 4)])
def test_k_is_the_least_distance_that_covers_rho(rho, distance):
    assert covering_distance(np.array([0, 5, 3, 0, 2, 0]), rho) == distance


@pytest.mark.parametrize("distance", [1, 3, 10, 39])
def test_algorithm_a_leaves_no_job_further_than_k_from_its_start(distance):
    random = np.random.default_rng(distance)
    order, start = random.permutation(40), random.permutation(40)
    restart = pulled_back(order, start, distance, np.zeros(1, np.int64))
    assert abs(np.argsort(restart) - np.argsort(start)).max() <= distance
    assert restart.tolist() == naive.algorithm_a(order.tolist(), start.tolist(), distance)


@pytest.mark.parametrize(("f_coop", "f_div", "size"), [(0.55, 0.2, 35), (0.35, 0.6, 49)])
def test_tsrn_takes_k_from_the_class_of_the_data(f_coop, f_div, size):
    result = solve(classed_flow_shop(f_coop=f_coop, f_div=f_div), "tsrn")
    assert result.details["neighbours"] == size
    assert result.details["converged"] == (result.iterations < 25_000 // size)


@pytest.mark.parametrize("method", ["edd", "bts", "ts3s"])
def test_edd_takes_the_most_urgent_job_that_has_arrived(method):
    instance = sl.Instance.flow_shop([[2, 2]] * 3, due=[9, 11, 10], release=[2, 0, 9])
    result = solve(instance, method, max_iterations=None if method == "edd" else 0)
    assert result.schedule.sequences[0] == (1, 0, 2)
    assert solve(instance, sl.methods.Edd(arrived_only=False)).schedule.sequences[0] == (0, 2, 1)
