import numpy as np
import pandas as pd
import pytest
from scipy import stats

import shoplab as sl
from shoplab import landscape
from shoplab.landscape import intervals
from shoplab.landscape.uv import convergence, undx
from shoplab.landscape.uv.convergence import ValleyConvergence
from shoplab.models.kernels.random import random_state
from shoplab.validation import i2_distance
from tests.api.landscape.enumeration import TINY, landscape_of

pytestmark = pytest.mark.kernel


def extremes(name):
    """An optimum, and the schedule that is furthest from it."""
    whole = landscape_of(name)
    best = whole.optima[0]
    return best, max(whole.schedules.values(), key=lambda other: i2_distance(best, other))


@pytest.fixture(scope="module")
def valleys():
    return landscape.split_valleys(*extremes("flow_shop tardiness"), 6000, centred=False)


def test_the_share_and_the_sets_agree_with_enumeration(valleys):
    whole, (best, rival) = landscape_of("flow_shop tardiness"), extremes("flow_shop tardiness")
    lead = np.array(
        [i2_distance(at, rival) - i2_distance(at, best) for at in whole.schedules.values()]
    )
    assert valleys.share.value == pytest.approx((lead > 0).sum() / (lead != 0).sum(), abs=0.02)
    values = np.array(list(whole.values.values()))
    for found, members in zip(valleys.sets(6), (lead >= 6, lead <= -6), strict=True):
        assert len(found) / 6000 == pytest.approx(members.mean(), abs=0.02)
        assert set(found.values) == set(values[members])


def test_centring_keeps_the_values_and_brings_the_centres_nearer():
    shop = sl.instances.generate("job-shop", 6, 6, seed=3)
    best, rival = landscape.local_optima(shop, 2)
    plain, centred = (landscape.split_valleys(best, rival, 200, centred=on) for on in (False, True))
    assert np.array_equal(plain.centres.values, centred.centres.values)
    assert (centred.frame.mean() <= plain.frame.mean()).all()
    assert not centred.frame.equals(plain.frame)


@pytest.mark.parametrize("name", TINY)
def test_populations_reach_the_optimum_of_every_problem(name):
    found = landscape.split_valleys(*extremes(name), 400, centred=False)
    runs = landscape.valley_convergence(found, trials=2, population=10, generations=30)
    assert runs.hits == {"optimum": 2, "far-local": 2, "merged": 2}
    assert runs.frame["best"].min() == landscape_of(name).optimum
    assert landscape.diagnose(runs).frame.notna().all(axis=None)


def test_a_trial_counts_the_best_that_it_found_though_weeding_loses_it(monkeypatch, valleys):
    optimum = valleys.centres.decoded.values[0]

    def alternate(space, population, task, *, elitist):
        yield population
        for generation in range(4):
            population.values[:] = optimum + 10**6
            population.values[generation % 2] = optimum
            yield population

    monkeypatch.setattr(convergence, "alternate", alternate)
    runs = landscape.valley_convergence(valleys, 6, trials=1, population=2, generations=4)
    assert runs.hits == {"optimum": 1, "far-local": 1, "merged": 1}
    assert runs.of("merged", "best") == valleys.centres.values[0]
    assert runs.of("optimum", "settled") == 2


def test_a_margin_that_leaves_too_few_is_refused(valleys):
    with pytest.raises(sl.InputError, match="hold 0 and 0 schedules"):
        landscape.valley_convergence(valleys, margin=999)


def test_far_locals_are_worse_far_and_locally_optimal():
    shop = sl.instances.generate("job-shop", 8, 8, seed=1)
    best = landscape.local_optima(shop, 200)
    best = best[[int(best.values.argmin())]]
    near, far = (landscape.far_locals(best, 30, generations=0, far=share) for share in (0, 0.9))
    assert 0 < len(far) < len(near)
    assert best.values[0] < far.values[0] == far.values.min()
    assert not landscape.neutrality(far).frame["better"].any()
    distances = dict(zip(near, landscape.distance_to_nearest(near, best), strict=True))
    assert min(distances.pop(schedule) for schedule in far) > max(distances.values())


@pytest.mark.parametrize(
    ("hits", "settled", "verdict"),
    [
        ((18, 3), (30, 10), "supported"),
        ((3, 18), (10, 30), "contradicted"),
        ((9, 8), (10, 10), "undecided"),
    ],
)
def test_the_diagnosis_follows_the_evidence(valleys, hits, settled, verdict):
    starts = {
        "optimum": (hits[0], settled[0]),
        "far-local": (20, settled[1]),
        "merged": (hits[1], 0),
    }
    rows = [
        {"start": start, "reached": trial < count, "settled": generation + trial % 3}
        for start, (count, generation) in starts.items()
        for trial in range(20)
    ]
    frame = landscape.diagnose(ValleyConvergence(pd.DataFrame(rows), valleys, 0)).frame
    near, far = valleys.sets()
    assert frame["estimate"].tolist() == pytest.approx(
        [
            near.values.mean() - far.values.mean(),
            (len(far) - len(near)) / (len(far) + len(near)),
            settled[0] - settled[1],
            (hits[0] - hits[1]) / 20,
        ]
    )
    assert frame["verdict"].tolist()[2:] == [verdict, verdict]


def test_intervals_agree_with_scipy_and_newcombes_example():
    assert intervals.share(3, 20)[1:] == pytest.approx(
        stats.binomtest(3, 20).proportion_ci(method="wilson")
    )
    one, other = np.array([3.0, 9, 4, 7]), np.array([1.0, 2, 2, 3, 1])
    welch = stats.ttest_ind(one, other, equal_var=False).confidence_interval()
    assert intervals.mean_difference(one, other)[1:] == pytest.approx(welch)
    difference = intervals.share_difference(intervals.share(56, 70), intervals.share(48, 80))
    assert difference == pytest.approx((0.2, 0.0524, 0.3339), abs=1e-4)


@pytest.mark.parametrize(
    ("ends", "positive", "small"),
    [((1, 2), True, True), ((-2, 4), None, None), ((-9, -4), False, False)],
)
def test_a_verdict_needs_the_whole_interval(ends, positive, small):
    estimate = intervals.Estimate(np.mean(ends), *ends)
    assert (intervals.all_positive(estimate), intervals.within(estimate, 3)) == (positive, small)


def test_a_census_takes_plain_lists_of_schedules():
    instance = sl.Instance.single_machine([1, 1, 1], due=[1, 2, 3])
    best, near, far = (
        sl.Schedule.from_order(instance, map(int, at)) for at in ("012", "102", "210")
    )
    found = landscape.census([[near, far, far], [best, near, far]], best, radii=[0, 2, 4])
    assert found.counts.values.tolist() == [[0, 1, 3], [1, 2, 3]]
    assert found.best.tolist() == [1, 0]


@pytest.mark.parametrize("name", TINY)
def test_a_population_gathers_at_the_optima_of_every_problem(name):
    populations = landscape.evolve(TINY[name], generations=30)
    at_optimum = landscape.census(populations, landscape_of(name).optima, [0]).counts[0]
    assert len(at_optimum) == 31
    assert at_optimum[0] < at_optimum[30]


def test_f9_is_the_papers_formula():
    x = np.random.default_rng(0).uniform(0, 3, (2, 500))
    is_best = (np.floor(x[0]) == 1) & (np.floor(x[1]) == 0)
    a, c, d = np.where(is_best, [[0], [16], [8]], [[1.5], [6], [4]])
    ripples = 1 - ((1 + np.cos(2 * np.pi * c * x)) / 2) ** d
    expected = (4 * (x % 1 - 0.5) ** 2 + 0.1 * ripples).sum(axis=0) + a
    function = landscape.F9(r2=0, a=1.5, b=0.1, c_loc=6, d_opt=8)
    assert function(*x) == pytest.approx(expected)
    assert (function(1.5, 0.5), function(0.5, 1.5)) == pytest.approx((0, 1.5))


def test_undx_spreads_children_along_and_across_the_parents():
    along, across = undx.undx_axes(1 + 1j, 1 + 3j, 4 + 9j)
    assert along == pytest.approx(1j)
    assert (abs(across.real), across.imag) == pytest.approx((0.35 * 3 / np.sqrt(2), 0))
    random = random_state(0)
    with np.errstate(over="ignore"):
        noise = np.array([undx.two_normals(random) for _ in range(2000)])
    assert stats.kstest([*noise.real, *noise.imag], "norm").pvalue > 0.01


def test_the_central_valley_is_found_and_the_corner_is_not():
    central, corner = (
        function.trials(20, 8) for function in (landscape.F9(), landscape.F9(r1=0, r2=0))
    )
    assert central["success"].sum() >= 6 > 2 >= corner["success"].sum()
    census = landscape.F9().census(20, trial=3)
    assert (census.best.iloc[-1], len(census.best) - 1) == tuple(
        central.loc[3, ["best", "generations"]]
    )
    assert census.best.is_monotonic_decreasing
