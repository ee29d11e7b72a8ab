"""A real Dask scheduler and its workers, each a process of its own, on loopback."""

import json
import os
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import psutil
import pytest

import shoplab as sl
from shoplab.experiments import bench
from shoplab.experiments.workers.cluster_worker import perform
from shoplab.experiments.workers.remote_calls import Call, task
from tests.api.experiments.entrants import flow_shops, logged, logged_runs, troubled, wait_until
from tests.support.commands import shoplab

pytest.importorskip("distributed")
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


class Cluster:
    def __init__(self, folder):
        self._folder, self.processes = folder, []
        file = folder / "scheduler.json"
        self.scheduler = self._start("scheduler", "--port", "0", "--scheduler-file", file)
        self._file = file

    @property
    def address(self):
        wait_until(lambda: self._file.exists() and self._file.read_text().endswith("}"))
        return json.loads(self._file.read_text())["address"]

    def add_worker(self, **variables):
        return self._start("worker", self.address, "--no-nanny", "--nthreads", "1", **variables)

    def _start(self, *words, **variables):
        # In a folder of its own, from which the tests' heuristics cannot be imported.
        command = [Path(sys.executable).with_name("dask"), *words, *LOOPBACK]
        environment = os.environ | {"DASK_TEMPORARY_DIRECTORY": str(self._folder)} | variables
        self.processes.append(subprocess.Popen(command, cwd=self._folder, env=environment))
        return self.processes[-1]


@pytest.fixture
def cluster(tmp_path):
    started = Cluster(tmp_path)
    yield started
    for process in started.processes:
        process.kill()
        process.wait()


def test_a_killed_worker_loses_and_doubles_nothing(cluster, tmp_path):
    workers = {worker.pid: worker for worker in (cluster.add_worker(), cluster.add_worker())}
    log, gate, out = tmp_path / "log", tmp_path / "gate", tmp_path / "out"
    methods = {"tabu": "tabu", "mine": partial(logged, log=str(log), gate=str(gate), gated_seed=2)}
    run = partial(bench, "ta01", methods, seeds=6, time_limit=None, max_iterations=2000)

    with ThreadPoolExecutor() as background:
        running = background.submit(run, scheduler=cluster.address, out=out)
        try:
            wait_until(lambda: 2 in dict(logged_runs(log)) or running.done())
            workers[psutil.Process(dict(logged_runs(log))[2]).ppid()].kill()
            wait_until(lambda: [seed for seed, _ in logged_runs(log)].count(2) == 2)
        finally:
            gate.touch()
        remote = running.result()

    assert len(remote.to_frame()) == len(list(out.glob("runs/*"))) == 12
    schedules = [
        {key: result.schedule for key, result in campaign.results.items()}
        for campaign in (remote, run(workers=1))
    ]
    assert schedules[0] == schedules[1]

    crashing = bench(flow_shops(1), troubled, seeds=[3, 7], scheduler=cluster.address)
    assert [seed for *_, seed in crashing.failures] == [3]
    assert [seed for *_, seed in crashing.results] == [7]


def test_a_lost_scheduler_is_an_error_that_keeps_the_finished_runs(cluster, tmp_path):
    cluster.add_worker()
    log, gate, out = tmp_path / "log", tmp_path / "gate", tmp_path / "out"
    method = partial(logged, log=str(log), gate=str(gate), gated_seed=1)
    run = partial(bench, "ta001", method, seeds=2, time_limit=None, out=out)

    def kill_after_one_run(status):
        if status.done:
            cluster.scheduler.kill()

    with pytest.raises(sl.ShoplabError, match="the cluster was lost"):
        run(scheduler=cluster.address, callback=kill_after_one_run)
    gate.touch()
    assert run().reused == 1


def test_a_worker_without_this_shoplab_is_named_and_stays_up(cluster, tmp_path):
    package = tmp_path / "elsewhere" / "shoplab"
    package.mkdir(parents=True)
    (package / "__init__.py").write_text("raise ModuleNotFoundError('No module named shoplab')")
    run = partial(bench, "ta001", "spt", seeds=1, scheduler=cluster.address)
    workers = []

    def join_late(status):
        workers.append(cluster.add_worker(PYTHONPATH=str(package.parent)))

    lacking = r"worker tcp://127\.0\.0\.1:\d+ cannot import shoplab \(ModuleNotFoundError"
    with pytest.raises(sl.InputError, match=lacking):
        run(callback=join_late)

    (package / "__init__.py").write_text("__version__ = '0.0.1'")
    with pytest.raises(sl.InputError, match=r"has shoplab 0\.0\.1\. Every worker needs"):
        run(out=tmp_path / "out")
    assert not (tmp_path / "out").exists()
    assert [worker.poll() for worker in workers] == [None]


def test_each_task_checks_its_workers_version():
    function, pickled = task(Call(perform, b"a trial of other classes", "campaign", "9.9", None))
    with pytest.raises(sl.InputError, match=r"expected 9\.9"):
        function(pickled)


@pytest.mark.parametrize("listening", [False, True])
def test_an_unreachable_scheduler_is_a_clear_error(listening, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) if listening else socket.socket() as ours:
        if not listening:
            ours.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        done = shoplab("bench", "ta01", "--scheduler", address, "--out", tmp_path / "out")
    assert done.returncode == 2
    assert f"no Dask scheduler answers at {address}" in done.stderr
    assert not (tmp_path / "out").exists()
