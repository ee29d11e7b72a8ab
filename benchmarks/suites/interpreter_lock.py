"""The share of the workers' time in which Python holds the GIL, which caps the gain from cores."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.claims import Findings, under
from benchmarks.settings import Setup
from shoplab.models.errors import ShoplabError

_INSTANCES = ("ta41", "la29", "ta31-due", "vallada216", "mk10", "sdst50_ta051", "wt_sds_61")
_SAMPLES_PER_SECOND = 200
# Only samples inside `together` count: that leaves out imports, loading and the final check.
_IN_A_SEARCH = "guarded"
_SOLVE = """
import sys, shoplab as sl
instance, seconds, workers = sl.load(sys.argv[1]), float(sys.argv[2]), int(sys.argv[3])
print("searched", sl.solve(instance, time_limit=seconds, workers=workers).runtime)
"""


def interpreter_lock(setup: Setup) -> Findings:
    if (profiler := shutil.which("py-spy")) is None:
        raise ShoplabError("it needs py-spy: pip install py-spy")
    return Findings(
        [],
        [
            under(f"Workers' time with the GIL: {name}", _share(profiler, name, setup), 0.02)
            for name in setup.sample(_INSTANCES)
        ],
    )


def _share(profiler: str, name: str, setup: Setup) -> float:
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
        lines = [line for line in stacks.read_text().splitlines() if _IN_A_SEARCH in line]
    held = sum(int(line.split()[-1]) for line in lines) / _SAMPLES_PER_SECOND
    return held / (setup.threads * float(done.stdout.partition("searched")[2].split()[0]))
