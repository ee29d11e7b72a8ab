"""What the campaign machinery costs, and what a second worker gains."""

import tempfile
import time
from typing import Any

import shoplab as sl
from benchmarks.claims import Claim, Findings, under
from benchmarks.settings import Setup
from shoplab.models.running.threads import available_cores

_TABU_RUNS, _TABU_ITERATIONS = 60, 300_000


def campaign_cost(setup: Setup) -> Findings:
    """Never on a sample: starting the processes would outweigh the runs."""
    wall, solving, runs = _timed("ta0?", "ta10", methods="mwkr", seeds=100, workers=1)
    what = f"Campaign: overhead per run, over {runs:,} short runs"
    claims = [under(what, (wall - solving) / runs, 0.02, lambda taken: f"{1000 * taken:.1f} ms")]
    if available_cores() >= 2:
        sl.solve(sl.load("ta21"), "tabu", workers=1, max_iterations=1000)  # compiles
        work = {"methods": "tabu", "max_iterations": _TABU_ITERATIONS, "time_limit": None}
        (one, alone, _), (two, shared, _) = (
            _timed("ta21", seeds=_TABU_RUNS, workers=count, **work) for count in (1, 2)
        )
        # Virtual cores may share a physical one, which no scheduling can make up for.
        slower = f"time inside the runs {shared / alone - 1:+.0%}"
        measured = f"{one / two:.2f} times ({one:.1f} s, {two:.1f} s; {slower})"
        claims.append(
            Claim("Campaign: 2 workers against 1", "1.8 times", measured, one >= 1.8 * two)
        )
    return Findings([], claims)


def _timed(*instances: str, **settings: Any) -> tuple[float, float, int]:
    """The seconds of a whole campaign in a new folder, those inside its runs, and their number."""
    with tempfile.TemporaryDirectory() as folder:
        began = time.perf_counter()
        campaign = sl.experiments.bench(instances, out=folder, **settings)
        wall = time.perf_counter() - began
    if campaign.failures:
        raise sl.ShoplabError(f"a run failed: {next(iter(campaign.failures.values()))}")
    runtimes = campaign.to_frame()["runtime"]
    return wall, runtimes.sum(), len(runtimes)
