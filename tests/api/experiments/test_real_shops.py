"""Campaigns and `verify` under every rule and objective."""

import json
import random
from dataclasses import replace
from functools import partial

import pytest

import shoplab as sl
from shoplab.experiments import bench
from shoplab.experiments.reporting import references
from shoplab.experiments.reporting.references import published_values
from shoplab.experiments.runs.algorithm import algorithms
from shoplab.experiments.runs.planning import budgets, plan
from shoplab.experiments.storage.store import Store
from shoplab.verification import optima
from tests.support.commands import shoplab
from tests.support.folders import FIXTURES
from tests.support.real_shops import OBJECTIVES, RULES, real_shop

SHOPS = {name: real_shop(seed, "job_shop", RULES, name) for seed, name in enumerate(OBJECTIVES)}
# No order is late. The flow time is 8 with the short job first, and 13 with it last.
UNHURRIED = sl.Instance.single_machine([6, 1, 0], due=[99] * 3, then="flow-time")


def drawn(instance, seed):
    (shop,) = (shop for shop in SHOPS.values() if shop.instance == instance)
    return shop.schedule(shop.random_plan(random.Random(seed))[0])


def values_drawn(shop, seed):
    return shop.values(shop.random_plan(random.Random(seed))[1])


def in_this_order(instance, order):
    return sl.Schedule.from_order(instance, order)


SHORT_FIRST, LONG_FIRST = (partial(in_this_order, order=jobs) for jobs in ([2, 1, 0], [2, 0, 1]))


def test_stored_runs_keep_the_machines_and_the_second_objective(tmp_path):
    instances = {name: shop.instance for name, shop in SHOPS.items()}
    run = partial(bench, instances, drawn, seeds=2, workers=1, out=tmp_path)
    fresh, stored = run(), run()
    assert (stored.reused, stored.results) == (10, fresh.results)
    for (name, _, seed), result in stored.results.items():
        assert result.schedule == drawn(instances[name], seed)
        assert (result.value, result.then_value) == values_drawn(SHOPS[name], seed)
        assert result.lower_bound <= SHOPS[name].optimum[0]
        assert result.then_lower_bound <= SHOPS[name].optimum[1]
    assert any(result.schedule.machine_positions for result in stored.results.values())
    assert stored.to_frame()["then_value"].tolist() == [
        result.then_value for result in stored.results.values()
    ]


def test_the_second_objective_decides_where_the_first_ties(tmp_path):
    methods = {"short": SHORT_FIRST, "long": LONG_FIRST}
    bench(UNHURRIED, {"mine": SHORT_FIRST}, workers=1, out=tmp_path)
    campaign = bench(UNHURRIED, methods | {"mine": LONG_FIRST}, workers=1)
    assert campaign.paired_tests()["better"].tolist() == ["short", "short", ""]
    assert "0, then 13" in campaign.to_markdown()
    changes = campaign.compare(tmp_path).set_index("method")
    assert changes["worse"].to_dict() == {"short": False, "long": True, "mine": True}
    assert changes.loc["mine", ["mean_change", "mean_then_change"]].tolist() == [0, 5 / 13]


def test_a_method_is_left_out_where_it_would_ignore_a_rule():
    plain = sl.Instance.job_shop([[(0, 1)]])
    instances = {"plain": plain, "lagged": sl.Instance.job_shop([[(0, 1)]], lags=[[2]])}
    trials = plan(instances, algorithms("sga"), 1, budgets(instances, 1, None, None), 1)
    assert [trial.label for trial in trials] == ["plain"]


def test_a_published_value_stands_under_a_second_objective_but_not_under_a_rule():
    ta01 = sl.load("ta01")
    assert published_values(ta01.with_objective("makespan", then="flow-time")).best == 1231
    lagged = sl.Instance.job_shop(ta01.routes, lags=[[1] * 15] * 15, name="ta01")
    assert published_values(lagged).best is None


def test_a_record_under_another_objective_can_be_checked(tmp_path, monkeypatch):
    instance = sl.load("ta001", objective="flow-time")
    beatable = published_values(instance)._replace(best=10**6)
    monkeypatch.setitem(references._looked_up, (instance.name, instance.fingerprint), beatable)
    monkeypatch.chdir(tmp_path)
    campaign = bench(instance, "exec:seq 0 19", seeds=1, out=".")
    ((_, value, *_, command),) = campaign.report.grids[0].rows
    assert value == sl.check(in_this_order(instance, range(20))).value
    assert json.loads(shoplab(*command.split()[1:], "--json").stdout)["value"] == value


def test_the_stored_form_of_a_real_shops_run():
    ((_, _, outcome),) = Store(FIXTURES / "campaign-1-real-shop").finished_runs()
    assert (outcome.machines, outcome.value, outcome.then_value) == ([1, 0], 3, 5)

    (file,) = (FIXTURES / "campaign-1" / "runs").iterdir()
    ((_, _, plain),) = Store(FIXTURES / "campaign-1").finished_runs()
    assert plain.to_document() == json.loads(file.read_text())["outcome"]


class TestVerify:
    @pytest.fixture(autouse=True)
    def cache(self, tmp_path, monkeypatch):
        monkeypatch.setattr(optima, "cache_folder", lambda purpose: tmp_path)

    @pytest.fixture
    def prover(self, monkeypatch):
        """Makes the proof for UNHURRIED claim this optimum under the second objective."""
        result = sl.solve(UNHURRIED.with_objective("tardiness"), "edd")

        def claim(optimum):
            claimed = replace(result, then_value=optimum, then_lower_bound=optimum)
            monkeypatch.setattr(optima, "solve", lambda *arguments: claimed)

        return claim

    @pytest.mark.skipif(
        any(sl.methods.find("exact").refusal(shop.instance) for shop in SHOPS.values()),
        reason="`exact` does not take every rule",
    )
    def test_optima_are_those_of_brute_force(self):
        instances = {name: shop.instance for name, shop in SHOPS.items()}
        table = sl.verify(drawn, instances, time_limit=None)
        assert table.equals(sl.verify(drawn, instances, time_limit=0).assign(time=table["time"]))
        for row, shop in zip(table.itertuples(), SHOPS.values(), strict=True):
            assert (row.value, row.then_value) == values_drawn(shop, 0)
            assert (row.optimum, row.then_optimum) == shop.optimum

    def test_the_assertion_holds_the_second_objective_on_request(self, prover):
        prover(8)
        assert sl.assert_within_gap(LONG_FIRST, UNHURRIED, 0)["then_gap"].tolist() == [5 / 8]
        sl.assert_within_gap(SHORT_FIRST, UNHURRIED, 0, then_gap=0)
        with pytest.raises(AssertionError, match=r"objective, 13 is 62\.50% above the optimum 8"):
            sl.assert_within_gap(LONG_FIRST, UNHURRIED, 0, then_gap=0.6)
        with pytest.raises(sl.InputError, match="no instance has one"):
            sl.assert_within_gap(LONG_FIRST, UNHURRIED.with_objective("makespan"), 0, then_gap=0)

    def test_a_false_bound_on_the_second_objective_is_caught(self, prover):
        prover(13)
        with pytest.raises(sl.DisagreementError, match=r"bound of 13 .* schedule of 8"):
            sl.verify(SHORT_FIRST, UNHURRIED)
