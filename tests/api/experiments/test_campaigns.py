import json
import os
import time
from dataclasses import dataclass, replace
from functools import partial

import pandas as pd
import pytest

import shoplab as sl
from shoplab.experiments import bench
from shoplab.experiments.workers.local import runs_at_once
from shoplab.models.running.threads import available_cores
from tests.api.experiments.entrants import flow_shops, in_order, sampled, troubled
from tests.support.commands import shoplab


def test_runs_equal_direct_solves_and_are_stored_whole(tmp_path):
    methods = {"short": sl.methods.Tabu(), "rule": "mwkr"}
    settings = {"seeds": [0, 5], "time_limit": None, "max_iterations": 500, "workers": 1}
    statuses = []
    campaign = bench("ta0[12]", methods, **settings, out=tmp_path, callback=statuses.append)

    assert len(campaign.results) == 8
    for (name, label, seed), result in campaign.results.items():
        direct = sl.solve(sl.load(name), methods[label], None, seed, 1, max_iterations=500)
        assert result.schedule == direct.schedule
        assert (result.value, result.evaluations) == (direct.value, direct.evaluations)
        assert result.trace[-1].value == result.value
    assert [status.done for status in statuses] == list(range(9))
    assert statuses[1].seconds_left > statuses[-1].seconds_left == 0

    table = pd.read_csv(tmp_path / "results.csv")
    assert table["value"].tolist() == [result.value for result in campaign.results.values()]
    assert table["best_known"].tolist() == [1231, 1231, 1244, 1244] * 2
    stored = json.loads((tmp_path / table["file"][4]).read_text())
    assert stored["settings"]["seed"] == 5
    assert stored["settings"]["parameters"] == campaign.results["ta01", "short", 5].parameters
    assert stored["outcome"]["versions"]["shoplab"] == sl.__version__
    assert stored["outcome"]["hardware"]["cores"] == available_cores()
    assert bench("ta0[12]", methods, **settings, out=tmp_path).results == campaign.results


def test_each_kind_of_failure_costs_one_run():
    campaign = bench(flow_shops(1), troubled, seeds=8, workers=1, timeout=300)
    reasons = {seed: reason for (*_, seed), reason in campaign.failures.items()}
    expected = [
        "ValueError: no idea",
        "status 7",
        "signal 9",
        "is invalid",
        "returned list",
        "Exit",
    ]
    assert list(reasons) == [1, 2, 3, 4, 5, 6]
    assert all(words in reason for words, reason in zip(expected, reasons.values(), strict=True))
    assert [seed for *_, seed in campaign.results] == [0, 7]
    assert campaign.summary().loc["troubled", ["runs", "failed"]].tolist() == [8, 6]


def test_a_run_that_hangs_is_stopped():
    def hangs(instance, seed):
        time.sleep(0 if seed else 1000)
        return in_order(instance)

    campaign = bench(flow_shops(1), hangs, seeds=2, workers=1, timeout=3)
    assert list(campaign.failures.values()) == ["it hung: stopped after 3 s"]
    assert [seed for *_, seed in campaign.results] == [1]


def test_functions_get_what_they_name_and_are_not_believed():
    def boastful(instance, seed, time_limit, workers, max_iterations=77):
        result = sl.solve(instance, "spt")
        given = [seed, time_limit, workers, max_iterations, os.environ["NUMBA_NUM_THREADS"]]
        return replace(result, lower_bound=result.value, status="optimal", details={"given": given})

    def late(instance):
        starts = [[start + 0.25 for start in job] for job in in_order(instance).starts]
        return sl.Schedule.from_starts(instance, starts)

    methods = {"boastful": boastful, "late": late, "one": sampled, "two": partial(sampled, tries=1)}
    (instance,) = flow_shops(1)
    results = bench({"shop": instance}, methods, seeds=[3, 4], time_limit=7, workers=1).results
    assert results["shop", "boastful", 3].details["given"] == [3, 7, 1, 77, "1"]
    assert results["shop", "boastful", 3].status == "feasible"
    assert results["shop", "late", 3].schedule == late(instance)
    assert results["shop", "one", 3].schedule == results["shop", "two", 3].schedule
    assert results["shop", "one", 3].schedule != results["shop", "one", 4].schedule


def test_a_run_in_which_a_kernel_was_compiled_is_made_again():
    @dataclass(frozen=True, kw_only=True)
    class LateCompiler(sl.methods.Spt):
        def search(self, run):
            from shoplab.models.running.clock import clock  # the worker's own

            calls.append(run.budget.time_limit)
            if calls.count(60) == 1:
                with clock.compiling():
                    time.sleep(0.01)
            run.details["calls"] = calls
            super().search(run)

    calls = []
    (result,) = bench("ta01", LateCompiler(), seeds=1, time_limit=60).results.values()
    assert result.details["calls"][1:] == [60, 60]


def test_a_method_runs_only_on_what_it_supports(caplog):
    instances = {"due": flow_shops(1)[0], "undated": "ta001"}
    campaign = bench(instances, ["edd", "spt"], seeds=1, workers=1)
    assert list(campaign.results) == [("due", "edd", 0), ("due", "spt", 0), ("undated", "spt", 0)]
    assert "edd does not support 1 of the instances" in caplog.text
    assert "undated" in campaign.to_markdown()


def test_two_files_of_one_name_are_not_taken_for_each_other(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    files = [tmp_path / age / "namesake_plan.py" for age in ("old", "new")]
    for file in files:
        file.parent.mkdir()
        file.write_text("def plan(instance): ...")
    with pytest.raises(sl.InputError, match="is taken by"):
        bench("ta01", [f"{file}:plan" for file in files])


def test_cores_are_not_oversubscribed():
    cores = available_cores()
    assert runs_at_once(1, cores + 5) == runs_at_once(1) == cores
    assert runs_at_once(cores, 2) == 1


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"instances": []}, "no instances"),
        ({"instances": [3]}, "got int"),
        ({"instances": "ta9*"}, "no such file, benchmark or set"),
        ({"methods": []}, "no methods"),
        ({"methods": "tabuu"}, "Did you mean tabu"),
        ({"methods": "dynasearch"}, "does not support"),
        ({"methods": "tabu:nonsense=1"}, "no parameter 'nonsense'"),
        ({"methods": "tabu:a=1,b"}, "expected KEY=VALUE"),
        ({"methods": "no_such_module:plan"}, "cannot be imported"),
        ({"methods": "math:pi"}, "not a function"),
        ({"methods": ["spt", "spt"]}, "two methods are called 'spt'"),
        ({"seeds": 0}, "seeds is 0"),
        ({"seeds": 10**30}, "at most"),
        ({"seeds": [-1]}, "a seed is -1"),
        ({"time_limit": -1}, "time_limit"),
        ({"target": "best"}, "target is 'best'"),
        ({"target": {"ta02": 1}}, "no such instance"),
        ({"workers": 0}, "workers is 0"),
        ({"threads": 10_000}, "has only"),
        ({"timeout": 0}, "timeout is 0"),
        ({"scheduler": ""}, "expected an address"),
    ],
)
def test_bad_settings_are_refused_before_anything_is_written(settings, words, tmp_path):
    with pytest.raises(sl.InputError, match=words):
        bench(**{"instances": "ta01", "methods": "spt"} | settings, out=tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_the_command_reads_every_instance_with_its_flags(tmp_path):
    (tmp_path / "orders.csv").write_text("job,Oven time,due\na,3,1\nb,2,1\n")
    flags = ["--column", "duration=Oven time", "--objective", "makespan", "--out", tmp_path / "out"]
    done = shoplab("bench", tmp_path / "*.csv", "--method", "spt", "--seeds", 1, *flags)
    assert done.returncode == 0
    assert pd.read_csv(tmp_path / "out" / "results.csv")["value"].tolist() == [5]
