"""Time and memory as instances grow."""

import pandas as pd

import shoplab as sl
from benchmarks.claims import Findings, enough, under
from benchmarks.settings import OURS, Setup
from shoplab.experiments.reporting.grid import Grid, figure, seconds

_SHOPS = [
    ("job-shop", 1000, 100, "makespan"),
    ("job-shop", 200, 50, "makespan"),
    ("job-shop", 50, 20, "makespan"),
    ("job-shop", 1000, 100, "tardiness"),
    ("flow-shop", 2000, 20, "tardiness"),
    ("single-machine", 5000, 1, "tardiness"),
    ("plant", 1000, 10, "flow-time"),
    ("plant", 5000, 20, "flow-time"),
    ("flexible-job-shop", 5000, 20, "makespan"),
]
_DETAILS = ["first_seconds", "first_value", "seconds", "megabytes"]


def scale(setup: Setup) -> Findings:
    limit = setup.limit(10)
    table = pd.DataFrame(_measure(setup, limit, *shop) for shop in setup.sample(_SHOPS))
    rows = [
        [
            *(row.name, f"{row.operations:,}", seconds(row.first_seconds), figure(row.first_value)),
            *(
                seconds(row.seconds),
                figure(row.value),
                figure(row.bound),
                _megabytes(row.megabytes),
            ),
        ]
        for row in table.itertuples()
    ]
    header = ["instance", "operations", "first schedule", "its value", "solve", "value", "bound"]
    note = "Each instance has a new process, and the peak is that of the whole process."
    largest = table[table["operations"] == 100_000]
    first, peak = (largest[name].max(skipna=False) for name in ("first_seconds", "megabytes"))
    plant = table.loc[table["name"].str.startswith("plant 1000 "), "first_seconds"].max()
    claims = [
        under("A plant of 10,000 operations: first checked schedule", plant, 2, seconds),
        under("100,000 operations: first checked schedule", first, 5, seconds),
        under("100,000 operations: peak memory", peak, 1000, _megabytes),
        enough("Scale: within the limit, plus 5% and 1 s", table["seconds"] <= 1.05 * limit + 1),
    ]
    return Findings([Grid(f"Scale, {limit:g} s", [*header, "peak memory"], rows, note)], claims)


def _measure(
    setup: Setup, limit: float, shop: str, jobs: int, machines: int, objective: str
) -> dict[str, object]:
    name = f"{shop} {jobs} x {machines}, {objective}"
    instance = sl.instances.generate(shop, jobs, machines, objective=objective)
    method = {OURS: "benchmarks.suites.footprint:footprint"}
    run = setup.run({name: instance}, method, time_limit=limit, seeds=1, timeout=limit + 60).iloc[0]
    facts = {"name": name, "operations": instance.n_operations}
    facts |= {"value": run["value"], "bound": run["lower_bound"]}
    return facts | {key: run["details"].get(key, float("nan")) for key in _DETAILS}


def _megabytes(size: float) -> str:
    return f"{size:.0f} MB"
