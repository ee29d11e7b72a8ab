import numpy as np
import pytest

import shoplab as sl
from shoplab.instances.generators.papers import classed_flow_shop, three_stage_flow_shop
from shoplab.instances.generators.steps import makespan_bound
from shoplab.models.data_measures import DataMeasures, data_measures
from tests.support.brute_force import optimum


def test_the_measures_of_a_small_shop():
    measures = data_measures(sl.Instance.flow_shop([[1, 1], [3, 3]], due=[4, 12]))
    # Due dates: mean 8, deviation 4. Slack: half of each. Durations: mean 2, deviation 1.
    assert measures == pytest.approx((0.5 * 4 / 8 + 0.5 * 0.5, 1 / 2))


def test_jobs_without_a_positive_due_date_do_not_count_in_cooperation():
    rows = [[1, 1], [3, 3], [2, 2], [2, 2], [2, 2]]
    assert data_measures(sl.Instance.flow_shop(rows, due=[4, 12, None, 0, -3])).f_coop == 0.5
    assert data_measures(sl.Instance.flow_shop([[0, 0]])) == (0, 0)


@pytest.mark.parametrize(
    ("f_coop", "f_div", "name"),
    [
        (0.51, 0.35, "cooperative-homogeneous"),
        (0.51, 0.36, "cooperative-heterogeneous"),
        (0.5, 0.35, "repulsive-homogeneous"),
        (0.5, 0.36, "repulsive-heterogeneous"),
    ],
)
def test_the_boundaries_of_the_classes(f_coop, f_div, name):
    assert DataMeasures(f_coop, f_div).data_class == name


@pytest.mark.parametrize("f_coop", [0.25, 0.5, 0.7])
@pytest.mark.parametrize("f_div", [0.1, 0.35, 0.8])
def test_classed_data_has_the_measures_asked_for(f_coop, f_div):
    instance = classed_flow_shop(f_coop=f_coop, f_div=f_div, seed=3)
    assert data_measures(instance) == pytest.approx((f_coop, f_div), abs=0.02)
    assert instance == classed_flow_shop(f_coop=f_coop, f_div=f_div, seed=3)
    assert instance != classed_flow_shop(f_coop=f_coop, f_div=f_div, seed=4)


def test_ml_is_the_larger_of_a_machine_bound_and_the_longest_job():
    assert makespan_bound(np.array([[1, 5, 2], [3, 6, 1], [2, 7, 4]])) == 1 + 18 + 1
    assert makespan_bound(np.array([[9, 9, 9], [1, 1, 1]])) == 27
    for durations in np.random.default_rng(0).integers(1, 100, (10, 4, 3)):
        assert makespan_bound(durations) <= optimum(sl.Instance.flow_shop(durations))


@pytest.mark.parametrize(("tau", "due_range"), [(0.2, 0.6), (0.2, 1.2), (0.4, 0.6), (0.4, 1.2)])
def test_three_stage_data_fills_its_ranges(tau, due_range):
    plain = three_stage_flow_shop(2000, tau=tau, due_range=due_range)
    released = three_stage_flow_shop(2000, tau=tau, due_range=due_range, release=True)
    durations = plain.ticks.duration.reshape(2000, 3)
    shares = np.array(plain.due) / makespan_bound(durations)
    assert (durations.min(), durations.max(), max(plain.release)) == (1, 100, 0)
    assert shares.min() == pytest.approx(1 - tau - due_range / 2, abs=0.01)
    assert shares.max() == pytest.approx(1 - tau + due_range / 2, abs=0.01)
    assert (released.due, released.routes) == (plain.due, plain.routes)
    slack = np.maximum(np.array(plain.due) - durations.sum(axis=1), 0)
    assert (np.array(released.release) <= slack).all()
    assert sum(released.release) / slack.sum() == pytest.approx(0.5, abs=0.03)


@pytest.mark.parametrize(
    ("generator", "options", "message"),
    [
        (classed_flow_shop, {"f_coop": 0.99}, "f_coop is 0.99, but these jobs come no nearer"),
        (classed_flow_shop, {"f_div": float("nan")}, "f_div is nan"),
        (classed_flow_shop, {"jobs": 0}, "jobs is 0"),
        (three_stage_flow_shop, {"tau": "high"}, "tau is 'high'"),
        (three_stage_flow_shop, {"seed": -1}, "seed is -1"),
        (three_stage_flow_shop, {"jobs": 10**9}, "the limit is 1,000,000"),
    ],
)
def test_bad_settings_are_refused(generator, options, message):
    with pytest.raises(sl.InputError, match=message):
        generator(**options)


def test_repulsive_data_has_near_equal_due_dates_unless_told_otherwise():
    near, slack = (
        classed_flow_shop(f_coop=0.4, f_div=0.6, near_equal=how) for how in (None, False)
    )
    assert max(near.due) / min(near.due) <= 1.5 < max(slack.due) / min(slack.due)
    assert data_measures(slack) == pytest.approx(data_measures(near), abs=0.02)
