"""One solve's time and memory. It has a module to itself, since a campaign digests the file."""

import resource
import sys
from dataclasses import replace
from pathlib import Path

import shoplab as sl
from shoplab.models.running.clock import clock


def footprint(instance: sl.Instance, time_limit: float, seed: int, workers: int) -> sl.Result:
    """The default method, once with no time at all and once with the limit."""
    began = clock.now()
    first = sl.solve(instance, time_limit=0, seed=seed, workers=workers)
    resumed = clock.now()
    result = sl.solve(instance, time_limit=time_limit, seed=seed, workers=workers)
    details = {
        "first_seconds": resumed - began,
        "first_value": first.value,
        "seconds": clock.now() - resumed,
        "megabytes": _peak_bytes() / 2**20,
    }
    return replace(result, details=details)


def _peak_bytes() -> int:
    if sys.platform != "linux":
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    # Linux's ru_maxrss begins at the size of the parent process.
    status = Path("/proc/self/status").read_text()
    return 1024 * int(status.partition("VmHWM:")[2].split()[0])
