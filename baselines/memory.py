"""How much memory an exact method may count on."""

import sys
from contextlib import suppress
from pathlib import Path

_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def memory_at_hand() -> int:
    """Bytes: half the least of the computer's memory, the container's and the process's limit.

    What is free at the moment plays no part, so that runs can be repeated.
    """
    import psutil  # which most solves never need

    limits = [psutil.virtual_memory().total]
    if sys.platform != "win32":
        from resource import RLIMIT_AS, RLIMIT_DATA, getrlimit

        limits += [getrlimit(kind)[0] for kind in (RLIMIT_AS, RLIMIT_DATA)]
    for file in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):  # no container, or "max"
            limits.append(int(Path(file).read_text(encoding="ascii")))
    return min(limit for limit in limits if limit > 0) // 2
