"""The compiled steps of the beam searches against their naive twins."""

import numpy as np
import pytest

from shoplab.heuristics.flow_shop import children as pool
from shoplab.heuristics.flow_shop.evaluation import flow_shop_of
from shoplab.heuristics.flow_shop.makespan.outlook import outlook_of, stage_of
from shoplab.heuristics.flow_shop.makespan.tree import TwoSidedTree
from shoplab.heuristics.flow_shop.tardiness import assignment
from shoplab.models.kernels.grid_flows import grid_of
from tests.heuristics.flow_shop.naive import awkward_shop

pytestmark = pytest.mark.kernel


@pytest.mark.parametrize("distinct", [1, 3, 10**6])
def test_making_room_keeps_the_best_children(distinct):
    rng = np.random.default_rng(distinct)
    for width in (1, 2, 5, 40):
        children = pool.new_children(width, jobs=7)
        ratings = rng.integers(distinct, size=len(children.moves)) - 2.0
        children.ratings[:], children.moves[:] = ratings, np.arange(len(ratings))
        children.size[0], wanted = len(ratings), pool.SPARE * width
        pool.make_room(children, 7)
        assert children.size[0] + 7 <= len(ratings)
        assert children.limit[0] >= np.sort(ratings)[wanted - 1]
        assert pool.rank_and_clear(children, wanted) == wanted
        best = children.moves[children.ranking]
        assert len(set(best)) == wanted
        assert ratings[best].tolist() == sorted(ratings)[:wanted]


def naive_side(durations, releases):
    """When each machine is free, and its work, after these jobs."""
    free = np.zeros(durations.shape[1])
    for row, release in zip(durations, releases, strict=True):
        ready = release
        for machine in np.flatnonzero(row):
            free[machine] = ready = max(ready, free[machine]) + row[machine]
    return free, durations.sum(axis=0)


def naive_reach(free, passages, width):
    reach = [free[0]]
    for time, passage in zip(free[1:], passages[1:], strict=True):
        overlap = max(width - abs(reach[-1] + passage - time), 0)
        reach.append(max(reach[-1] + passage, time) + overlap**2 / width / 4)
    return np.array(reach)


def naive_rating(shop, outlook, beginning, end):
    durations, placed = shop.duration, beginning + end
    stage = stage_of(outlook, len(durations) - len(placed))
    front, front_work = naive_side(durations[beginning], shop.release[beginning])
    back, back_work = naive_side(durations[end, ::-1], [0] * len(end))
    rest = durations.sum(axis=0) - durations[placed].sum(axis=0)
    passages = stage.passage * outlook.passage
    paths = naive_reach(front, passages, stage.passage_width) + rest
    paths += naive_reach(back, passages[::-1], stage.passage_width)[::-1]
    level = paths.max() - stage.path_width
    above = np.maximum(paths - level, 0)
    level += np.linalg.norm(above) * (np.linalg.norm(above) - stage.path_width) / above.sum()
    idle = sum(2 - front_work / np.maximum(front, 1) - back_work / np.maximum(back, 1))
    bound = max(front + rest + back[::-1])
    unevenness = stage.unevenness * outlook.unevenness.ravel()[placed].sum()
    return 0.75 * level + bound * (0.25 + outlook.idle_weight * idle) - unevenness


@pytest.mark.parametrize("seed", [0, 2])
def test_makespan_ratings_equal_their_naive_twin(seed):
    shop = flow_shop_of(awkward_shop(seed, 35, 4, "makespan"))
    shop = shop._replace(duration=shop.duration + 1, release=0 * shop.release)
    outlook, sides = outlook_of(shop, np.random.default_rng(seed)), ([], [])
    tree = TwoSidedTree(shop, 10**6, 1, outlook)
    for level in range(35):
        tree.rate(level, 0, 1)
        assert tree.children.size[0] == 35 - level
        rated = zip(tree.children.moves, tree.children.ratings[: 35 - level], strict=False)
        for move, rating in rated:
            grown = [
                jobs + [move % 35] * int(side == move // 35) for side, jobs in enumerate(sides)
            ]
            assert rating == pytest.approx(naive_rating(shop, outlook, *grown), rel=1e-4)
        tree.descend(level, pool.rank_and_clear(tree.children, 1), 1)
        side, job = divmod(int(tree.children.chosen[0]), 35)
        sides[side].append(job)
    assert all(sides)


@pytest.mark.parametrize("samples", [1, 4, 7])
def test_a_round_of_pricing_equals_numpy(samples):
    rng, jobs, machines, step = np.random.default_rng(samples), 7, 3, 0.3
    rows, sample_of = rng.random((jobs, machines + 1)), np.arange(jobs) * samples // jobs
    grid, flows = grid_of(rows[::-1].copy()), assignment.Flows(*rng.random((2, jobs, machines)))
    grid.through[:], grid.onward[:] = rng.random((2, jobs, machines))
    through, onward = np.add(flows, step * np.subtract((grid.through, grid.onward), flows))
    assert assignment.follow_flows(flows, grid, step) == pytest.approx(onward.sum())

    positions, deviations = rng.permutation(jobs)[:samples], rng.normal(size=(jobs, machines))
    tardiness, late, waits, costs = rng.random((4, jobs, samples))
    slopes = np.zeros((machines + 1, samples))
    placings = assignment.Placings(positions, deviations, tardiness, late, waits, costs, slopes)
    assignment.find_costs(placings, flows)
    expected = tardiness + waits * onward[positions].sum(axis=1) + deviations @ through[positions].T
    assert costs == pytest.approx(expected)

    duals = rng.random(samples)
    shares = np.exp(((expected - duals).min(axis=1, keepdims=True) - expected + duals) / 0.2)
    assignment.to_exponents(costs, duals, 0.2)
    assert np.exp(costs, out=costs) == pytest.approx(shares)

    by_sample = np.ones(samples)
    for _ in range(3):
        by_job = 1 / (shares @ by_sample)
        by_sample = jobs / samples / (by_job @ shares)
    shares *= np.outer(by_job, by_sample)
    moved = duals + 0.2 * np.log(by_sample)
    assignment.balance(costs, duals, np.zeros(jobs), np.zeros((2, samples)), 0.2)
    assert costs == pytest.approx(shares)
    assert duals == pytest.approx(moved)

    shares[shares < 0.1 / jobs] = 0
    shares /= shares.sum(axis=0)
    assignment.mix_jobs(placings, rows, sample_of, np.ones((samples, machines + 3)), grid, step)
    assert grid.rows == pytest.approx((1 - step) * rows[::-1] + step * (shares.T @ rows)[sample_of])
    assert grid.late == pytest.approx(step * (shares * late).sum(axis=0)[sample_of])
