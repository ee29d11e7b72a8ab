"""Starts shoplab's own helper processes, and ends a process with all that it started."""

import os
import signal
import subprocess
import sys
import time
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

import psutil

# The import path travels as arguments: PYTHONPATH would also reach a user's program, which may
# belong to another Python.
_START = "import sys; sys.path[:] = sys.argv[1:]; from {} import main; main()"
_CREATE_NEW_PROCESS_GROUP = 0x200  # `subprocess` has this name on Windows only


def start_helper(module: str, variables: Mapping[str, str]) -> "subprocess.Popen[bytes]":
    """Run `main` of a module in a new Python, with pipes to its standard input and output.

    `multiprocessing` would run the user's script again, and is forbidden inside a Dask worker.
    """
    return subprocess.Popen(
        [sys.executable, "-P", "-c", _START.format(module), *map(os.path.abspath, sys.path)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env={**os.environ, **variables},
        **own_group(),
    )


def own_group() -> dict[str, Any]:
    """The keywords of `Popen` that keep the terminal's Ctrl-C from a process."""
    if sys.platform == "win32":
        return {"creationflags": _CREATE_NEW_PROCESS_GROUP}
    return {"start_new_session": True}


def kill_group(leader: "subprocess.Popen[bytes]") -> None:
    """Kill a process that was started in its `own_group`, and that group where the system can."""
    if sys.platform != "win32":
        with suppress(OSError):
            os.killpg(leader.pid, signal.SIGKILL)
    leader.kill()


def descendants(pid: int) -> list[psutil.Process]:
    try:
        return psutil.Process(pid).children(recursive=True)
    except psutil.Error:
        return []


def kill_all(processes: Iterable[psutil.Process], grace: float = 0) -> bool:
    """Kill those that do not end within `grace` seconds, and say whether there were any."""
    deadline = time.monotonic() + grace
    running = list(filter(_is_running, processes))
    while running and time.monotonic() < deadline:
        time.sleep(0.01)
        running = list(filter(_is_running, running))
    for process in running:
        with suppress(psutil.Error):
            process.kill()
    return bool(running)


def cause_of_death(status: int) -> str:
    if status < 0:
        return f"was killed by signal {-status} ({signal.strsignal(-status)})"
    # Windows reports a crash as a status such as 0xC0000005.
    return f"exited with status {status}" if status < 2**31 else f"crashed with code 0x{status:X}"


def _is_running(process: psutil.Process) -> bool:
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.Error:
        return False
