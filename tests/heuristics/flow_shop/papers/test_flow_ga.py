import numpy as np
import pytest

import shoplab as sl
from shoplab.heuristics.flow_shop.papers.flow_ga import reorder_between
from shoplab.heuristics.roulette import build_wheel, spin
from tests.support import naive_papers as naive
from tests.support.brute_force import optimum
from tests.support.paper_shops import awkward_flow_shop, solve

pytestmark = pytest.mark.kernel


def test_crossover_keeps_the_ends_and_orders_the_middle_like_the_father():
    random = np.random.default_rng(0)
    for begin, end in zip(*np.triu_indices(8), strict=True):
        mother, father = random.permutation(7).tolist(), random.permutation(7).tolist()
        child = np.array(mother)
        reorder_between(child, np.array(father), (begin, end), np.empty(7, np.bool_))
        middle = sorted(mother[begin:end], key=father.index)
        assert child.tolist() == mother[:begin] + middle + mother[end:]


def test_roulette_follows_the_lead_over_the_worst():
    wheel, random = np.empty(4), naive.Dice(0).state
    build_wheel(wheel, np.array([10, 14, 12, 14]))
    with np.errstate(over="ignore"):
        drawn = np.bincount([spin(wheel, random) for _ in range(4000)])
    assert drawn / 4000 == pytest.approx([0.5, 0.1, 0.3, 0.1], abs=0.03)


def test_only_changed_orders_are_evaluated():
    instance = awkward_flow_shop(0, jobs=30)
    idle = solve(instance, sl.methods.FlowGa(crossover_rate=0, mutation_rate=0, generations=50))
    assert (idle.iterations, idle.evaluations) == (50, 199)
    assert idle.details["convergence"][-1][0] <= 1
    # The paper counts P x (Pc + Pm) search points per generation.
    usual = solve(instance, sl.methods.FlowGa(generations=500))
    assert usual.evaluations == pytest.approx(200 * 0.51 * 500, rel=0.04)
    assert usual.value < idle.value


@pytest.mark.parametrize("seed", range(4))
def test_it_finds_the_optimum_of_six_jobs(seed):
    instance = awkward_flow_shop(seed, jobs=6)
    method = sl.methods.FlowGa(population=101, mutation_rate=0.2, generations=200)
    assert solve(instance, method, seed).value == optimum(instance)
