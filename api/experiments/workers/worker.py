"""The program of a worker process: trials come in on standard input, outcomes go out."""

import os
import queue
import signal
import sys
import threading
import time
from typing import IO, Any

from shoplab.experiments.runs.execution import perform
from shoplab.experiments.workers.messages import Signal, receive, send
from shoplab.models.errors import ShoplabError
from shoplab.models.running.clock import clock
from shoplab.verification.processes import descendants, kill_all

_HEARTBEAT = 0.25


def main() -> None:
    # An interrupted search would return a shortened run. Only the campaign ends this process.
    # SIG_IGN would do the same, but a user's program would inherit it.
    signal.signal(signal.SIGINT, lambda number, frame: None)
    incoming, outgoing = _take_over_pipes()
    trials: queue.SimpleQueue[Any] = queue.SimpleQueue()
    lock = threading.Lock()

    def say(message: object) -> None:
        with lock:
            send(outgoing, message)

    def listen() -> None:
        while (trial := receive(incoming)) is not Signal.GONE:
            trials.put(trial)
        _die()  # the campaign was killed: leave the core to the one that resumes it

    def report_compiling() -> None:
        while True:
            before = clock.seconds_compiling
            time.sleep(_HEARTBEAT)
            if clock.seconds_compiling > before:
                say(Signal.COMPILING)

    for duty in (listen, report_compiling):
        threading.Thread(target=duty, daemon=True).start()
    while True:
        trial, timeout = trials.get()
        try:
            answer: object = perform(trial, timeout, on_start=lambda: say(Signal.STARTED))
        except ShoplabError as error:  # it ends the campaign
            answer = error
        sys.stdout.flush()
        say(answer)


def _take_over_pipes() -> tuple[IO[bytes], IO[bytes]]:
    """Keep the pipes from the user's code: it reads nothing, and prints to standard error."""
    pipes = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    return pipes


def _die() -> None:
    if sys.platform == "win32":
        kill_all(descendants(os.getpid()))
    elif os.getpgrp() == os.getpid():
        os.killpg(0, signal.SIGKILL)
    os._exit(1)
