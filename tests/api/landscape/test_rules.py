"""Every landscape function under every rule and objective, against the tick-by-tick shops."""

import random
from functools import cache
from itertools import islice, permutations

import numpy as np
import pytest

import shoplab as sl
from shoplab import landscape
from shoplab.landscape.sample import as_sample
from shoplab.landscape.tasks import lone_task
from shoplab.models.problem import Rule
from tests.api.landscape.enumeration import RealLandscape
from tests.api.landscape.test_distances import assert_true_to_the_definitions
from tests.support.real_shops import OBJECTIVES, RULES, RULES_OF, real_shop

NAMES = dict(zip(RULES, Rule, strict=True))
CASES = {
    **{f"job_shop {rule}": ("job_shop", (rule,), "makespan") for rule in RULES},
    **{f"job_shop {objective}": ("job_shop", (), objective) for objective in OBJECTIVES[2:]},
    **{f"{shop} all": (shop, rules, "tardiness") for shop, rules in RULES_OF.items()},
    "single_machine unordered": ("single_machine", ("setups", "frozen"), "late-jobs"),
}
ONE = {"workers": 1}
each_case = pytest.mark.parametrize("case", CASES)


@cache
def whole_of(case):
    """The first shop in which the rules have an effect, and whose landscape has some relief."""
    kind, rules, objective = CASES[case]
    for seed in range(1000):
        shop = real_shop(seed, kind, rules, objective, jobs=3 if kind == "job_shop" else 5)
        if shop.instance.rules == {NAMES[rule] for rule in rules}:
            whole = RealLandscape(shop)
            if 12 <= len(whole.values) <= 150 and len(set(_random(whole).values)) > 3:
                return whole
    raise AssertionError(case)


def _random(whole):
    return landscape.random_schedules(whole.instance, 30, **ONE)


def assert_true(whole, sample):
    """The schedules are valid points, with the values that the brute force and `check` give."""
    sample = sample.distinct()[:12]
    for schedule, row in zip(sample, sample.to_frame().values.tolist(), strict=True):
        report, point = sl.check(schedule), whole.point_of(schedule)
        assert report, report
        assert schedule == whole.schedule(point)
        assert tuple(row) == whole.values[point] == (report.value, report.then_value)[: len(row)]


def kinds_of(whole):
    return ["adjacent", "swap", "insert", *["reassign"] * whole.has_choices]


@pytest.mark.kernel
@pytest.mark.parametrize("block", range(3))
def test_moves_descents_and_distances_on_any_mix(block):
    for seed in range(30 * block, 30 * block + 30):
        whole, rng = RealLandscape(real_shop(seed)), random.Random(seed)
        if len(whole.values) < 2:
            with pytest.raises(sl.InputError, match=r"only one schedule|no landscape"):
                landscape.ruggedness(whole.instance)
            continue
        points = rng.sample(list(whole.values), min(len(whole.values), 5))
        sample, kind = as_sample(map(whole.schedule, points)), rng.choice(kinds_of(whole))
        assert_true(whole, sample)
        assert_true_to_the_definitions(sample[:2], sample[1:3])
        counts = landscape.neutrality(sample, kind, **ONE).frame.values.tolist()
        for point, found in zip(points, counts, strict=True):
            assert found in [whole.counts(twin, kind) for twin in whole.twins(point)], seed
        for start, end in zip(points, landscape.local_optima(sample, 0, kind, **ONE), strict=True):
            twins = whole.twins(whole.point_of(end))
            assert 0 in [whole.counts(twin, kind)[0] for twin in twins], seed
            assert whole.values[whole.point_of(end)] <= whole.values[start]


@pytest.mark.kernel
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_descents_that_skip_moves_miss_no_gain(objective):
    for seed in range(8):
        rules = [rule for rule in RULES if random.Random(f"{seed}{rule}").random() < 0.7]
        instance = real_shop(seed, "job_shop", rules, objective, jobs=9).instance
        for kind in ("adjacent", "swap", "insert"):
            ends = landscape.local_optima(instance, 8, kind, **ONE)
            assert not landscape.neutrality(ends, kind, **ONE).frame["better"].any()


@pytest.mark.kernel
@pytest.mark.parametrize("case", ["job_shop alternatives", "job_shop flow-time", "job_shop all"])
def test_a_path_is_found_only_where_one_stays_low(case):
    whole, joined = whole_of(case), 0
    points = list(whole.values)[:: len(whole.values) // 12]
    sample = as_sample(map(whole.schedule, points))
    moves = sample.space.moves(lone_task())
    for (one, start), (other, goal) in permutations(zip(points, sample.genomes, strict=True), 2):
        arrived = moves.relink(start.copy(), goal)
        assert not arrived or other in whole.reached_without_rising(one)
        joined += arrived
    assert joined > len(points)


def _valleys(whole):
    sample = _random(whole)
    best, worst = sample[sample.values.argmin()], sample[sample.values.argmax()]
    return landscape.split_valleys(best, worst, 300, centred=False, **ONE)


def _convergence(whole):
    return landscape.valley_convergence(_valleys(whole), 0, 2, population=4, generations=3, **ONE)


def _samples(whole):
    yield _random(whole)
    yield landscape.local_optima(whole.instance, 5, **ONE)


def _method_schedules(whole):
    for method in ("short-runs", "spt"):
        assert_true(whole, landscape.method_schedules(whole.instance, method, 3, **ONE))


def _find_optima(whole):
    optima = landscape.find_optima(whole.instance, 4, time_limit=None, **ONE)
    assert_true(whole, optima)
    assert optima.proven
    assert {tuple(row) for row in optima.to_frame().values.tolist()} == {whole.shop.optimum}


def _distances(whole):
    rows, columns = _samples(whole)
    assert_true_to_the_definitions(rows[:2], columns[:2])
    exact = [[sl.validation.i2_distance(a, b) for b in rows[:3]] for a in rows[:3]]
    assert landscape.diversity(rows[:3], "i2", normalised=False) == pytest.approx(np.sum(exact) / 6)
    nearest = landscape.distance_to_nearest(rows[:1], rows[1:3])
    assert nearest.tolist() == [min(exact[0][1:])]


def _against_the_best(whole):
    points = sorted(whole.values, key=whole.values.get)[:: len(whole.values) // 10]
    best, *others = map(whole.schedule, points)
    values = [whole.values[point][0] for point in points[1:]]
    distances = [sl.validation.i2_distance(best, other) for other in others]
    valley = landscape.fitness_distance(others, best)
    assert valley.frame.values.T.tolist() == [values, distances]
    assert landscape.optima_map(others, best).frame["value"].tolist()[:-1] == values
    counts = landscape.census([others], best, [2]).counts
    assert counts.values.tolist() == [[sum(distance <= 2 for distance in distances)]]


def _neutrality(whole):
    points = list(whole.values)[:5]
    counts = landscape.neutrality(map(whole.schedule, points), **ONE).frame.values.tolist()
    assert counts == [whole.counts(point, "insert") for point in points]


def _ruggedness(whole):
    for kind in kinds_of(whole)[:3]:
        exact = np.corrcoef(np.transpose(whole.edges(kind)))[0, 1]
        found = landscape.ruggedness(whole.instance, 20_000, kind, walks=2, **ONE)
        assert found.autocorrelation[1] == pytest.approx(exact, abs=0.03)


def _optima_network(whole):
    for method in (None, "short-runs"):
        network = landscape.optima_network(whole.instance, 3, patience=3, method=method, **ONE)
        assert_true(whole, network.optima)


def _evolve(whole):
    first, *_, last = landscape.evolve(whole.instance, generations=3)
    assert_true(whole, last)
    assert last.values.mean() < first.values.mean()


def _far_locals(whole):
    best = whole.schedule(min(whole.values, key=whole.values.get))
    for schedule in landscape.far_locals(best, 3, generations=0, far=0, **ONE):
        assert whole.counts(whole.point_of(schedule), "insert")[0] == 0
        assert whole.values[whole.point_of(schedule)] > whole.shop.optimum


def _split_valleys(whole):
    valleys = _valleys(whole)
    assert_true(whole, valleys.sample + valleys.centres)
    exact = [sl.validation.i2_distance(valleys.sample[0], centre) for centre in valleys.centres]
    assert valleys.frame.iloc[0].tolist()[1:] == exact


def _diagnose(whole):
    runs = _convergence(whole)
    assert set(runs.frame["best"]) <= {values[0] for values in whole.values.values()}
    near, far = (members.values.mean() for members in runs.valleys.sets())
    assert landscape.diagnose(runs).frame["estimate"].iloc[0] == pytest.approx(near - far)


CHECKS = {
    ("Sample", "random_schedules", "local_optima"): lambda whole: [
        assert_true(whole, sample) for sample in _samples(whole)
    ],
    ("method_schedules",): _method_schedules,
    ("find_optima",): _find_optima,
    ("distance_matrix", "distance_to_nearest", "diversity"): _distances,
    ("fitness_distance", "optima_map", "census"): _against_the_best,
    ("neutrality",): _neutrality,
    ("ruggedness",): _ruggedness,
    ("optima_network",): _optima_network,
    ("evolve",): _evolve,
    ("far_locals",): _far_locals,
    ("split_valleys",): _split_valleys,
    ("valley_convergence", "diagnose"): _diagnose,
}


def test_no_function_is_left_out():
    checked = {name for names in CHECKS for name in names} | {"survey", "F9"}  # F9 takes no shop
    assert checked == set(landscape.__all__)


@each_case
@pytest.mark.parametrize("names", CHECKS, ids="-".join)
def test_each_function_honours_the_rules(names, case):
    CHECKS[names](whole_of(case))


@each_case
def test_a_survey_honours_the_rules(case, monkeypatch):
    monkeypatch.setattr("shoplab.landscape.surveying._MOST_GENES", 6 * 9)
    for constant in ("_GENERATIONS", "_PATIENCE", "_CHAINS", "_RIVAL_RUNS"):
        monkeypatch.setattr(f"shoplab.landscape.surveying.{constant}", 2)
    monkeypatch.setattr("shoplab.landscape.surveying._WALK", 200)
    whole = whole_of(case)
    found = landscape.survey(whole.instance, time_limit=None, **ONE)
    assert (found.optima.value, found.optima.proven) == (whole.shop.optimum[0], True)
    assert {"spread", "ruggedness", "neutrality", "optima_network"} <= found.measures.keys()
    assert len(found.samples) == 2
    for sample in found.samples.values():
        assert_true(whole, sample)


@each_case
def test_what_cannot_honour_them_refuses_by_name(case):
    kind, rules, objective = CASES[case]
    instance = whole_of(case).instance
    calls = [
        lambda: sl.instances.data_measures(instance),
        lambda: list(islice(landscape.evolve(instance, "ccm"), 1)),
        lambda: landscape.method_schedules(instance, "sga"),
    ]
    if kind == "job_shop" and objective != "flow-time":
        calls.append(lambda: landscape.random_schedules(instance, repaired=True))
    for call in calls:
        with pytest.raises(sl.UnsupportedError) as refusal:
            call()
        assert all(name in str(refusal.value) for name in map(NAMES.get, rules))
        assert rules or objective in str(refusal.value)


def test_two_objectives_that_do_not_fit_one_number_are_refused():
    instance = sl.Instance.single_machine([10**10] * 3, objective="flow-time", then="makespan")
    with pytest.raises(sl.UnsupportedError, match="a second objective"):
        landscape.random_schedules(instance)
