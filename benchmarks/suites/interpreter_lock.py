"""The share of the workers' time in which Python holds the GIL, which caps the gain from cores."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.claims import Findings, under
from benchmarks.settings import Setup
from shoplab.experiments.reporting.grid import Grid, percent
from shoplab.models.errors import ShoplabError

_INSTANCES = (
    *("ta41", "la29", "ta31-due", "vallada216", "ta083"),
    *("mk10", "sdst50_ta051", "wt_sds_61", "plant"),
)
_SAMPLES_PER_SECOND = 200
# Only samples inside `together` count: that leaves out loading and the final check.
_IN_A_SEARCH = "guarded"
_ONCE_PER_PROCESS = "_find_and_load", "_compile_for_args"  # importing, and loading a kernel
_SOLVE = """
import sys, shoplab as sl
name, seconds, workers = sys.argv[1], float(sys.argv[2]), int(sys.argv[3])
if name == "plant":
    instance = sl.instances.generate("plant", 200, 12, steps=5, seed=2027, tau=0.7)
else:
    instance = sl.load(name)
print("searched", sl.solve(instance, time_limit=seconds, workers=workers).runtime)
"""


def interpreter_lock(setup: Setup) -> Findings:
    if (profiler := shutil.which("py-spy")) is None:
        raise ShoplabError("it needs py-spy: pip install py-spy")
    shares = {name: _shares(profiler, name, setup) for name in setup.sample(_INSTANCES)}
    rows = [[name, *map(percent, both)] for name, both in shares.items()]
    grid = Grid("Workers' time with the GIL", ["instance", "search", "first-use imports"], rows)
    worst = max(search for search, _ in shares.values())
    return Findings([grid], [under("Workers' time with the GIL, at most", worst, 0.02)])


def _shares(profiler: str, name: str, setup: Setup) -> tuple[float, float]:
    """What every solve pays, and what only the first in a process does."""
    solve = [sys.executable, "-c", _SOLVE, name]
    subprocess.run([*solve, "1", str(setup.threads)], check=True, capture_output=True)  # compiles
    with tempfile.TemporaryDirectory() as folder:
        stacks = Path(folder, "stacks.txt")
        options = ["--gil", "--nonblocking", "-f", "raw", "-r", str(_SAMPLES_PER_SECOND)]
        command = [profiler, "record", *options, "-o", str(stacks), "--", *solve]
        command += [str(setup.limit(8)), str(setup.threads)]
        done = subprocess.run(command, capture_output=True, text=True)
        if "searched" not in done.stdout or not stacks.is_file():
            raise ShoplabError(f"py-spy failed on {name}: {done.stderr}")
        lines = stacks.read_text(errors="replace").splitlines()  # it reads a moving process
    held = [0, 0]
    for line in lines:
        if _IN_A_SEARCH in line:
            held[any(mark in line for mark in _ONCE_PER_PROCESS)] += int(line.split()[-1])
    seconds = setup.threads * float(done.stdout.partition("searched")[2].split()[0])
    return held[0] / _SAMPLES_PER_SECOND / seconds, held[1] / _SAMPLES_PER_SECOND / seconds
