"""Runs a search off the calling thread, which stays free for the clock, callbacks and Ctrl-C."""

import threading
from collections.abc import Callable

import numpy as np

from shoplab.models.result import Progress
from shoplab.models.running.interrupts import deferred_interrupts
from shoplab.models.running.run import TICK, Run
from shoplab.models.running.threads import THREAD_NAME

Callback = Callable[[Progress], object]

# A thread that is compiling, or deep in CP-SAT's presolve, cannot stop. It is left to end alone.
_PATIENCE = 0.4


def supervise(
    run: Run,
    search: Callable[[Run], object],
    callback: Callback | None = None,
    *,
    reported: int = 0,
) -> None:
    """Return when `search(run)` has ended or the budget has; raise what it raised.

    The callback has already seen the first `reported` points of the trace.
    """
    errors: list[BaseException] = []
    done = threading.Event()

    def work() -> None:
        try:
            search(run)
        except BaseException as error:
            errors.append(error)
        finally:
            done.set()

    def report() -> None:
        nonlocal reported
        while callback is not None and reported < len(run.incumbent.trace):
            reported += 1
            answer = callback(run.incumbent.trace[reported - 1])
            if isinstance(answer, bool | np.bool_) and answer:
                run.stop("callback")

    thread = threading.Thread(target=work, name=THREAD_NAME)
    with deferred_interrupts() as interruption:
        try:
            thread.start()
            while not (done.wait(TICK) or interruption.requested or _is_overdue(run)):
                run.refresh_flags()
                report()
        except KeyboardInterrupt:  # from a callback, or from a handler of the program's own
            interruption.requested = True
        finally:
            run.stopped()
            run.stop("finished")
            run.refresh_flags()
            thread.join(_PATIENCE)
    if interruption.requested:
        run.stopped_by = "interrupted"
    if errors:
        raise errors[0]
    report()


def _is_overdue(run: Run) -> bool:
    # A count of iterations ends with the search's last offer, which must be awaited to repeat.
    return run.stopped() and (run.stopped_by != "max_iterations" or not run.remaining)
