"""What goes differently on Windows, by simulation."""

import errno
import json
import os
import signal
import subprocess
from dataclasses import dataclass
from pathlib import Path
from types import SimpleNamespace

import pandas as pd
import pytest

import shoplab as sl
from shoplab.experiments import bench
from shoplab.verification import processes
from tests.support.commands import shoplab
from tests.support.processes import has_ended


def test_a_table_that_is_open_in_excel_does_not_end_a_campaign(tmp_path, monkeypatch, caplog):
    words = ["bench", "ta001", "--method", "spt", "--workers", 1, "--seeds", 2, "--out", tmp_path]
    bench("ta001", "spt", seeds=1, out=tmp_path)

    def unless_open(function):
        def call(*paths, **keywords):
            if tmp_path / "results.csv" in paths:
                raise PermissionError(errno.EACCES, "Access is denied")
            return function(*paths, **keywords)

        return call

    with monkeypatch.context() as excel:
        excel.setattr(Path, "replace", unless_open(Path.replace))
        excel.setattr(Path, "unlink", unless_open(Path.unlink))
        done = shoplab(*words)
    assert (done.returncode, "Wrote results.latest.csv, report.md" in done.stdout) == (0, True)
    assert caplog.text.count("results.csv is open in another program") == 1
    assert len(pd.read_csv(tmp_path / "results.latest.csv")) == 2

    assert bench("ta001", "spt", seeds=2, out=tmp_path).reused == 2
    assert [(file.name, len(pd.read_csv(file))) for file in tmp_path.glob("*.csv")] == [
        ("results.csv", 2)
    ]


def test_a_shortened_run_never_counts_as_finished(tmp_path):
    @dataclass(frozen=True, kw_only=True)
    class Interrupted(sl.methods.Spt):
        def search(self, run):
            os.kill(os.getpid(), signal.SIGINT)  # Ctrl-C reaches every process of a console
            while run.proceed():
                pass

    def run():
        return bench("ta001", Interrupted(), seeds=1, time_limit=0.3, out=tmp_path)

    assert run().to_frame()["stopped_by"].tolist() == ["time_limit"]

    (file,) = tmp_path.glob("runs/*")
    stored = json.loads(file.read_text())
    stored["outcome"]["stopped_by"] = "interrupted"  # as an earlier release stored it
    file.write_text(json.dumps(stored))
    assert run().reused == 0


@pytest.fixture
def windows(monkeypatch):
    monkeypatch.setattr(processes, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.delattr(os, "killpg")


def test_a_worker_gets_a_process_group_and_ends_with_its_children(windows):
    assert processes.own_group() == {"creationflags": 0x200}
    with subprocess.Popen(
        ["sh", "-c", "sleep 600 & echo $!; wait"], stdout=subprocess.PIPE
    ) as parent:
        child = int(parent.stdout.readline())
        started = processes.descendants(parent.pid)
        processes.kill_group(parent)
        assert processes.kill_all(started)
    assert not processes.kill_all(started, grace=120)
    assert has_ended(child)


def test_a_crash_is_shown_by_its_code():
    assert processes.cause_of_death(3221225477) == "crashed with code 0xC0000005"
