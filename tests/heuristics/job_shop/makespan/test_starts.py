"""Dispatching, and the job orders of two-stage shops."""

from itertools import islice, permutations

import numpy as np
import pytest

import shoplab as sl
from shoplab.heuristics.job_shop.makespan.dispatcher import Dispatcher, forward_backward
from shoplab.heuristics.job_shop.makespan.shop import order_by, shop_of
from shoplab.heuristics.job_shop.makespan.stages import (
    new_cuts,
    staged_job_order,
    stages_of,
    update_cuts,
)
from shoplab.models.kernels.random import random_state
from tests.support import naive_job_shop as naive
from tests.support.sample_shops import sample_shop

pytestmark = pytest.mark.kernel


def two_stage_shop(jobs, seed=0, longest=100):
    rng = np.random.default_rng(seed)
    machines = [[*rng.permutation(3), *(3 + rng.permutation(3))] for _ in range(jobs)]
    routes = [[(machine, rng.integers(1, longest)) for machine in route] for route in machines]
    return shop_of(sl.Instance.job_shop(routes).ticks)


def sum_of_cuts(stages, jobs):
    return sum(
        stages.early[jobs[: place + 1]].prod(axis=0).sum()
        * stages.own[job]
        * stages.late[jobs[place:]].prod(axis=0).sum()
        for place, job in enumerate(jobs)
    )


@pytest.mark.parametrize("unit", [1, 2**44])
def test_dispatching_equals_its_twin(unit):
    for seed in range(40):
        shop = naive.random_shop(seed, jobs=1 + seed % 12, unit=unit)
        priority = np.random.default_rng(seed).permutation(shop.size)
        dispatcher = Dispatcher(shop)
        for turn in priority, -priority:
            assert dispatcher.ends(turn).tolist() == naive.dispatch(shop, turn)


def test_a_mirrored_shop_swaps_heads_and_tails():
    for seed in range(10):
        shop = naive.random_shop(seed)
        order, mirror = naive.random_order(shop, seed), shop.mirrored()
        ends, tails = naive.lengths_of(shop, naive.sequences_of(shop, order))
        backwards = naive.sequences_of(mirror, shop.size - 1 - order[::-1])
        assert naive.lengths_of(mirror, backwards) == (tails[::-1], ends[::-1])


def test_passes_to_and_fro_give_left_shifted_schedules_and_mend_a_poor_rule():
    shop = shop_of(sample_shop("job_shop", "makespan", jobs=40, machines=6).ticks)
    passes = list(islice(forward_backward(shop, shop.work_after), 8))
    for ends in passes:
        assert naive.lengths_of(shop, naive.sequences_of(shop, order_by(ends)))[0] == ends.tolist()
    assert passes[-1].max() < 0.95 * passes[0].max()


def test_stages_are_found_only_where_routes_have_them():
    stages = stages_of(two_stage_shop(20))
    assert stages.early.shape == stages.late.shape == (20, 3)
    assert stages_of(shop_of(sample_shop("job_shop", "makespan", jobs=20).ticks)) is None
    assert stages_of(two_stage_shop(1)) is None


def test_updated_cuts_equal_their_twin():
    stages, jobs, rng = stages_of(two_stage_shop(9)), np.arange(9), np.random.default_rng(0)
    cuts = new_cuts(stages)
    update_cuts(stages, jobs, cuts, 0, 8)
    for _ in range(30):
        low, high = sorted(rng.choice(9, 2, replace=False))
        jobs[[low, high]] = jobs[[high, low]]
        assert update_cuts(stages, jobs, cuts, low, high) == pytest.approx(
            sum_of_cuts(stages, jobs)
        )


def test_annealing_comes_near_the_best_job_order():
    for seed in range(3):
        stages = stages_of(two_stage_shop(6, seed))
        least = min(sum_of_cuts(stages, list(jobs)) for jobs in permutations(range(6)))
        assert sum_of_cuts(stages, staged_job_order(stages, random_state(seed))) < 1.01 * least


def test_cuts_stay_finite_with_many_jobs_and_long_durations():
    stages = stages_of(two_stage_shop(3000, longest=2**36))
    jobs = staged_job_order(stages, random_state(0))
    assert sorted(jobs) == list(range(3000))
    assert np.isfinite(update_cuts(stages, jobs, new_cuts(stages), 0, 2999))
