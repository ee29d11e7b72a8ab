"""NEH, the beam searches and iterated greedy."""

import numpy as np
import pytest

import shoplab as sl
from shoplab.heuristics.flow_shop.evaluation import flow_shop_of
from shoplab.heuristics.flow_shop.levels import explore
from shoplab.heuristics.flow_shop.tardiness import prices as pricing
from shoplab.heuristics.flow_shop.tardiness.prices import Prices
from shoplab.heuristics.flow_shop.tardiness.tree import ForwardTree
from shoplab.models.kernels.grid_flows import add_product, grid_of, send_flows, time_grid
from shoplab.models.running.budget import Budget
from shoplab.models.running.run import Run
from tests.heuristics.flow_shop.naive import awkward_shop, cost, inserted, least_cost, timed

OBJECTIVES = ["makespan", "tardiness"]


def solve(instance, method, **limits):
    return sl.solve(instance, method, time_limit=None, workers=1, **limits)


@pytest.mark.kernel
@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("seed", range(4))
def test_neh_equals_its_naive_twin(objective, seed):
    rng = np.random.default_rng(seed)
    durations, due = rng.integers(0, 9, (36, 3)), rng.permutation(36) * 4
    instance = sl.Instance.flow_shop(durations, due=due, objective=objective)
    tardiness, order = objective == "tardiness", []
    for job in np.argsort(due if tardiness else -durations.sum(axis=1), kind="stable").tolist():
        orders = [inserted(order, place, job) for place in range(len(order) + 1)]
        order = min(orders[::-1] if tardiness else orders, key=lambda one: cost(instance, one))
    assert solve(instance, "neh").value == cost(instance, order)


@pytest.mark.kernel
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_iterated_greedy_alone_reaches_the_optimum_of_brute_force(objective):
    for seed in range(16):
        instance = awkward_shop(seed, 6, 4, objective)
        method = sl.methods.IteratedGreedy(beams=False)
        assert solve(instance, method, max_iterations=200).value == least_cost(instance)


@pytest.mark.kernel
def test_a_makespan_beam_that_drops_nothing_is_optimal_and_ends():
    for seed in range(16):
        instance = awkward_shop(seed, 6, 4, "makespan")
        assert solve(instance, "beam").value == least_cost(instance)


@pytest.mark.kernel
@pytest.mark.parametrize("seed", range(8))
def test_a_beam_of_one_takes_the_child_that_a_naive_rating_prefers(seed):
    instance, rng = awkward_shop(seed, 37, 3), np.random.default_rng(seed)
    prices = Prices(3 * rng.random((37, 3)), 200 * rng.random((37, 37)))
    tree = ForwardTree(flow_shop_of(instance), prices, 1, 0.0)
    path = explore(Run(instance, Budget(None)), tree).to_leaf(0).tolist()

    def rating(order):
        level, rest = len(order) - 1, list(set(range(37)) - set(order))
        price = prices.machines[level] @ timed(instance, order)[0] + prices.jobs[rest, level].sum()
        return cost(instance, order) + price

    for level in range(37):
        best = min(rating([*path[:level], job]) for job in path[level:])
        assert rating(path[: level + 1]) == pytest.approx(best, abs=0.01)
    assert tree.leaves.costs[0] == cost(instance, path)


@pytest.mark.kernel
def test_flows_are_the_derivatives_of_the_weighted_completions():
    rng = np.random.default_rng(0)
    rows, late = rng.uniform(1, 9, (6, 4)), rng.random(6)

    def objective(rows):
        free, result = np.full(3, -np.inf), 0.0
        for row, weight in zip(rows, late, strict=True):
            ready = row[-1]
            for machine in range(3):
                free[machine] = ready = (
                    2 * np.logaddexp(ready / 2, free[machine] / 2) + row[machine]
                )
            result += weight * ready
        return result

    grid = grid_of(rows)
    grid.late[:] = late
    time_grid(grid, 2.0)
    send_flows(grid)
    for cell in np.ndindex(6, 3):
        longer = rows.copy()
        longer[cell] += 1e-6
        slope = (objective(longer) - objective(rows)) / 1e-6
        assert grid.through[cell] == pytest.approx(slope, abs=1e-3)


@pytest.mark.kernel
def test_add_product_equals_numpy():
    rng = np.random.default_rng(0)
    result, left, right = rng.random((5, 7)), rng.random((5, 3)).round(), rng.random((3, 7))
    expected = result + left @ right
    add_product(result, left, right)
    assert result == pytest.approx(expected)


@pytest.mark.kernel
@pytest.mark.parametrize("seed", [0, 7])
def test_prices_from_a_sample_of_the_positions_still_guide_the_beam(seed, monkeypatch):
    monkeypatch.setattr(pricing, "_ASSIGNMENT_ENTRIES", 65 * 16)
    instance = awkward_shop(seed, 65, 4)
    result = solve(instance, sl.methods.Beam(width=16))
    assert result.value < 0.9 * solve(instance, "edd").value


def test_pricing_stops_when_told_to():
    relaxation = pricing.Relaxation(flow_shop_of(awkward_shop(0, 70, 3)), np.arange(70), 0.5, 0.1)
    relaxation.refine()
    assert relaxation.prices(iter([True, False]).__next__) is None
    assert relaxation.prices(lambda: True).jobs.shape == (70, 70)


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_times_near_the_limit_are_searched_exactly(objective):
    instance = awkward_shop(3, 6, 3, objective, unit=10**12 + 1)
    assert solve(instance, "iterated-greedy", max_iterations=1500).value == least_cost(instance)


@pytest.mark.parametrize(("name", "optimum"), [("ta001", 1278), ("ta011", 1582), ("ta031", 2724)])
def test_taillards_optima_are_reached(name, optimum):
    assert solve(sl.load(name), "beam", target=optimum, max_iterations=8).value == optimum


def test_a_narrow_beam_beats_the_best_known_tardiness_of_a_large_shop(shared_data):
    instance = sl.load("vallada201")
    best_known = sl.instances.published(instance).best_known
    assert solve(instance, sl.methods.Beam(width=64)).value < best_known
