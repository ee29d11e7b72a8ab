"""Turns Ctrl-C into a request, so that it cannot tear an import, a check or a file in two."""

import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

_SECONDS_TO_COMPLY = 3  # after which another Ctrl-C is raised as usual


class Interruption:
    """The handler of SIGINT. It takes no lock, since it can run between any two statements."""

    def __init__(self) -> None:
        self.requested, self._since = False, 0.0

    def __call__(self, number: int, frame: object) -> None:
        if not self.requested:
            self.requested, self._since = True, time.monotonic()
        elif time.monotonic() - self._since > _SECONDS_TO_COMPLY:
            raise KeyboardInterrupt


@contextmanager
def deferred_interrupts() -> Iterator[Interruption]:
    """Note Ctrl-C instead of raising it. A handler of the program's own is left in place."""
    on_main_thread = threading.current_thread() is threading.main_thread()
    handler = signal.getsignal(signal.SIGINT) if on_main_thread else None
    if handler is not signal.default_int_handler:
        yield handler if isinstance(handler, Interruption) else Interruption()
        return
    interruption = Interruption()
    signal.signal(signal.SIGINT, interruption)
    try:
        yield interruption
    finally:
        signal.signal(signal.SIGINT, handler)
