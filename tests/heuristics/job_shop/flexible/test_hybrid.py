"""The search for hybrid flow shops, against naive twins."""

import numpy as np
import pytest

import shoplab as sl
from shoplab.heuristics.job_shop.flexible.hybrid import justification, two_ends
from shoplab.heuristics.job_shop.flexible.hybrid.stages import schedule_of, stages_of
from shoplab.models.kernels.random import random_state
from tests.heuristics.job_shop.flexible.shops import makespan_of, shop_of, solve

pytestmark = [pytest.mark.kernel, pytest.mark.filterwarnings("ignore:overflow encountered")]


def hybrid_routes(seed, jobs, widths):
    """The machines are numbered at random, and each step lists them in its own order."""
    rng = np.random.default_rng(seed)
    stages = np.split(rng.permutation(sum(widths)), np.cumsum(widths)[:-1])
    return [
        [
            dict.fromkeys(rng.permutation(stage).tolist(), int(rng.integers(1, 30)))
            for stage in stages
        ]
        for _ in range(jobs)
    ]


def random_stages(seed):
    jobs, widths = [2, 7, 12][seed % 3], [[2, 1, 3], [3, 3], [1, 2, 2, 4]][seed // 3 % 3]
    release = np.random.default_rng(seed).integers(0, 40, jobs) * (seed % 2)
    shop = shop_of(sl.Instance.job_shop(hybrid_routes(seed, jobs, widths), release=release))
    return shop, stages_of(shop)


def naive_serve(width, queue, arrivals, duration):
    """The end of each job, and the idle time before each turn."""
    free, ends, idle = [0] * width, {}, []
    for job in queue:
        earliest = free.pop(free.index(min(free)))
        idle.append(max(arrivals[job] - earliest, 0))
        ends[job] = earliest + idle[-1] + duration[job]
        free.append(ends[job])
    return ends, idle


def naive_idle(stages, queue, step):
    duration, width = stages.duration[::step], stages.width[::step]
    ends, idle = duration[0], np.zeros(len(width))
    for stage in range(1, len(width) - 1):
        ends, gaps = naive_serve(width[stage], queue, ends, duration[stage])
        idle[stage] = sum(gaps[: max(len(queue) - width.max(), 0)]) / width[stage]
        queue = sorted(sorted(ends), key=ends.get)
    return idle[::step]


def naive_pass(stages, tails, span, step):
    duration, width, tails = stages.duration[::step], stages.width[::step], tails[::step]
    ends, jobs = duration.copy(), range(stages.n_jobs)
    for stage in range(1, len(width) - 1):
        queue = np.argsort(np.maximum(span - tails[stage], ends[stage - 1]), kind="stable")
        served, _ = naive_serve(width[stage], queue, ends[stage - 1], duration[stage])
        ends[stage] = [served[job] for job in jobs]
    return ends[::step], (ends[-2] + duration[-1]).max()


def test_stages_are_recognised_however_the_machines_are_numbered():
    routes = hybrid_routes(0, 5, [2, 1, 3])
    stages = stages_of(shop_of(sl.Instance.job_shop(routes)))
    assert stages.width.tolist() == [0, 2, 1, 3, 0]
    assert stages.duration[1:-1].T.tolist() == [[max(s.values()) for s in job] for job in routes]


@pytest.mark.parametrize(
    "last_job",
    [
        [{0: 1, 1: 2}, {2: 1, 3: 1}],
        [{2: 1, 3: 1}, {0: 1, 1: 1}],
        [{0: 1, 2: 1}, {1: 1, 3: 1}],
        [{0: 1}, {1: 1, 2: 1, 3: 1}],
        [{0: 1, 1: 1, 2: 1, 3: 1}],
        [{0: 1, 1: 1}, {2: 1}],
        [{0: 1, 1: 1}, {2: 0, 3: 0}],
    ],
)
def test_other_shops_are_not_taken_for_hybrid_ones(last_job):
    routes = [[{0: 3, 1: 3}, {2: 4, 3: 4}], last_job]
    assert stages_of(shop_of(sl.Instance.job_shop(routes))) is None


def test_annealing_measures_the_idle_time_at_both_ends_and_lowers_it():
    spans = np.zeros(2)
    for seed in range(18):
        _, stages = random_stages(seed)
        state, depth = (
            two_ends.new_two_ends(stages, np.arange(stages.n_jobs)),
            min(stages.n_jobs, 8),
        )
        for turn, moves in enumerate((0, 300)):
            two_ends.anneal(stages, state, random_state(seed), depth, moves, 0.0)
            assert sorted(state.order) == list(range(stages.n_jobs))
            for idle, step in zip(state.idle, (1, -1), strict=True):
                assert idle == pytest.approx(naive_idle(stages, state.order[::step][:depth], step))
            spans[turn] += (state.load + state.idle.sum(axis=0))[1:-1].max()
    assert spans[1] < 0.95 * spans[0]


def test_justifying_repeats_passes_until_one_gains_nothing():
    for seed in range(18):
        _, stages = random_stages(seed)
        ends = np.random.default_rng(seed).integers(0, 99, stages.duration.shape)
        tables, current = justification.load_times(stages, ends)
        step, span, last = 1, current.span, np.inf
        while True:
            step = -step
            ends, span = naive_pass(stages, ends, span, step)
            if span == last:
                break
            last = span
        current = justification.descend(stages, tables, current, random_state(seed), 1)
        assert current == (step, span, span)
        assert tables.ends[justification.CURRENT].tolist() == ends.tolist()


def test_descending_keeps_a_schedule_that_the_machines_can_follow():
    for seed in range(18):
        shop, stages = random_stages(seed)
        tables, current = justification.load_times(stages, stages.duration)
        for _ in range(5):
            before = current.makespan
            current = justification.descend(stages, tables, current, random_state(seed), 10)
            schedule = schedule_of(
                shop, stages, justification.forward_ends(stages, tables, current)
            )
            assert sorted(shop.operation[schedule]) == list(range(shop.size))
            assert makespan_of(shop, schedule) <= current.makespan <= before


def test_a_hybrid_flow_shop_comes_near_its_bound_and_repeats():
    instance = sl.Instance.job_shop(hybrid_routes(1, 60, [3] * 5))
    one, again = (solve(instance, "memetic", 60_000) for _ in range(2))
    duration = stages_of(shop_of(instance)).duration[1:-1]
    heads, tails = (
        duration.cumsum(axis=0) - duration,
        duration[::-1].cumsum(axis=0)[::-1] - duration,
    )
    ends = np.sort(heads)[:, :3].sum(axis=1) + np.sort(tails)[:, :3].sum(axis=1)
    assert one.value < 1.04 * (ends + duration.sum(axis=1)).max() / 3
    assert (one.schedule.starts, one.iterations) == (again.schedule.starts, again.iterations)
