"""How good the default method's schedules are."""

import pandas as pd

from benchmarks.claims import Claim, Findings, at_most, enough, under
from benchmarks.settings import OURS, PLAIN_CPSAT, Setup
from benchmarks.tables import gaps, mean_values, ours, values_grid
from shoplab.experiments.reporting.grid import Grid, figure, percent, seconds
from shoplab.models.errors import InputError

_LANDMARKS = {
    "ta01": 1231,
    "ft10": 930,
    "la21": 1046,
    "orb07": 397,
    "ta001": 1278,
    "wt40-1": 913,
    "wt100-6": 58258,
    "vallada001": 1900,
}
_LONG_TO_SHORT = 12  # CP-SAT gets 120 s where shoplab gets 10 s


def landmarks(setup: Setup) -> Findings:
    limit, instances = setup.limit(10), setup.load(*_LANDMARKS)
    targets = {name: _LANDMARKS[name] for name in instances}
    frame = setup.run(instances, {OURS: "auto"}, time_limit=limit, target=targets)
    claims = []
    for name, runs in frame.groupby("instance", sort=False):
        claim = at_most(f"{name} in 10 s", runs["value"].max(skipna=False), targets[name], figure)
        measured = f"{claim.measured} after {seconds(runs['time_to_best'].max())}"
        claims.append(claim._replace(measured=measured).timed(limit, 10))
    return Findings([], claims)


def job_shop(setup: Setup) -> Findings:
    targets = [("10 s", 10, 0.004), ("60 s", 60, 0.003)]
    return _job_shops(setup, "Job shop quick set", "job-shop-quick", targets)


def two_stage(setup: Setup) -> Findings:
    targets = [("10 s", 10, 0.012), ("60 s", 60, 0.01)]
    return _job_shops(setup, "Two-stage job shops", "dmu[4-7][16]", targets)


def flow_shop(setup: Setup) -> Findings:
    title, limit = "Flow shop quick set", setup.limit(10)
    frame = setup.run_beside_peers(setup.load("flow-shop-quick"), limit)
    gap = gaps(frame)
    claims = [
        at_most(f"{title}: mean gap in 10 s, required", gap.mean(), 0.02).timed(limit, 10),
        at_most(f"{title}: mean gap in 10 s", gap.mean(), 0).timed(limit, 10),
        at_most(f"{title}: worst gap in 10 s", gap.max(), 0.015).timed(limit, 10),
    ]
    if limit > 10:
        claims = [under(f"{title}: mean gap in 60 s", gap.mean(), 0).timed(limit, 60)]
    if len(on_time := ours(frame).query("published == 0")):
        claims.append(enough(f"{title}: 0 reached where it is the best known", on_time["hit"]))
    return Findings([values_grid(f"{title}, {limit:g} s", frame)], claims)


def single_machine(setup: Setup) -> Findings:
    limit, instances = setup.limit(1), setup.load("wt40-*", "wt50-*", "wt100-*")
    frame = setup.run_beside_peers(instances, limit, target="best-known")
    frame["reached"] = frame["time_to_target"] <= limit
    frame["time"] = frame["time_to_target"].where(frame["reached"], frame["runtime"])
    rows = [
        [
            *(family, solver, f"{runs['reached'].sum()} of {len(runs)}"),
            *(seconds(runs["time"].mean()), seconds(runs["time"].max())),
            percent(runs["gap_to_best"].mean()),
        ]
        for (family, solver), runs in frame.groupby([families(frame), "method"], sort=False)
    ]
    header = ["instances", "solver", "at best known", "mean time", "slowest", "mean gap"]
    note = "A run that misses the best known value counts with its whole time."
    runs = ours(frame)
    claims = [
        enough("wt40, wt50, wt100: at best known within 1 s", runs["time_to_target"] <= 1),
        under("wt40, wt50, wt100: mean time to best known", runs["time"].mean(), 0.05, seconds),
    ]
    grid = Grid(f"Weighted tardiness on one machine, {limit:g} s", header, rows, note)
    return Findings([grid], [claim.timed(limit, 1) for claim in claims])


def job_shop_tardiness(setup: Setup) -> Findings:
    limit, instances = setup.limit(10), setup.load("job-shop-tardiness-quick")
    frame = setup.run_beside_peers(instances, limit)
    what = "Job shop tardiness: in 10 s no worse than CP-SAT in 120 s"
    claim = Claim(what, "all", "needs --long-peers", None)
    if setup.long_peers:
        label = f"{PLAIN_CPSAT}, {_LONG_TO_SHORT * limit:g} s"
        long = setup.run_peers(instances, [PLAIN_CPSAT], _LONG_TO_SHORT * limit)
        frame = pd.concat([frame, long.assign(method=label)], ignore_index=True)
        values = mean_values(frame).dropna(subset=label)
        claim = enough(what, values[OURS] <= values[label])
        if limit != 10:  # CP-SAT's time has moved with it
            claim = claim._replace(met=None)
    return Findings([values_grid(f"Job shop tardiness quick set, {limit:g} s", frame)], [claim])


def large(setup: Setup) -> Findings:
    limit, engines = setup.limit(60), setup.engines()
    if engines.empty or not (setup.data / "large").is_dir():
        raise InputError(f"{setup.data}: needs large/ and catalogue/engines_600s.csv; see --data")
    frame = setup.run_beside_peers(setup.load(setup.data / "large" / "*.txt"), limit)
    values = mean_values(frame)[OURS]
    passed = values <= engines["CP Optimizer, 600 s"].reindex(values.index).fillna(float("inf"))
    claim = enough("Large job shops: in 60 s no worse than CP Optimizer in 600 s", passed)
    grid = values_grid(f"Large job shops, {limit:g} s", frame, engines)
    return Findings([grid], [claim.timed(limit, 60)])


def families(frame: pd.DataFrame) -> pd.Series:
    return frame["instance"].str.partition("-")[0]


def _job_shops(
    setup: Setup, title: str, pattern: str, targets: list[tuple[str, float, float]]
) -> Findings:
    """A target is its words, its time limit and its mean gap."""
    limit = setup.limit(10)
    frame = setup.run_beside_peers(setup.load(pattern), limit)
    claims = [
        at_most(f"{title}: mean gap in {words}", gaps(frame).mean(), gap).timed(limit, stated)
        for words, stated, gap in targets
        if (stated > 10) == (limit > 10)
    ]
    return Findings([values_grid(f"{title}, {limit:g} s", frame, setup.engines())], claims)
