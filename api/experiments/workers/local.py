"""Performs trials in processes on this computer."""

import queue
import threading
from collections.abc import Generator, Sequence

from shoplab.experiments.runs.outcome import Outcome
from shoplab.experiments.runs.trial import Trial
from shoplab.experiments.workers.isolation import IsolatedWorker
from shoplab.models.errors import InputError
from shoplab.models.running.threads import available_cores
from shoplab.models.support.arguments import require_whole


def runs_at_once(threads: int, wanted: int | None = None) -> int:
    """As many as wanted, but never so many that two threads share a core."""
    cores = available_cores()
    if threads > cores:
        raise InputError(f"threads is {threads}, but this computer has only {cores} cores")
    room = cores // threads
    return room if wanted is None else min(require_whole("workers", wanted, 1), room)


def perform_locally(
    trials: Sequence[Trial], workers: int, timeout: float | None
) -> Generator[tuple[Trial, Outcome], None, None]:
    """Yield each trial as it ends. Closing the generator kills the runs that are under way."""
    waiting = list(reversed(trials))
    finished: queue.SimpleQueue[tuple[Trial, Outcome] | Exception] = queue.SimpleQueue()
    crew = [IsolatedWorker() for _ in range(min(workers, len(trials)))]

    def work(worker: IsolatedWorker) -> None:
        try:
            while (trial := _next(waiting)) is not None:
                finished.put((trial, worker.perform(trial, timeout)))
        except Exception as error:
            finished.put(error)

    try:
        for worker in crew:
            threading.Thread(target=work, args=(worker,), daemon=True).start()
        for _ in trials:
            if isinstance(item := finished.get(), Exception):
                raise item
            yield item
    finally:
        waiting.clear()
        for worker in crew:
            worker.close()


def _next(waiting: list[Trial]) -> Trial | None:
    try:
        return waiting.pop()
    except IndexError:
        return None
