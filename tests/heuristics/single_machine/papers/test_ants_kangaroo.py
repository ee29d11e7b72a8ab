import numpy as np
import pytest

import shoplab as sl
from shoplab.heuristics.single_machine.papers.kangaroo import neighbour_swap
from shoplab.reproductions.ants_kangaroo.published import VALUES, deviations
from tests.support import naive_papers as naive
from tests.support.paper_shops import assert_follows, late_single_machine, solve


def test_the_neighbourhood_of_the_worked_example():
    neighbours = [naive.moved([1, 4, 3, 2, 5], *neighbour_swap(draw, 5), True) for draw in range(5)]
    assert neighbours == [
        [4, 1, 3, 2, 5],
        [1, 3, 4, 2, 5],
        [1, 4, 2, 3, 5],
        [1, 4, 3, 5, 2],
        [5, 4, 3, 2, 1],
    ]


@pytest.mark.parametrize("name", VALUES.index)
def test_edd_and_the_optimum_are_those_of_the_paper(shared_data, name):
    instance = sl.load(name)
    assert solve(instance, "edd").value == VALUES.loc[name, "EDD"]
    assert (
        solve(instance, "acs", max_iterations=1).details["convergence"][0][1]
        == VALUES.loc[name, "EDD"]
    )
    assert (
        f"{name},{instance.n_jobs},{VALUES.loc[name, 'optimum']},"
        in (shared_data / "catalogue" / "single_machine.csv").read_text()
    )


def test_the_papers_mean_deviation():
    assert deviations(VALUES)["M=5000"].mean() == pytest.approx(1.83, abs=0.01)


@pytest.mark.kernel
@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("strict", [True, False])
def test_kangaroo_makes_the_moves_of_its_naive_twin(seed, strict):
    instance, attempts = late_single_machine(seed), [3, 12, 40][seed % 3]
    result = solve(instance, sl.methods.Kangaroo(steps=400, attempts=attempts, strict=strict), seed)
    _, values = naive.kangaroo(
        instance, naive.edd(instance), 400, attempts, naive.Dice(seed), strict
    )
    assert_follows(result, values)


@pytest.mark.kernel
@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("heuristic", ["mdd", "edd"])
@pytest.mark.parametrize("evaporation", ["all", "best"])
def test_acs_builds_the_orders_of_its_naive_twin(seed, heuristic, evaporation):
    instance = late_single_machine(seed)
    method = sl.methods.Acs(
        ants=4, iterations=12, q0=0.6, candidates=5, heuristic=heuristic, evaporation=evaporation
    )
    assert_follows(solve(instance, method, seed), naive.acs(instance, method, naive.Dice(seed)))


@pytest.mark.kernel
@pytest.mark.parametrize("workers", [1, 2, 5])
def test_the_hybrid_is_its_naive_twin_on_any_number_of_workers(workers):
    instance = late_single_machine(3, jobs=16)
    method = sl.methods.AcsKangaroo(ants=3, iterations=6, steps=60)
    dice = [naive.Dice(7, 1 + ant) for ant in range(3)]

    def improve(ant, order):
        return naive.kangaroo(instance, order, 60, 16, dice[ant])[0]

    result = solve(instance, method, 7, workers)
    assert_follows(result, naive.acs(instance, method, naive.Dice(7), improve))
    assert result.evaluations == 6 * 3 * (1 + 60)


@pytest.mark.parametrize(("method", "published"), [("acs", 0.29), ("acs-kangaroo", 0.0183)])
def test_the_defaults_are_as_good_as_published(shared_data, method, published):
    gaps = [
        solve(sl.load(name), method, target=optimum).value / optimum - 1
        for name, optimum in VALUES["optimum"].items()
    ]
    assert 0 <= min(gaps) <= np.mean(gaps) <= published
