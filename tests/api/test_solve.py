from dataclasses import FrozenInstanceError, dataclass

import numpy as np
import pytest

import shoplab as sl
from shoplab.methods import TABLE
from tests.support.sample_shops import sample_shop

SHOP = sample_shop("job_shop", "makespan")
MACHINE = sl.Instance.single_machine([3, 2], due=[2, 4], weights=[1, 5])


@pytest.mark.parametrize(
    ("name", "value"),
    [("ft10", 930), ("la21", 1046), ("orb07", 397), ("wt40-1", 913), ("wt100-6", 58258)],
)
def test_published_optima_are_reached(shared_data, name, value):
    result = sl.solve(sl.load(name), time_limit=120, target=value)
    assert result.lower_bound <= result.value == value


@pytest.mark.parametrize(("name", "value"), [("ta01", 1231), ("ta001", 1278)])
def test_taillards_optima_are_reached_and_proven_without_any_file(name, value):
    result = sl.solve(sl.load(name), time_limit=300)
    assert (result.value, result.status) == (value, "optimal")


def test_a_target_ends_the_run():
    target = sl.solve(SHOP, "mwkr").value - 1
    result = sl.solve(SHOP, "tabu", time_limit=None, target=target)
    assert result.stopped_by == "target"
    assert result.value <= target


def test_a_callback_sees_progress_and_can_end_the_run():
    seen = []
    result = sl.solve(SHOP, "tabu", None, callback=lambda now: seen.append(now) or len(seen) > 1)
    assert result.stopped_by == "callback"
    assert tuple(seen) == result.trace


def test_an_error_in_a_callback_is_the_callers():
    with pytest.raises(ZeroDivisionError):
        sl.solve(SHOP, "tabu", None, callback=lambda now: 1 / 0)


def test_a_warm_start_may_be_idle_or_made_for_another_objective():
    idle = sl.Schedule.from_starts(MACHINE.with_objective("makespan"), [[9.5], [1]])
    assert sl.solve(MACHINE, "edd", warm_start=idle).schedule.starts == ((2,), (0,))


def test_an_invalid_warm_start_is_refused_with_its_violation():
    with pytest.raises(sl.InvalidScheduleError, match=r"warm start is invalid.*overlap"):
        sl.solve(MACHINE, warm_start=sl.Schedule.from_starts(MACHINE, [[0], [1]]))
    with pytest.raises(sl.InvalidScheduleError, match="whose jobs differ"):
        sl.solve(SHOP, warm_start=sl.Schedule.from_order(MACHINE, [0, 1]))


@pytest.mark.parametrize(
    "fault",
    [
        pytest.param(lambda run: run.offer(np.array([0, 1]), 1), id="overlap"),
        pytest.param(lambda run: run.offer(np.array([3, 1]), 4), id="not left-shifted"),
        pytest.param(lambda run: run.offer(np.array([2, 0]), 2), id="wrong value"),
        pytest.param(lambda run: run.raise_bound(1000), id="bound above a schedule"),
    ],
)
def test_a_faulty_method_is_exposed(fault):
    @dataclass(frozen=True, kw_only=True)
    class Faulty(sl.methods.Edd):
        def search(self, run):
            fault(run)

    with pytest.raises(sl.DisagreementError):
        sl.solve(MACHINE, Faulty())


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"method": "tabbu"}, "Did you mean tabu"),
        ({"method": "neh"}, "neh does not support job shop makespan.*These do: auto"),
        ({"method": sl.methods.Spt}, "expected a name"),
        ({"seed": -1}, "seed is -1"),
        ({"workers": 0}, "workers is 0"),
        ({"time_limit": "10"}, "time_limit is '10'"),
        ({"callback": 3}, "expected a function"),
        ({"warm_start": [0, 1]}, "expected a Schedule, got list"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(sl.InputError, match=message):
        sl.solve(SHOP, **arguments)


def test_parameters_are_frozen_validated_and_reported():
    method = sl.methods.Atc.from_settings({"look-ahead": "3"})
    assert sl.solve(MACHINE, method).parameters == {"look_ahead": 3.0}
    with pytest.raises(FrozenInstanceError):
        method.look_ahead = 1
    with pytest.raises(sl.InputError, match=r"look_ahead is 0; expected a number from 0\.001"):
        sl.methods.Atc(look_ahead=0)
    with pytest.raises(sl.InputError, match="Did you mean look_ahead"):
        sl.methods.Atc.from_settings({"lookahead": 1})


@pytest.mark.parametrize("row", TABLE, ids=lambda row: row.name)
def test_each_method_has_its_parameter_class(row):
    assert sl.methods.find(getattr(sl.methods, row.class_name)()) is row


@pytest.mark.parametrize("answer", [True, np.True_])
def test_a_comparison_of_numpy_numbers_ends_the_run_too(answer):
    instance = sample_shop("job_shop", "tardiness", jobs=60)
    result = sl.solve(instance, time_limit=60, callback=lambda progress: answer)
    assert result.stopped_by == "callback"


def test_a_parameter_without_effect_is_pointed_out(caplog):
    for objective, warnings in (("makespan", 0), ("tardiness", 1)):
        method = sl.methods.Memetic(tenure=9, population=3)
        sl.solve(sample_shop("job_shop", objective), method, max_iterations=50)
        assert caplog.text.count("The parameter") == warnings
    assert "tenure has no effect for tardiness" in caplog.text


@pytest.mark.parametrize(
    "call",
    [
        sl.solve,
        sl.baselines.CpSatModel,
        sl.instances.data_measures,
        sl.landscape.random_schedules,
        lambda given: sl.Schedule.from_starts(given, [[0]]),
        lambda given: sl.Schedule.from_sequences(given, [[0]]),
        lambda given: sl.Schedule.from_order(given, [0]),
        lambda given: sl.instances.save(given, "unwritten.json"),
        lambda given: sl.instances.read_schedule("unread.json", given),
    ],
)
def test_a_name_in_place_of_its_instance_gets_a_hint(call):
    with pytest.raises(sl.InputError, match=r"expected an Instance, got str; see shoplab\.load"):
        call("ta01")
