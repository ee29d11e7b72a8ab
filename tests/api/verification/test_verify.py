import json
import math
import shutil
import sys
from dataclasses import replace

import pytest

import shoplab as sl
from shoplab import assert_within_gap
from shoplab.verification import optima
from tests.support.brute_force import optimum
from tests.support.folders import FIXTURES

OVEN = sl.Instance.single_machine([3, 2], due=[2, 4], weights=[1, 5])  # 6 in order; at best 3


def in_order(instance):
    return sl.Schedule.from_order(instance, range(instance.n_jobs))


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setattr(optima, "cache_folder", lambda purpose: tmp_path)
    return tmp_path


@pytest.fixture
def proofs(monkeypatch):
    """The time limit of each proof that is attempted."""
    limits = []

    def counted(instance, method, time_limit):
        limits.append(time_limit)
        return sl.solve(instance, method, time_limit)

    monkeypatch.setattr(optima, "solve", counted)
    return limits


def test_gaps_are_to_the_optima_of_brute_force():
    instances = [
        sl.instances.generate(shop, 4, machines, objective=objective, release=True, tau=0.8)
        for shop, machines in (("job-shop", 3), ("flow-shop", 3), ("single-machine", 1))
        for objective in ("makespan", "tardiness")
    ]
    table = sl.verify(in_order, instances, time_limit=None)
    assert table["proven"].all()
    assert table["optimum"].tolist() == [optimum(instance) for instance in instances]
    assert table["value"].tolist() == [sl.check(in_order(item)).value for item in instances]
    assert table["gap"].tolist() == pytest.approx((table["value"] / table["optimum"] - 1).tolist())


def test_a_failure_is_a_row_and_the_others_still_run():
    other = sl.Instance.single_machine([1, 1])
    answers = {
        "ZeroDivisionError": lambda: 1 / 0,
        "SystemExit": lambda: sys.exit(3),
        "the schedule is invalid": lambda: sl.Schedule.from_starts(OVEN, [0, 0]),
        "whose jobs differ": lambda: in_order(other),
        "returned NoneType": lambda: None,
        "cannot be checked": lambda: sl.Schedule(OVEN, ("a", "b")),
        "": lambda: replace(sl.solve(OVEN, "edd"), value=0),
    }
    instances = [replace(OVEN, name=f"case {words}") for words in answers]
    table = sl.verify(lambda instance: answers[instance.name[5:]](), instances)
    assert all(words in reason for words, reason in zip(answers, table["reason"], strict=True))
    assert table["valid"].tolist() == table["gap"].notna().tolist() == [False] * 6 + [True]
    assert table.iloc[-1][["value", "optimum", "gap"]].tolist() == [6, 3, 1]


def test_a_schedule_is_judged_by_the_instance_that_was_given():
    lenient = OVEN.with_due_dates([99, 99])
    assert sl.verify(lambda instance: in_order(lenient), OVEN)["value"].tolist() == [6]


def test_an_optimum_of_0():
    instances = [sl.Instance.single_machine([1, 1], due=due) for due in ([1, 2], [2, 1])]
    assert sl.verify(in_order, instances)["gap"].tolist() == [0, math.inf]


def test_optima_are_kept_by_content(proofs):
    namesake = replace(OVEN.with_due_dates([0, 0]), name="oven")
    instances = [replace(OVEN, name="oven"), replace(OVEN, name="renamed"), namesake]
    table = sl.verify(in_order, instances)
    assert table["instance"].tolist() == ["oven", "renamed", "oven (2)"]
    assert table["optimum"].tolist() == [3, 3, 15]
    assert len(proofs) == 2


def test_a_bound_is_kept_until_more_time_is_offered(proofs):
    for limit in (0, 0, 0.001, 0):
        (row,) = sl.verify(in_order, "ta41", time_limit=limit).itertuples()
    assert proofs == [0, 0.001]
    assert not row.proven
    assert math.isnan(row.optimum)
    assert row.gap == pytest.approx(row.value / row.lower_bound - 1)


@pytest.mark.parametrize(
    ("change", "attempts"),
    [
        ({}, 0),
        ({"format": 2}, 1),
        ({"shoplab": "0.0.0"}, 1),
        ({"lower_bound": "3"}, 1),
        ({"lower_bound": 7, "value": 7}, 1),  # which the heuristic's schedule refutes
    ],
)
def test_only_a_sound_file_of_this_version_is_used(change, attempts, cache, proofs):
    fixture = FIXTURES / "optimum-1.json"
    document = json.loads(fixture.read_text()) | {"shoplab": sl.__version__} | change
    (cache / f"{OVEN.fingerprint}.json").write_text(json.dumps(document))
    assert sl.verify(in_order, OVEN)["optimum"].tolist() == [3]
    assert len(proofs) == attempts


def test_it_works_without_a_cache(cache):
    shutil.rmtree(cache)
    assert sl.verify(in_order, OVEN)["optimum"].tolist() == [3]


def test_ctrl_c_ends_it_and_is_not_kept(cache, monkeypatch):
    interrupted = replace(sl.solve(OVEN, "edd"), stopped_by="interrupted")
    monkeypatch.setattr(optima, "solve", lambda *arguments: interrupted)
    with pytest.raises(KeyboardInterrupt):
        sl.verify(in_order, OVEN)
    assert not list(cache.iterdir())


def test_the_assertion():
    assert assert_within_gap(in_order, {"oven": OVEN}, gap=1)["gap"].tolist() == [1]
    with pytest.raises(AssertionError, match=r"oven: 6 is 100\.00% above the optimum 3"):
        assert_within_gap(in_order, {"oven": OVEN}, gap=0.99)
    with pytest.raises(AssertionError, match="the schedule is invalid"):
        assert_within_gap(lambda shop: sl.Schedule.from_starts(shop, [0, 0]), OVEN, gap=math.inf)


@pytest.mark.parametrize(
    ("heuristic", "instances", "gap"),
    [("edd", OVEN, 0), (in_order, [], 0), (in_order, [[3, 2]], 0), (in_order, OVEN, math.nan)],
)
def test_bad_arguments(heuristic, instances, gap):
    with pytest.raises(sl.InputError):
        assert_within_gap(heuristic, instances, gap)
