"""What `solve` promises, for each method of these papers."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import shoplab as sl
from tests.support.brute_force import optimum
from tests.support.paper_shops import awkward_flow_shop, late_single_machine, solve
from tests.support.strategies import tiny_instances

pytestmark = pytest.mark.kernel

FLOW_SHOP, SINGLE_MACHINE = ["tsrn", "flow-ga", "ts3s", "bts"], ["acs", "kangaroo", "acs-kangaroo"]
METHODS = pytest.mark.parametrize("method", FLOW_SHOP + SINGLE_MACHINE)


def sample(method):
    return awkward_flow_shop(1, jobs=40) if method in FLOW_SHOP else late_single_machine(1, 40)


@METHODS
@settings(max_examples=30)
@given(data=st.data())
def test_awkward_instances_get_a_valid_schedule(method, data):
    problem = ("flow_shop", None) if method in FLOW_SHOP else ("single_machine", "tardiness")
    instance = data.draw(tiny_instances(*problem))
    result = solve(instance, method, max_iterations=2 if method == "acs-kangaroo" else 40)
    assert sl.check(result.schedule).value == result.value >= optimum(instance)
    assert result.details["convergence"][0][1] >= result.value


@METHODS
def test_a_seed_repeats_and_iterations_are_counted(method):
    first, again = (solve(sample(method), method, 5, max_iterations=7) for _ in range(2))
    assert (first.schedule, dict(first.details)) == (again.schedule, dict(again.details))
    assert (first.iterations, first.stopped_by) == (7, "max_iterations")
    assert first.evaluations >= 7


@METHODS
def test_it_starts_from_the_warm_start(method):
    instance = sample(method)
    start = sl.Schedule.from_order(instance, range(instance.n_jobs))
    result = solve(instance, method, warm_start=start, max_iterations=20)
    assert result.details["convergence"][0] == [0, sl.check(start).value]
    assert result.value < sl.check(start).value


@METHODS
def test_it_stops_at_the_target(method):
    longer = solve(sample(method), method, max_iterations=30)
    iteration, value = longer.details["convergence"][1]
    result = solve(sample(method), method, target=value)
    assert (result.stopped_by, result.iterations) == ("target", iteration)


@METHODS
def test_other_problems_are_refused(method):
    with pytest.raises(sl.UnsupportedError, match=f"{method} does not support job shop"):
        solve(sl.Instance.job_shop([[(0, 1), (1, 2)], [(1, 1)]]), method)


def test_a_long_record_of_gains_is_thinned():
    result = solve(late_single_machine(0, 3000), sl.methods.Kangaroo(steps=2_000_000))
    iterations, values = np.array(result.details["convergence"]).T
    assert 1000 < len(values) < 5000
    assert (iterations[0], values[-1]) == (0, result.value)
    assert (np.diff(iterations) > 0).all()
    assert (np.diff(values) < 0).all()
