"""A process that runs a user's program once, and leaves none of its processes behind.

It is separate so that it can still clean up when shoplab is killed. It reads a `Launch` from
standard input, and answers with an `Ending`; the end of its input means that shoplab has gone.
"""

import ctypes
import json
import os
import shutil
import subprocess
import sys
import threading
import time
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import NamedTuple

import psutil

from shoplab.verification.processes import (
    cause_of_death,
    descendants,
    kill_all,
    kill_group,
    own_group,
    start_helper,
)

# Between looks at the output's size: longer costs less time, and lets a flood write more.
_SECONDS_BETWEEN_LOOKS = 0.05
_ROUNDS_OF_KILLING = 100  # a process may start another while it is being killed
_PR_SET_CHILD_SUBREAPER = 36


class Launch(NamedTuple):
    words: list[str]
    working_folder: str
    scratch_folder: str  # holds the three files below and the schedule, and counts as output
    stdin: str
    stdout: str
    stderr: str
    timeout: float
    max_bytes: int


class Ending(NamedTuple):
    seconds: float
    fault: str | None = None  # continues "the program ..."


def supervised(launch: Launch) -> Ending:
    """Run the program under a supervisor. On Ctrl-C, this waits for it to clean up."""
    with start_helper(__name__, {}) as supervisor:
        assert supervisor.stdin is not None
        assert supervisor.stdout is not None
        try:
            with suppress(OSError):  # its status tells why
                supervisor.stdin.write(json.dumps(launch).encode() + b"\n")
                supervisor.stdin.flush()
            answer = supervisor.stdout.readline()
        finally:
            with suppress(OSError):
                supervisor.stdin.close()
            status = supervisor.wait()
    if not answer:
        return Ending(0, f"lost its supervising process, which {cause_of_death(status)}")
    return Ending(*json.loads(answer))


def main() -> None:
    launch = Launch(*json.loads(sys.stdin.buffer.readline()))
    abandoned = threading.Event()

    def await_end_of_input() -> None:
        os.read(0, 1)
        abandoned.set()

    threading.Thread(target=await_end_of_input, daemon=True).start()
    ending = _run(launch, abandoned)
    if abandoned.is_set():
        shutil.rmtree(launch.scratch_folder, ignore_errors=True)
    else:
        print(json.dumps(ending), flush=True)


def _run(launch: Launch, abandoned: threading.Event) -> Ending:
    adopting = _adopt_orphans()
    began = time.monotonic()
    try:
        program = _start(launch)
    except OSError as error:
        return Ending(0, f"cannot be started: {error.strerror}")
    waiter = threading.Thread(target=program.wait)  # `wait` with a timeout would only poll
    waiter.start()
    seen: set[psutil.Process] = set()
    try:
        while True:
            waiter.join(_SECONDS_BETWEEN_LOOKS)
            seconds, status = time.monotonic() - began, program.returncode
            if _bytes_in(launch.scratch_folder) > launch.max_bytes:
                limit = f"{launch.max_bytes / 10**6:.0f} MB"
                return Ending(seconds, f"wrote more than {limit} of output")
            if status is not None:
                return Ending(seconds, cause_of_death(status) if status else None)
            if seconds > launch.timeout or abandoned.is_set():
                return Ending(seconds, f"hung: stopped after {launch.timeout:g} s")
            if not adopting:  # once their parent has ended, they cannot be traced
                seen.update(descendants(program.pid))
    finally:
        kill_group(program)
        waiter.join()
        _end_the_rest(seen)


def _start(launch: Launch) -> "subprocess.Popen[bytes]":
    with ExitStack() as files:
        return subprocess.Popen(
            launch.words,
            cwd=launch.working_folder,
            stdin=files.enter_context(Path(launch.stdin).open("rb")),
            stdout=files.enter_context(Path(launch.stdout).open("ab")),
            stderr=files.enter_context(Path(launch.stderr).open("ab")),
            **own_group(),
        )


def _adopt_orphans() -> bool:
    """On Linux, a descendant whose parent ends can become this process's child, and so be found."""
    if sys.platform == "linux":
        with suppress(OSError, AttributeError):
            arguments = map(ctypes.c_ulong, (1, 0, 0, 0))
            return ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, *arguments) == 0
    return False


def _end_the_rest(seen: set[psutil.Process]) -> None:
    for _ in range(_ROUNDS_OF_KILLING):
        if not kill_all([*seen, *descendants(os.getpid())]):
            break
        time.sleep(0.005)
    if sys.platform != "win32":
        with suppress(ChildProcessError):
            while os.waitpid(-1, os.WNOHANG)[0]:
                pass


def _bytes_in(folder: str) -> int:
    with suppress(OSError), os.scandir(folder) as entries:  # the program may be renaming a file
        return sum(os.lstat(entry).st_size for entry in entries)
    return 0
