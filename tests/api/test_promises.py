"""What `solve` promises, for every method in the table."""

import gc
import pickle
import random
import signal
import threading
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import shoplab as sl
from shoplab.methods import TABLE
from tests.support.brute_force import optimum
from tests.support.sample_shops import sample_shop
from tests.support.strategies import PROBLEMS, tiny_instances

CASES = [
    pytest.param(row.name, problem, id=f"{row.name}-{problem[0]}-{problem[1]}")
    for row in TABLE
    for problem in sorted(row.problems.intersection(PROBLEMS))
]
FOR_EVER = 3600  # a test that waited for this limit would plainly hang


@pytest.mark.kernel
@pytest.mark.parametrize("method", ["auto", "exact"])
@pytest.mark.parametrize("problem", PROBLEMS, ids="-".join)
@settings(max_examples=25)
@given(data=st.data())
def test_tiny_instances_are_solved_to_the_optimum_of_brute_force(method, problem, data):
    instance = data.draw(tiny_instances(*problem))
    result = sl.solve(instance, method, time_limit=FOR_EVER)
    assert (result.status, result.stopped_by) == ("optimal", "optimal")
    assert result.value == result.lower_bound == optimum(instance)


@pytest.mark.kernel
@pytest.mark.parametrize(("method", "problem"), CASES)
@settings(max_examples=8)
@given(data=st.data())
def test_awkward_instances_get_a_valid_schedule_and_a_true_bound(method, problem, data):
    instance = data.draw(tiny_instances(*problem))
    result = sl.solve(instance, method, FOR_EVER, workers=1, max_iterations=5)
    report = sl.check(result.schedule)
    assert (report.value, report.left_shifted) == (result.value, True)
    assert result.lower_bound <= optimum(instance) <= result.value


@pytest.mark.parametrize(("method", "problem"), CASES)
def test_a_seed_repeats_and_no_global_random_state_is_touched(method, problem):
    def states():
        return random.getstate(), np.random.get_state()[1].tobytes()  # noqa: NPY002

    instance, before = sample_shop(*problem), states()
    limits = {"workers": 1, "max_iterations": 2 if method in ("ism", "ccm") else 20}
    first, second = (sl.solve(instance, method, FOR_EVER, seed=7, **limits) for _ in range(2))
    assert first.schedule == second.schedule
    assert states() == before


@pytest.mark.parametrize(("method", "problem"), CASES)
def test_the_result_is_never_worse_than_the_warm_start(method, problem):
    instance = sample_shop(*problem)
    start = sl.solve(instance, time_limit=FOR_EVER, workers=1, max_iterations=200)
    for limits in ({"time_limit": 0}, {"max_iterations": 2}):
        assert sl.solve(instance, method, warm_start=start.schedule, **limits).value <= start.value


@pytest.mark.parametrize(("method", "problem"), CASES)
def test_the_time_limit_ends_the_run_and_its_threads(method, problem):
    result = sl.solve(sample_shop(*problem, jobs=60), method, time_limit=0.05)
    assert sl.check(result.schedule).value == result.value
    for thread in threading.enumerate():
        if thread.name == "shoplab":
            thread.join(timeout=120)
            assert not thread.is_alive()


@pytest.mark.parametrize("method", ["auto", "exact", "cpsat"])
@pytest.mark.parametrize("shop", ["job_shop", "flow_shop", "single_machine"])
def test_ctrl_c_yields_the_best_so_far_and_leaves_the_handler(method, shop):
    instance, pressed = sample_shop(shop, "tardiness", jobs=60), []

    def press_once(progress):
        if not pressed:
            pressed.append(progress)
            signal.raise_signal(signal.SIGINT)

    result = sl.solve(instance, method, time_limit=FOR_EVER, callback=press_once)
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    assert result.stopped_by == "interrupted"
    assert sl.check(result.schedule).value == result.value <= pressed[0].value


def test_solves_on_several_threads_do_not_disturb_each_other():
    def solve(problem):
        return sl.solve(sample_shop(*problem), time_limit=None, workers=1, max_iterations=300)

    with ThreadPoolExecutor(6) as pool:
        together = list(pool.map(solve, PROBLEMS * 2))
    assert [result.schedule for result in together] == [solve(p).schedule for p in PROBLEMS] * 2


def test_a_thousand_solves_leave_no_threads_and_no_memory_behind():
    instances = [sample_shop(*problem, jobs=4) for problem in PROBLEMS]

    def solve_many(count):
        for index in range(count):
            sl.solve(instances[index % 6], seed=index, max_iterations=2)
        gc.collect()
        return tracemalloc.get_traced_memory()[0], threading.active_count()

    solve_many(12)
    tracemalloc.start()
    try:
        (memory, threads), (later_memory, later_threads) = solve_many(100), solve_many(900)
    finally:
        tracemalloc.stop()
    assert later_threads <= threads
    assert later_memory - memory < 200_000


def test_a_result_is_picklable_and_its_trace_only_improves():
    result = sl.solve(sample_shop("job_shop", "makespan"), max_iterations=500)
    assert pickle.loads(pickle.dumps(result)) == result
    times, values, bounds = map(list, zip(*result.trace, strict=True))
    assert (times, values, bounds) == (sorted(times), sorted(values)[::-1], sorted(bounds))
    assert (values[-1], bounds[-1]) == (result.value, result.lower_bound)


def test_ctrl_c_does_not_wait_for_the_first_schedule(monkeypatch):
    compiled = threading.Event()

    def compile_for_ever(rule, run):
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
        compiled.wait(FOR_EVER)

    monkeypatch.setattr(sl.methods.Atc, "search", compile_for_ever)
    try:
        result = sl.solve(sample_shop("job_shop", "tardiness"), time_limit=FOR_EVER)
    finally:
        compiled.set()
    assert result.stopped_by == "interrupted"
    assert sl.check(result.schedule).value == result.value
