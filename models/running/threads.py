"""How many threads to use, and how to run them together."""

import os
import threading
from collections.abc import Callable, Sequence

from shoplab.models.errors import InputError
from shoplab.models.limits import MAX_WORKERS
from shoplab.models.support.arguments import require_whole

THREAD_NAME = "shoplab"


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return min(len(os.sched_getaffinity(0)), MAX_WORKERS)
    return min(os.cpu_count() or 1, MAX_WORKERS)


def require_workers(workers: int | None) -> int:
    """The number of threads that a `workers` argument stands for."""
    if workers is None:
        return available_cores()
    if require_whole("workers", workers, minimum=1) > MAX_WORKERS:
        raise InputError(f"workers is {workers}; at most {MAX_WORKERS} are supported")
    return int(workers)


def together(tasks: Sequence[Callable[[], object]], on_error: Callable[[], object]) -> None:
    """Run the tasks at once, the first on this thread. Wait for all, then raise the first error."""
    errors: list[BaseException] = []

    def guarded(task: Callable[[], object]) -> None:
        try:
            task()
        except BaseException as error:
            errors.append(error)
            on_error()

    threads = [
        threading.Thread(target=guarded, args=(task,), name=THREAD_NAME) for task in tasks[1:]
    ]
    for thread in threads:
        thread.start()
    guarded(tasks[0])
    for thread in threads:
        thread.join()
    if errors:
        raise errors[0]


def stragglers() -> list[threading.Thread]:
    """The threads of ended runs that are still compiling or presolving, and cannot be stopped."""
    return [thread for thread in threading.enumerate() if thread.name == THREAD_NAME]


def await_stragglers() -> None:
    """Each holds a core until it ends, which would spoil the timing of the next run."""
    for thread in stragglers():
        thread.join()
