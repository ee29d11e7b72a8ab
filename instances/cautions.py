"""Warnings about how a source was read.

A warning is one of an instance's notes, so that every report shows it. `load` also issues it.
"""

import warnings
from collections.abc import Iterable

from shoplab.models.errors import InputWarning

_MARK = "Warning: "


def warning(sentence: str) -> str:
    """The note that warns of something."""
    return _MARK + sentence


def is_warning(note: str) -> bool:
    return note.startswith(_MARK)


def issue_warnings(notes: Iterable[str], source: object) -> None:
    """Warn the caller of the function that calls this one."""
    for note in filter(is_warning, notes):
        warnings.warn(f"{source}: {note.removeprefix(_MARK)}", InputWarning, stacklevel=3)
