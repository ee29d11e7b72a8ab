import json
import shutil
import signal
import subprocess
from functools import partial
from pathlib import Path

import pandas as pd
import pytest

import shoplab as sl
from shoplab.experiments import bench
from shoplab.experiments.runs.algorithm import algorithms
from shoplab.experiments.runs.planning import budgets, plan
from shoplab.experiments.storage.store import Store
from tests.api.experiments.entrants import flow_shops, logged_runs, sampled, troubled, wait_until
from tests.support.commands import command_line, shoplab
from tests.support.folders import ROOT
from tests.support.processes import has_ended


@pytest.mark.parametrize("blow", [signal.SIGKILL, signal.SIGINT])
def test_the_same_command_resumes(blow, tmp_path):
    log, gate, out = tmp_path / "log", tmp_path / "gate", tmp_path / "out"
    method = f"tests.api.experiments.entrants:logged:log={log},gate={gate},gated_seed=3"
    words = ["bench", "ta001", "--method", method, "--seeds", 6, "--workers", 1, "--out", out]
    words += ["--time-limit", 600]
    with subprocess.Popen(command_line(*words), cwd=ROOT, stderr=subprocess.PIPE) as process:
        try:
            wait_until(
                lambda: len(logged_runs(log)) == 4 and len(list(out.glob("runs/*.json"))) == 3
            )
        finally:
            process.send_signal(blow)
        _, complaints = process.communicate()
    wait_until(lambda: has_ended(logged_runs(log)[-1][1]))
    if blow == signal.SIGINT:
        assert process.returncode == 130
        assert b"the same command resumes" in complaints
        assert pd.read_csv(out / "results.csv")["seed"].tolist() == [0, 1, 2]

    gate.touch()
    assert "already in the folder: 3" in shoplab(*words).stdout
    assert [seed for seed, _ in logged_runs(log)] == [0, 1, 2, 3, 3, 4, 5]
    assert pd.read_csv(out / "results.csv")["seed"].tolist() == [0, 1, 2, 3, 4, 5]


def test_changed_settings_do_not_mix_with_old_runs(tmp_path):
    run = partial(bench, flow_shops(1), "edd", out=tmp_path, workers=1)
    assert run(seeds=3, time_limit=5).reused == 0
    assert run(seeds=2, time_limit=6).reused == 0
    assert len(pd.read_csv(tmp_path / "results.csv")) == 2
    assert run(seeds=3, time_limit=5.0).reused == 3


def test_every_setting_is_part_of_a_runs_identity():
    def key(instance=0, method="cpsat", seed=0, limits=(10, None, None), threads=1):
        instances = {"shop": flow_shops(2)[instance]}
        (trial,) = plan(instances, algorithms(method), [seed], budgets(instances, *limits), threads)
        return trial.key

    def closure(tries):
        return lambda instance: sampled(instance, tries)

    methods = [
        "edd",
        "cpsat:warm=false",
        sampled,
        partial(sampled, tries=2),
        closure(1),
        closure(2),
    ]
    keys = [key(), key(instance=1), key(seed=1), key(threads=2)]
    keys += [key(method=method) for method in methods]
    keys += [key(limits=limits) for limits in [(9, None, None), (10, 5, None), (10, None, 5)]]
    assert len(set(keys)) == len(keys)
    assert key(method=closure(1)) == key(method=closure(1))
    assert key(method={"relabelled": sl.methods.CpSat()}) == key()


def test_an_edit_to_a_users_helper_module_makes_new_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    Path("edited_plan.py").write_text(
        "import shoplab, edited_order\n"
        "def plan(shop): return shoplab.Schedule.from_order(shop, edited_order.JOBS)\n"
    )
    (instance,) = flow_shops(1, jobs=3)
    for order in ([0, 1, 2], [2, 1, 0]):
        Path("edited_order.py").write_text(f"JOBS = {order}")
        (result,) = bench(instance, "edited_plan:plan", seeds=1, out="out").results.values()
        assert result.schedule == sl.Schedule.from_order(instance, order)


def test_damaged_runs_are_made_again_and_failures_on_request(tmp_path):
    run = partial(bench, flow_shops(1), troubled, seeds=[0, 1, 7], out=tmp_path, workers=1)
    file = tmp_path / run().to_frame()["file"][0]
    file.write_bytes(file.read_bytes()[:100])
    assert run().reused == 2
    assert run().reused == 3
    assert run(retry_failed=True).reused == 2


def test_other_peoples_files_are_left_alone(tmp_path):
    (tmp_path / "results.csv").write_text("mine")
    with pytest.raises(sl.InputError, match="not from a campaign"):
        bench("ta01", "spt", out=tmp_path)
    with pytest.raises(sl.InputError, match="cannot be written"):
        bench("ta01", "spt", out=tmp_path / "results.csv")
    assert (tmp_path / "results.csv").read_text() == "mine"


def test_format_1_is_read_and_a_later_one_refused(tmp_path):
    folder = shutil.copytree(ROOT / "tests" / "fixtures" / "campaign-1", tmp_path / "campaign")
    ((label, settings, outcome),) = Store(folder).finished_runs()
    assert (label, settings["seed"], outcome.value, outcome.start_ticks) == ("edd", 0, 6, [0, 3])

    (file,) = folder.glob("runs/*.json")
    file.write_text(json.dumps({"format": 2}))
    with pytest.raises(sl.InputError, match="has format 2"):
        list(Store(folder).finished_runs())
