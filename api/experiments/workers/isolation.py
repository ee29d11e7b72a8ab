"""A process that performs trials, so that a crash or a hang costs one run and no more."""

import os
import queue
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from typing import IO, Any

from shoplab.experiments.runs.outcome import Outcome
from shoplab.experiments.runs.trial import Trial
from shoplab.experiments.workers.messages import Signal, receive, send
from shoplab.models.running.clock import clock

_SECONDS_TO_PREPARE = 300
_THREAD_POOLS = ("OMP", "OPENBLAS", "MKL", "NUMBA")


class IsolatedWorker:
    """Starts its process when first needed, and again after each death."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._process: _Process | None = None
        self._closed = False

    def perform(self, trial: Trial, timeout: float) -> Outcome:
        process = self._process_for(trial.threads)
        process.send(trial)
        began = clock.now()
        patience: float = _SECONDS_TO_PREPARE
        try:
            while (message := process.receive(patience)) is not Signal.GONE:
                if isinstance(message, Outcome):
                    return message
                if message is Signal.STARTED:
                    began, patience = clock.now(), timeout
            error = f"its process {_cause_of_death(process.end(patience=1))}"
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
    # A fresh interpreter rather than `multiprocessing`: that would run the user's script again,
    # and is forbidden inside a Dask worker.

    def __init__(self, threads: int) -> None:
        self._threads = threads
        self._inbox: queue.SimpleQueue[Any] = queue.SimpleQueue()
        environment = os.environ | {f"{pool}_NUM_THREADS": str(threads) for pool in _THREAD_POOLS}
        self._popen = subprocess.Popen(
            [sys.executable, "-P", "-m", "shoplab.experiments.workers.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=environment | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
            start_new_session=True,  # Ctrl-C must not cut a run short and pass it off as whole
        )
        threading.Thread(target=self._listen, args=(self._popen.stdout,), daemon=True).start()

    def suits(self, threads: int) -> bool:
        return threads == self._threads and self._popen.poll() is None

    def send(self, trial: Trial) -> None:
        assert self._popen.stdin is not None
        with suppress(OSError):  # the listener reports the death
            send(self._popen.stdin, trial)

    def receive(self, patience: float) -> Any:
        return self._inbox.get(timeout=min(patience, threading.TIMEOUT_MAX))

    def end(self, patience: float = 0) -> int:
        """Kill the process and any that it started, and return its exit status."""
        if self._popen.returncode is None:
            with suppress(subprocess.TimeoutExpired):
                self._popen.wait(patience)
            if hasattr(os, "killpg"):
                with suppress(OSError):
                    os.killpg(self._popen.pid, signal.SIGKILL)
            self._popen.kill()
        assert self._popen.stdin is not None
        with suppress(OSError):
            self._popen.stdin.close()
        return self._popen.wait()

    def _listen(self, pipe: IO[bytes]) -> None:
        with pipe:
            while (message := receive(pipe)) is not Signal.GONE:
                self._inbox.put(message)
        self._inbox.put(Signal.GONE)


def _cause_of_death(status: int) -> str:
    if status >= 0:
        return f"exited with status {status}"
    return f"was killed by signal {-status} ({signal.strsignal(-status)})"
