"""Prints tables and facts. Users' text is never read as markup or as terminal codes."""

import io
import json
import re
import sys
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from shoplab.models.errors import InputWarning

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def redirect_as_utf8() -> None:
    """Files and pipes get UTF-8. Windows would give them a code page that lacks most letters."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper) and not stream.isatty():
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def print_data(text: str) -> None:
    """A file's content: unchanged for a file or a pipe, and with escapes for a terminal."""
    print(printable(text) if sys.stdout.isatty() else text, end="")


def printable(text: object) -> str:
    """The text, with escapes for control codes and for what the terminal cannot encode."""
    shown = _CONTROL.sub(lambda found: repr(found[0])[1:-1], str(text))
    encoding = sys.stdout.encoding or "utf-8"
    return shown.encode(encoding, "backslashreplace").decode(encoding)


def print_table(header: Sequence[str] | None, rows: Iterable[Sequence[object]]) -> None:
    """Aligned columns, one line per row whatever the terminal's width, so that grep works."""
    from rich.cells import cell_len

    table = [
        ["" if cell is None else printable(cell) for cell in row]
        for row in ([header, *rows] if header else rows)
    ]
    widths = [max(map(cell_len, column)) for column in zip(*table, strict=True)]
    for row in table:
        cells = zip(row, widths, strict=True)
        print("  ".join(cell + " " * (width - cell_len(cell)) for cell, width in cells).rstrip())


def print_json(document: Any) -> None:
    print(json.dumps(document, allow_nan=False))


@contextmanager
def input_warnings_printed() -> Iterator[None]:
    """Show each on standard error as a plain sentence, without Python's file and line."""
    with warnings.catch_warnings(action="always", category=InputWarning):
        usual = warnings.showwarning

        def show(message: Warning | str, category: type[Warning], *rest: Any, **named: Any) -> None:
            if issubclass(category, InputWarning):
                print(f"Warning: {printable(message)}", file=sys.stderr)
            else:
                usual(message, category, *rest, **named)

        warnings.showwarning = show
        yield
