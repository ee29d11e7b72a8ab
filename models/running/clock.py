"""A clock that stands still while kernels compile."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager


class _Clock:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._compilers = 0
        self._frozen_at = 0.0
        self._lost = 0.0
        self._announced = False

    def now(self) -> float:
        with self._lock:
            return self._frozen_at if self._compilers else time.monotonic() - self._lost

    @property
    def seconds_compiling(self) -> float:
        """How long the clock has stood still so far."""
        with self._lock:
            return time.monotonic() - self._frozen_at if self._compilers else self._lost

    @contextmanager
    def compiling(self) -> Iterator[None]:
        with self._lock:
            if not self._compilers:
                self._frozen_at = time.monotonic() - self._lost
            self._compilers += 1
            announced, self._announced = self._announced, True
        if not announced:
            logging.getLogger("shoplab").warning(
                "shoplab is compiling. That happens once per computer, and is not timed."
            )
        try:
            yield
        finally:
            with self._lock:
                self._compilers -= 1
                if not self._compilers:
                    self._lost = time.monotonic() - self._frozen_at


# numba compiles under one lock for the whole process, so one clock serves every run.
clock = _Clock()
