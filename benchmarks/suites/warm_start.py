"""What a warm start is worth to CP-SAT."""

from typing import Any

import pandas as pd

import shoplab as sl
from benchmarks.claims import Findings
from benchmarks.settings import PLAIN_CPSAT, Setup
from shoplab.experiments.reporting.grid import NOTHING, Grid, figure, seconds

_QUICK_SETS = ("job-shop-quick", "flow-shop-quick", "job-shop-tardiness-quick")


def warm_start(setup: Setup) -> Findings:
    limit, instances = setup.limit(10), setup.load(*_QUICK_SETS)
    methods = {
        "warm": "benchmarks.suites.warmed_cpsat:warmed_cpsat",
        "cold": sl.methods.CpSat(warm=False),
    }
    frame = setup.run(instances, methods, time_limit=limit, seeds=1)
    # Left to itself, `cpsat` falls back on a dispatching rule: cold counts only what CP-SAT found.
    cold = frame["method"] == "cold"
    own = frame["details"].map(lambda details: details.get("cpsat", {}).get("value"))
    frame["value"] = frame["value"].mask(cold, pd.to_numeric(own))
    if setup.peers:
        frame = pd.concat([frame, setup.run_peers(instances, [PLAIN_CPSAT], limit)])
    solvers = list(frame["method"].unique())
    cells = {(run.instance, run.method): _cells(run) for run in frame.itertuples()}
    rows = [
        [name, *(cell for solver in solvers for cell in cells.get((name, solver), [NOTHING] * 3))]
        for name in instances
    ]
    header = [f"{solver}: {part}" for solver in solvers for part in ("value", "bound", "proof")]
    note = "Both use shoplab's model and settings. Warm spends a tenth of its time on the start."
    grid = Grid(f"Warm against cold CP-SAT, {limit:g} s", ["instance", *header], rows, note)
    return Findings([grid], [])


def _cells(run: Any) -> list[str]:
    value = "no schedule" if pd.isna(run.value) else figure(run.value)
    return [value, figure(run.lower_bound), seconds(run.runtime) if run.proven else NOTHING]
