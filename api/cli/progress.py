"""The line that shows a solve's progress on a terminal."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from shoplab.models.result import Progress
from shoplab.models.running.clock import clock
from shoplab.models.running.supervision import Callback
from shoplab.reports.verdict import gap_label


@contextmanager
def live_progress() -> Iterator[Callback | None]:
    """A callback for `solve`, or None where the output goes to a pipe or a file."""
    if not (sys.stdout.isatty() and sys.stderr.isatty()):
        yield None
        return
    from rich.console import Console
    from rich.live import Live
    from rich.text import Text

    began, latest = clock.now(), None

    def note(progress: Progress) -> None:
        nonlocal latest
        latest = progress

    def line() -> Text:
        elapsed = f"{clock.now() - began:5.1f} s"
        if latest is None:
            return Text(f"{elapsed}  starting")
        facts = f"best {latest.value}  bound {latest.lower_bound}  gap {gap_label(latest.gap)}"
        return Text.assemble(f"{elapsed}  {facts}", ("  Ctrl-C keeps the best", "dim"))

    with Live(get_renderable=line, console=Console(stderr=True), transient=True):
        yield note
