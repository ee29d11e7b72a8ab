"""Samples and networks from any method, and several samples in one plot."""

import random
import sys
import threading

import numpy as np
import pytest

import shoplab as sl
from shoplab import landscape
from shoplab.landscape.network import network_of
from shoplab.landscape.sample import as_sample
from shoplab.reports.plotting import figure_bytes, offscreen_axes

SHOP = sl.instances.generate("job-shop", 8, 8, seed=1)
FLAT = sl.Instance.single_machine([1, 2, 3, 4, 5])


def shuffled(instance):
    return sl.Schedule.from_order(instance, random.sample(range(instance.n_jobs), instance.n_jobs))


def descent(instance, warm_start):
    return landscape.local_optima(warm_start, workers=1)[0]


@pytest.mark.parametrize("shop", ["job-shop", "flow-shop", "single-machine"])
@pytest.mark.parametrize("objective", ["makespan", "tardiness"])
def test_short_runs_beat_descents_and_repeat_on_any_workers(shop, objective):
    size = {"job-shop": (8, 8), "flow-shop": (15, 8), "single-machine": (25, 1)}[shop]
    instance = sl.instances.generate(shop, *size, seed=1, objective=objective)
    one, same = (landscape.method_schedules(instance, size=6, workers=count) for count in (1, 3))
    assert list(one) == list(same)
    assert one.values.tolist() == [sl.check(schedule).value for schedule in one]
    assert one.values.mean() <= landscape.local_optima(instance, 6, "adjacent").values.mean()


def test_short_runs_on_ft10_end_near_the_optimum(shared_data):
    runs = landscape.method_schedules(sl.load("ft10"), size=20)
    assert 930 <= runs.values.min() <= runs.values.mean() < 930 * 1.05
    assert len(runs.distinct()) == 20


@pytest.mark.parametrize("method", ["tabu:tenure=6", sl.methods.Tabu(tenure=6), "mwkr", "sga"])
def test_a_name_or_parameter_object_supplies_the_sample(method):
    sample = landscape.method_schedules(SHOP, method, 3, max_iterations=5)
    assert sample.values.tolist() == [sl.check(schedule).value for schedule in sample]
    if method == "mwkr":
        assert set(sample) == {sl.solve(SHOP, "mwkr").schedule}


def test_a_function_is_seeded_and_called_on_this_thread():
    calls, state = [], random.getstate()

    def mine(instance, seed, time_limit, max_iterations=7):
        calls.append((seed, time_limit, max_iterations, threading.current_thread()))
        return shuffled(instance)

    one, same = (landscape.method_schedules(SHOP, mine, 5) for _ in range(2))
    assert list(one) == list(same)
    assert len(one.distinct()) == len({seed for seed, *_ in calls}) == 5
    assert {tuple(rest) for _, *rest in calls} == {(0.1, 7, threading.current_thread())}
    assert random.getstate() == state
    assert len(landscape.method_schedules(SHOP, mine, 10**5, time_limit=0)) < 10**5


def test_a_warning_of_every_run_is_given_once(caplog):
    instance = SHOP.with_objective("flow-time")
    landscape.method_schedules(instance, "tabu:tenure=9", 5, max_iterations=10)
    assert caplog.text.count("tenure has no effect") == 1


def test_a_program_supplies_the_sample(tmp_path):
    (tmp_path / "solver.py").write_text("print(7, 6, 5, 4, 3, 2, 1, 0)")
    program = f"exec:{sys.executable} {tmp_path / 'solver.py'}"
    expected = sl.Schedule.from_order(SHOP, range(7, -1, -1))
    assert list(landscape.method_schedules(SHOP, program, 1)) == [expected]


@pytest.mark.parametrize("method", ["short-runs", descent])
def test_chains_that_end_on_one_plateau_share_a_funnel(method):
    network = landscape.optima_network(FLAT, 6, patience=1, method=method)
    assert network.funnels[["value", "chains"]].values.tolist() == [[15, 6]]
    assert len(landscape.optima_network(FLAT, 6, patience=1).funnels) > 1


def test_the_summary_tells_a_funnel_that_misleads():
    instance = sl.Instance.single_machine([1, 1, 1], due=[0, 0, 0], weights=[1, 2, 3])
    best, left, right = (
        sl.Schedule.from_order(instance, order) for order in ([2, 1, 0], [0, 2, 1], [1, 0, 2])
    )
    network = network_of(as_sample([best, left, right]), [1, 1, 1], joins=[(1, 2)])
    assert "into which 2 chains can drain, leads away from the best, to 13" in network.summary


def test_labelled_samples_share_a_plot():
    best, local = sl.solve(SHOP, "tabu", max_iterations=2000), landscape.local_optima(SHOP, 20)
    samples = {"$one": sl.solve(SHOP, "spt"), "_local": local, "random": [shuffled(SHOP), local[0]]}
    valley, alone = (landscape.fitness_distance(each, best) for each in (samples, local))
    assert list(valley.correlations) == ["_local", "random"]
    assert valley.correlation == valley.only("_local").correlation == alone.correlation
    for measure in (valley, landscape.optima_map(samples, best)):
        assert measure.frame["sample"].value_counts(sort=False).tolist() == [1, 20, 2]
        ax = measure.plot(offscreen_axes())
        assert [len(dots.get_offsets()) for dots in ax.collections] == [1, 20, 2, 1]
        assert len(ax.get_legend().get_texts()) == 4
        assert figure_bytes(ax, "svg")


def test_a_sample_that_beats_the_reference_replaces_it():
    instance = sl.load("ta01")
    better = sl.solve(instance, "tabu", None, workers=1, max_iterations=20_000)
    found = landscape.survey(instance, methods=better, time_limit=0)
    assert found.optima.value <= better.value == found.samples["your schedules"].values[0]
    assert np.all(found.optima.values == found.optima.value)


REFUSALS = {
    "no method 'tabo'": lambda: landscape.method_schedules(SHOP, "tabo"),
    "expected a name, a parameter": lambda: landscape.method_schedules(SHOP, 3),
    "neh does not support job shop": lambda: landscape.method_schedules(SHOP, "neh"),
    "time_per_run is -1": lambda: landscape.method_schedules(SHOP, time_per_run=-1),
    r"failed with seed \d+: ZeroDivision": lambda: landscape.method_schedules(
        SHOP, lambda _: 1 / 0
    ),
    "the schedule is invalid": lambda: landscape.survey(
        FLAT, methods=lambda shop: sl.Schedule.from_starts(shop, [0] * 5)
    ),
    "too little time for a run": lambda: landscape.method_schedules(
        sl.load("ta21"), "tabu", max_iterations=10**15, time_limit=0.01
    ),
    "parameter warm_start": lambda: landscape.optima_network(SHOP, method=shuffled),
    "but none is given": lambda: landscape.optima_network(SHOP, max_iterations=5),
    "two samples are called 'spt'": lambda: landscape.survey(SHOP, methods=["spt", "spt"]),
    "mine: the schedules belong to": lambda: landscape.survey(
        SHOP, methods={"mine": shuffled(FLAT)}
    ),
    "reassign changes machines": lambda: landscape.ruggedness(SHOP, 10, "reassign"),
    "assignment compares machines": lambda: landscape.survey(SHOP, distance="assignment"),
}


@pytest.mark.parametrize("message", REFUSALS)
def test_bad_input_gets_a_clear_message(message):
    with pytest.raises(sl.InputError, match=message):
        REFUSALS[message]()
