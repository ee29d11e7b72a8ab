"""How far a campaign has got, and how long it will still take."""

import math
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from typing import NamedTuple

_SECONDS_BETWEEN_LOG_LINES = 30


class Status(NamedTuple):
    done: int  # stored and failed runs included
    total: int
    failed: int
    seconds_left: float | None  # None until there is something to go by

    def __str__(self) -> str:
        words = f"{self.done}/{self.total} runs"
        if self.failed:
            words += f", {self.failed} failed"
        if self.seconds_left is not None:
            words += f", {timedelta(seconds=min(math.ceil(self.seconds_left), 10**9))} remaining"
        return words


Listener = Callable[[Status], object]


@contextmanager
def progress_bar() -> Iterator[Listener]:
    """A listener for standard error: a bar on a terminal, an occasional line in a log."""
    if not sys.stderr.isatty():
        yield _log_lines()
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TimeElapsedColumn

    columns = (TimeElapsedColumn(), BarColumn(), "{task.description}")
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("starting", total=None)
        yield lambda status: bar.update(
            task, completed=status.done, total=status.total, description=str(status)
        )


def _log_lines() -> Listener:
    printed_at = time.monotonic()

    def note(status: Status) -> None:
        nonlocal printed_at
        if time.monotonic() - printed_at >= _SECONDS_BETWEEN_LOG_LINES:
            printed_at = time.monotonic()
            print(status, file=sys.stderr, flush=True)

    return note
