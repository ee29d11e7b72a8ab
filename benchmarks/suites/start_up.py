"""How long a command takes before it does anything."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import shoplab as sl
from benchmarks.claims import Findings, under
from benchmarks.settings import Setup
from shoplab.experiments.reporting.grid import seconds

_REPEATS = 5
# Each is hard enough for both the search and the prover to be compiled.
_FIRST_SOLVES = [
    ("job-shop", 15, 15, "makespan"),
    ("flow-shop", 20, 5, "tardiness"),
    ("single-machine", 100, 1, "tardiness"),
    ("job-shop", 10, 10, "tardiness"),
    ("plant", 30, 6, "tardiness"),
    ("flexible-job-shop", 20, 10, "makespan"),
]


def start_up(setup: Setup) -> Findings:
    claims = [under("shoplab --help", _usual_time("--help"), 0.3, seconds)]
    for shop, jobs, machines, objective in setup.sample(_FIRST_SOLVES):
        with tempfile.TemporaryDirectory() as folder:
            hard, tiny = Path(folder, "hard.json"), Path(folder, "tiny.json")
            for file, size in ((hard, (jobs, machines)), (tiny, (5, min(machines, 3)))):
                sl.instances.save(sl.instances.generate(shop, *size, objective=objective), file)
            cache = {"SHOPLAB_CACHE": folder}
            taken, output = _timed("solve", hard, "--time-limit", "3", "--json", **cache)
            compiling = taken - json.loads(output)["runtime"]
            again = _usual_time("solve", tiny, **cache)
        claims += [
            under(f"First solve ever, compiling: {shop}, {objective}", compiling, 25, seconds),
            under(f"Tiny solve, once compiled: {shop}, {objective}", again, 1.5, seconds),
        ]
    return Findings([], claims)


def _usual_time(*arguments: str | Path, **environment: str) -> float:
    return statistics.median(_timed(*arguments, **environment)[0] for _ in range(_REPEATS))


def _timed(*arguments: str | Path, **environment: str) -> tuple[float, str]:
    command = [sys.executable, "-m", "shoplab", *arguments]
    began = time.perf_counter()
    done = subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)
    if done.returncode:
        raise sl.ShoplabError(f"shoplab {arguments[0]} failed: {done.stderr}")
    return time.perf_counter() - began, done.stdout
