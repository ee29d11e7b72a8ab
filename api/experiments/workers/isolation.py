"""A process that performs trials, so that a crash or a hang costs one run and no more."""

import queue
import subprocess
import threading
from contextlib import suppress
from typing import IO, Any

from shoplab.experiments.runs.outcome import Outcome
from shoplab.experiments.runs.trial import Trial
from shoplab.experiments.workers.messages import Signal, receive, send
from shoplab.models.errors import ShoplabError
from shoplab.models.running.clock import clock
from shoplab.verification.attempt import default_timeout
from shoplab.verification.processes import (
    cause_of_death,
    descendants,
    kill_all,
    kill_group,
    start_helper,
)
from shoplab.verification.programs.program import Program

_SECONDS_TO_PREPARE = 300
_SECONDS_TO_CLEAN_UP = 1  # for a program's supervisor, which removes its files
_THREAD_POOLS = ("OMP", "OPENBLAS", "MKL", "NUMBA")


class IsolatedWorker:
    """Starts its process when first needed, and again after each death."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._process: _Process | None = None
        self._closed = False

    def perform(self, trial: Trial, timeout: float | None) -> Outcome:
        timeout = timeout or default_timeout(trial.instance, trial.budget.time_limit)
        # A program is stopped by its supervisor, which also has its standard error.
        grace = _SECONDS_TO_PREPARE if isinstance(trial.algorithm.code, Program) else 0
        process = self._process_for(trial.threads)
        process.send((trial, timeout))
        began = clock.now()
        patience: float = _SECONDS_TO_PREPARE
        try:
            while (message := process.receive(patience)) is not Signal.GONE:
                if isinstance(message, Outcome):
                    return message
                if isinstance(message, ShoplabError):
                    raise message
                if message is Signal.STARTED:
                    began, patience = clock.now(), timeout + grace
            error = f"its process {cause_of_death(process.end(patience=1))}"
        except queue.Empty:
            process.end()
            error = f"it hung: stopped after {patience:g} s"
        return Outcome.of_failure(error, clock.now() - began)

    def close(self) -> None:
        """End the process now. Safe to call from another thread while a trial is performed."""
        with self._lock:
            self._closed = True
            if self._process is not None:
                self._process.end()

    def _process_for(self, threads: int) -> "_Process":
        with self._lock:
            if self._closed:
                raise ValueError("the worker is closed")
            if self._process is None or not self._process.suits(threads):
                if self._process is not None:
                    self._process.end()
                self._process = _Process(threads)
            return self._process


class _Process:
    def __init__(self, threads: int) -> None:
        self._threads = threads
        self._inbox: queue.SimpleQueue[Any] = queue.SimpleQueue()
        variables = {f"{pool}_NUM_THREADS": str(threads) for pool in _THREAD_POOLS}
        self._popen = start_helper("shoplab.experiments.workers.worker", variables)
        threading.Thread(target=self._listen, args=(self._popen.stdout,), daemon=True).start()

    def suits(self, threads: int) -> bool:
        return threads == self._threads and self._popen.poll() is None

    def send(self, message: object) -> None:
        assert self._popen.stdin is not None
        with suppress(OSError):  # the listener reports the death
            send(self._popen.stdin, message)

    def receive(self, patience: float) -> Any:
        return self._inbox.get(timeout=min(patience, threading.TIMEOUT_MAX))

    def end(self, patience: float = 0) -> int:
        """Kill the process and any that it started, and return its exit status."""
        if self._popen.returncode is None:
            started = descendants(self._popen.pid)
            with suppress(subprocess.TimeoutExpired):
                self._popen.wait(patience)
            kill_group(self._popen)
            kill_all(started, grace=_SECONDS_TO_CLEAN_UP)
        assert self._popen.stdin is not None
        with suppress(OSError):
            self._popen.stdin.close()
        return self._popen.wait()

    def _listen(self, pipe: IO[bytes]) -> None:
        with pipe:
            while (message := receive(pipe)) is not Signal.GONE:
                self._inbox.put(message)
        self._inbox.put(Signal.GONE)
