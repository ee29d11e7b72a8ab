"""`CpSatModel`: a user's constraints may make any of shoplab's shortcuts wrong."""

import random
import runpy
import signal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import shoplab as sl
from shoplab.baselines import CpSatModel
from shoplab.baselines.cpsat import intervals, user_solve
from tests.support.brute_force import optimum
from tests.support.folders import ROOT
from tests.support.real_shops import real_shop
from tests.support.sample_shops import sample_shop
from tests.support.strategies import PROBLEMS, tiny_instances

TWO_JOBS = [[(0, 3), (1, 2)], [(1, 4), (0, 1)]]


@pytest.fixture(autouse=True)
def _no_hurry(monkeypatch):
    monkeypatch.setattr(user_solve, "_GRACE_SECONDS", 600)


def solved(cp, **options):
    return cp.solve(None, workers=1, **options)


def in_order(instance):
    return sl.Schedule.from_order(instance, range(instance.n_jobs))


@pytest.mark.parametrize("problem", PROBLEMS, ids="-".join)
@settings(max_examples=12)
@given(data=st.data(), warm=st.booleans())
def test_the_base_model_has_the_optimum_of_brute_force(problem, data, warm):
    instance = data.draw(tiny_instances(*problem))
    cp = CpSatModel(instance)
    if warm:
        cp.warm_start(in_order(instance))
    result = solved(cp)
    assert result.value == result.lower_bound == optimum(instance)
    assert result.details["warm_start"] == ("accepted" if warm else None)
    assert sl.check(result.schedule).left_shifted


@pytest.mark.parametrize("shop", ["flow_shop", "single_machine"])
@pytest.mark.parametrize("objective", ["makespan", "tardiness"])
@settings(max_examples=10)
@given(data=st.data(), delay=st.sampled_from([3, 1000, 10**9]))
def test_a_constraint_that_delays_a_job_acts_as_its_release_date(shop, objective, data, delay):
    rows = data.draw(
        st.lists(st.lists(st.integers(1, 9), min_size=2, max_size=2), min_size=4, max_size=4)
    )
    durations = rows if shop == "flow_shop" else [row[0] for row in rows]
    build, options = getattr(sl.Instance, shop), {"due": [2, 9, 9, 14], "objective": objective}
    instance = build(durations, **options)
    cp = CpSatModel(instance)
    cp.warm_start(in_order(instance))
    cp.model.add(cp.start(0, 0) >= delay)
    result = solved(cp)
    assert (
        result.value
        == result.lower_bound
        == optimum(build(durations, release=[delay, 0, 0, 0], **options))
    )
    assert result.schedule.starts[0][0] >= delay
    assert result.details["warm_start"] == "retimed"


def test_a_start_in_a_forbidden_order_is_neither_a_cap_nor_a_fallback():
    instance = sl.Instance.single_machine([1, 5], due=[1, 6])
    cp = CpSatModel(instance)
    cp.model.add(cp.end(1, 0) <= cp.start(0, 0))
    cp.warm_start(in_order(instance))
    result = solved(cp)
    assert (result.value, result.status, result.details["warm_start"]) == (
        5,
        "optimal",
        "hint only",
    )
    with pytest.raises(sl.NoScheduleError, match="allow more time"):
        cp.solve(0)


def test_a_start_that_meets_the_constraints_is_kept_without_any_time():
    instance = sl.Instance.job_shop(TWO_JOBS)
    cp = CpSatModel(instance)
    cp.model.add(cp.start(0, 0) >= 10)
    cp.warm_start(sl.Schedule.from_starts(instance, [[10, 13], [15, 19]]))
    result = cp.solve(0)
    assert (result.value, result.schedule.starts) == (20, ((10, 13), (15, 19)))


def test_the_hint_is_completed_with_the_users_variables(capfd):
    instance = sample_shop("job_shop", "tardiness", 4, 3)
    cp = CpSatModel(instance)
    span = cp.model.new_int_var(0, cp.horizon, "span")
    cp.model.add(span == cp.end(0, -1) - cp.start(0, 0))
    cp.warm_start(in_order(instance))
    schedule = solved(cp, log=True).schedule
    assert "hint is complete and is feasible" in capfd.readouterr().err
    assert cp.value(span) == schedule.ends[0][-1] - schedule.starts[0][0]


def test_solving_leaves_the_model_unchanged_and_later_constraints_count():
    instance = sl.Instance.job_shop(TWO_JOBS)
    cp = CpSatModel(instance)
    cp.warm_start(in_order(instance))
    before = str(cp.model.proto)
    first = solved(cp)
    assert (first.value, str(cp.model.proto)) == (6, before)
    cp.warm_start(first.schedule)
    cp.model.add(cp.start(1, 0) >= 50)
    assert solved(cp).value == 55
    cp.model.add(cp.end(1, 1) <= 54)
    with pytest.raises(sl.NoScheduleError, match="infeasible"):
        solved(cp)


def test_decimal_times_and_names():
    instance = sl.Instance.job_shop(
        [[("saw", 1.5), ("mill", 0)], [("saw", 0.25)]], job_names=["a", "b"]
    )
    cp = CpSatModel(instance)
    cp.model.add(cp.start("a", 0) >= cp.to_ticks(2.75))
    cp.warm_start(sl.Schedule.from_starts(instance, [[2.8, 4.4], [0.1]]))
    result = solved(cp)
    assert (result.value, result.schedule.starts) == (4.25, ((2.75, 4.25), (0,)))
    assert cp.intervals_on("mill") == []
    assert [item.index for item in cp.intervals_on("saw")] == [
        cp.interval(job, 0).index for job in "ab"
    ]


def test_the_bound_of_another_objective_is_not_taken_for_the_instances():
    cp = CpSatModel(sl.Instance.job_shop(TWO_JOBS), horizon=100)
    cp.model.maximize(cp.start(0, 0))
    result = solved(cp)
    assert (result.value, result.lower_bound, result.status) == (100, 6, "feasible")
    assert result.details["cpsat"]["status"] == "OPTIMAL"


@pytest.mark.parametrize(
    ("misuse", "message"),
    [
        (lambda cp: cp.start(2, 0), "no job 2"),
        (lambda cp: cp.end(0, 2), "no step 2"),
        (lambda cp: cp.intervals_on("oven"), "no machine 'oven'"),
        (lambda cp: cp.to_ticks(0.5), "a multiple of 1"),
        (lambda cp: cp.value(cp.start(0, 0)), "call solve first"),
        (lambda cp: cp.solve(-1), "time_limit"),
        (lambda cp: cp.warm_start([[0, 3], [0, 4]]), "Schedule"),
        (
            lambda cp: (
                cp.model.add_hint(cp.objective, 1),
                cp.model.add_hint(cp.objective, 2),
                cp.solve(),
            ),
            "refuses the model",
        ),
        (lambda cp: CpSatModel("ta01"), "expected an Instance"),
        (lambda cp: CpSatModel(sl.Instance.job_shop(TWO_JOBS), horizon=4), "the horizon is 4"),
    ],
)
def test_misuse_is_named(misuse, message):
    with pytest.raises(sl.InputError, match=message):
        misuse(CpSatModel(sl.Instance.job_shop(TWO_JOBS)))


def test_an_invalid_start_is_refused_with_its_violation():
    instance = sl.Instance.job_shop(TWO_JOBS)
    with pytest.raises(sl.InvalidScheduleError, match="the warm start is invalid"):
        CpSatModel(instance).warm_start(sl.Schedule.from_starts(instance, [[0, 3], [0, 4]]))


def test_the_validator_catches_a_faulty_model(monkeypatch):
    monkeypatch.setattr(intervals.Intervals, "_add_machines", lambda self: None)
    monkeypatch.setattr(user_solve, "lower_bound", lambda instance: 0)
    with pytest.raises(sl.DisagreementError, match="invalid"):
        solved(CpSatModel(sl.Instance.job_shop(TWO_JOBS)))


def test_ctrl_c_yields_the_best_so_far_and_leaves_the_handler():
    instance, pressed = sample_shop("job_shop", "tardiness", 30, 5), []
    cp = CpSatModel(instance)
    cp.warm_start(in_order(instance))

    def press_once(progress):
        if not pressed:
            pressed.append(progress)
            signal.raise_signal(signal.SIGINT)

    result = solved(cp, callback=press_once)
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    assert result.stopped_by == "interrupted"
    assert result.value <= pressed[0].value


def test_the_maintenance_example_keeps_the_window_free():
    example = ROOT / "examples" / "maintenance_window.py"
    operations = runpy.run_path(str(example))["operations"]
    on_lathe = operations[operations.machine == "lathe"]
    assert len(on_lathe) == 4
    assert ((on_lathe.end <= 5) | (on_lathe.start >= 8.5)).all()


@pytest.mark.parametrize("seed", range(40))
def test_the_base_model_has_every_rule_and_both_objectives(seed):
    shop = real_shop(seed)
    cp = CpSatModel(shop.instance)
    if seed % 2:
        cp.warm_start(shop.schedule(shop.random_plan(random.Random(seed))[0]))
    result = solved(cp)
    assert result.value == result.lower_bound == shop.optimum[0]
    assert result.then_value == result.then_lower_bound == (*shop.optimum, None)[1]
    assert result.details["warm_start"] == ("accepted" if seed % 2 else None)
    assert result.stopped_by == "optimal"
    assert sl.check(result.schedule).left_shifted


def test_a_literal_says_where_a_step_runs():
    instance = sl.Instance.job_shop(
        [[{"saw": 3, "laser": 2}, ("paint", 2)]], lags=[[0, 1]], job_names=["frame"]
    )
    cp = CpSatModel(instance)
    cp.warm_start(sl.solve(instance, "cpsat").schedule)
    cp.model.add(cp.start("frame", 0) >= 5).only_enforce_if(cp.runs_on("frame", 0, "laser"))
    cp.model.add(cp.completion("frame") <= 6).only_enforce_if(cp.runs_on("frame", 1, "paint"))
    assert solved(cp).value == 6
    machines = ("saw", "laser", "paint")
    assert [cp.value(cp.runs_on(0, 0, machine)) for machine in machines] == [1, 0, 0]


def test_the_intervals_on_a_machine_count_only_where_it_is_chosen_and_hold_its_pauses():
    shifts = {"saw": sl.Calendar(open=[(0, 2)], every=4)}
    instance = sl.Instance.job_shop([[{"saw": 3, "laser": 12}]], calendars=shifts)
    for blocked, makespan in [((3, 1), 9), ((4, 9), 12)]:
        cp = CpSatModel(instance)
        block = cp.model.new_fixed_size_interval_var(*blocked, "")
        cp.model.add_no_overlap([*cp.intervals_on("saw"), block])
        assert solved(cp).value == makespan


def test_the_second_objective_obeys_the_added_constraints():
    instance = sl.Instance.single_machine([1, 5], objective="makespan", then="flow-time")
    cp = CpSatModel(instance)
    assert solved(cp).then_value == 7
    cp.model.add(cp.start(1, 0) == 0)
    result = solved(cp)
    assert (result.value, result.then_value, result.then_lower_bound) == (6, 11, 11)


def test_a_gap_limit_is_not_reported_as_optimal():
    cp = CpSatModel(sample_shop("job_shop", "tardiness", 7, 5))
    result = solved(cp, parameters={"absolute_gap_limit": 1e6})
    assert result.value > result.lower_bound
    assert result.details["cpsat"]["status"] == "FEASIBLE"


def example(name):
    """The schedule that an example ends with, after its own rule has cost something."""
    names = runpy.run_path(str(ROOT / "examples" / f"{name}.py"))
    assert names["result"].status == "optimal"
    assert names["result"].value > names["plan"].value
    return names["result"].schedule


def test_the_operator_example_never_needs_a_third():
    tended = example("operator_pool").to_frame().query("machine != 'laser'")
    assert max(((tended.start <= now) & (now < tended.end)).sum() for now in tended.start) == 2


def test_the_deadline_example_meets_its_dates():
    schedule = example("hard_deadlines")
    assert schedule.completions[3] <= 11
    assert schedule.starts[2][1] == 4


def test_the_no_wait_example_never_waits():
    schedule = example("no_wait")
    assert [row[1:] for row in schedule.starts] == [row[:-1] for row in schedule.ends]
