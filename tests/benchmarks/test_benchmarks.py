"""The benchmark command: its peers, its verdicts and its records. Nothing here is timed."""

import math
from importlib import import_module
from pathlib import Path

import pandas as pd
import pytest

import shoplab as sl
from benchmarks import records
from benchmarks.__main__ import main
from benchmarks.claims import at_most, enough
from shoplab.experiments.reporting import references
from tests.support.brute_force import optimum


@pytest.mark.parametrize("objective", ["makespan", "tardiness"])
@pytest.mark.parametrize("shop", ["job-shop", "flow-shop", "single-machine"])
@pytest.mark.parametrize(
    ("peer", "needs"), [("plain_cpsat", "ortools"), ("py_job_shop", "pyjobshop")]
)
def test_a_peer_solves_the_same_problem(peer, needs, shop, objective):
    pytest.importorskip(needs)
    machines = 1 if shop == "single-machine" else 3
    instance = sl.instances.generate(shop, 4, machines, objective=objective, release=True, tau=0.7)
    solver = getattr(import_module(f"benchmarks.peers.{peer}"), peer)
    result = solver(instance, time_limit=300, seed=0, workers=1)
    assert sl.check(result.schedule).value == result.lower_bound == optimum(instance)


def test_a_verdict_needs_a_figure_and_a_fair_time_limit():
    met, missed = at_most("gap", 0.01, 0.02), at_most("gap", 0.03, 0.02)
    assert [met.timed(limit, 10).met for limit in (1, 10, 60)] == [True, True, None]
    assert [missed.timed(limit, 10).met for limit in (1, 10, 60)] == [None, False, False]
    assert at_most("gap", math.nan, 0.02).met is False
    samples = ([True] * 7 + [False], [True] * 6 + [False], [])
    assert [enough("", pd.Series(part), 35, 40).met for part in samples] == [True, False, False]


def test_a_suite_resumes_and_keeps_what_beats_a_published_value(tmp_path, capsys, monkeypatch):
    key = ("ta01", sl.load("ta01").fingerprint)
    monkeypatch.setitem(references._looked_up, key, references.Published(best=9999))
    words = ["landmarks", "--every", "8", "--time-limit", "0.1", "--threads", "1"]
    words += ["--out", str(tmp_path / "out"), "--records", str(tmp_path / "records")]
    assert main(words) == 0
    printed = capsys.readouterr().out
    (record,) = records.stored(tmp_path / "records")
    assert f"| ta01 in 10 s | at most 1231 | {record.value} after" in printed
    assert sl.check(record.schedule(sl.load(record.name))).value == record.value
    assert main(words) == 0
    assert capsys.readouterr().out == printed


def test_the_stored_records_are_what_they_claim(shared_data):
    stored = list(records.stored(Path(records.__file__).with_name("records")))
    assert stored
    engines = pd.read_csv(shared_data / "catalogue" / "engines_600s.csv", index_col="name")
    for record in stored:
        known = sl.instances.published(record.name)
        instance = sl.load(record.name if known else shared_data / "large" / f"{record.name}.txt")
        best = known.best_known if known else engines.loc[record.name, "best_known"]
        assert sl.check(record.schedule(instance)).value == record.value < best
