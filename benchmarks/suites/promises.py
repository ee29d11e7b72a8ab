"""How promptly every method ends at its time limit and at Ctrl-C, up to the largest shops."""

import os
import signal
import threading
from typing import NamedTuple

import pandas as pd

import shoplab as sl
from benchmarks.claims import Findings, enough
from benchmarks.settings import Setup
from shoplab.experiments.reporting.grid import NOTHING, Grid, seconds
from shoplab.methods import TABLE
from shoplab.models.running.clock import clock
from shoplab.models.running.threads import await_stragglers

_SHOPS = [
    ("job-shop", 1000, 1000, "makespan"),
    ("job-shop", 10_000, 100, "tardiness"),
    ("flow-shop", 50_000, 20, "tardiness"),
    ("flow-shop", 1000, 1000, "makespan"),
    ("single-machine", 1_000_000, 1, "tardiness"),
    # The largest that the validator takes as a graph, and sizes at which CP-SAT is still run.
    ("job-shop", 200, 100, "makespan"),
    ("flow-shop", 100, 20, "tardiness"),
    ("single-machine", 2000, 1, "tardiness"),
    ("plant", 5000, 20, "flow-time"),
    ("plant", 100, 8, "tardiness"),
]
_SEARCH_SECONDS = 60  # of a run that is to be interrupted


class _Delays(NamedTuple):
    after_limit: float
    after_ctrl_c: float  # NaN if the run had ended by then


def promises(setup: Setup) -> Findings:
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
    limit, rows, tables = setup.limit(2.5), [], []
    for shop, jobs, machines, objective in setup.sample(_SHOPS):
        instance = sl.instances.generate(shop, jobs, machines, objective=objective)
        names = [row.name for row in TABLE if not row.refusal(instance)]
        table = pd.DataFrame([_delays(instance, name, limit, setup) for name in names], names)
        worst = (_worst(table[column]) for column in table)
        rows.append([f"{shop} {jobs:,} x {machines:,}, {objective}", len(names), *worst])
        tables.append(table)
    runs = pd.concat(tables)
    claims = [
        enough("Within the limit, plus 5% and 1 s", runs["after_limit"] <= 0.05 * limit + 1),
        enough("Within 1 s of Ctrl-C", runs["after_ctrl_c"].dropna() <= 1),
    ]
    header = ["instance", "methods", "latest end after the limit", "after Ctrl-C"]
    return Findings([Grid(f"A limit, or Ctrl-C, at {limit:g} s", header, rows)], claims)


def _delays(instance: sl.Instance, method: str, limit: float, setup: Setup) -> _Delays:
    began = clock.now()
    sl.solve(instance, method, limit, workers=setup.threads)
    taken = clock.now() - began
    await_stragglers()
    pressed: list[float] = []

    def press() -> None:
        pressed.append(clock.now())
        os.kill(os.getpid(), signal.SIGINT)

    timer = threading.Timer(limit, press)
    try:
        timer.start()
        sl.solve(instance, method, _SEARCH_SECONDS, workers=setup.threads)
        timer.cancel()
        timer.join()
    except KeyboardInterrupt:  # just after a run that ended by itself
        pressed.clear()
    waited = clock.now() - pressed[0] if pressed else float("nan")
    await_stragglers()
    return _Delays(taken - limit, waited)


def _worst(delays: pd.Series) -> str:
    if delays.isna().all():
        return NOTHING
    return f"{seconds(delays.max())} ({delays.idxmax()})"
