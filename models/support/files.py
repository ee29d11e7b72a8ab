"""Writes files so that nothing is lost."""

import os
import shutil
import sys
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from shoplab.models.errors import InputError
from shoplab.models.support.spreadsheets import TABLE_SUFFIXES

# On Windows a file cannot be replaced while another program has it open. Virus scanners and
# indexers let go within these pauses, in seconds; a spreadsheet does not, so they are short.
_PAUSES = (0.01, 0.05, 0.2)


def write_atomically(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Replace a file in one step: whatever fails, the old file is whole. Text is UTF-8."""
    data = content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content
    target = Path(os.path.realpath(path))
    draft = _draft_in(target.parent)
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        _replace(draft, target)
    except OSError as error:
        raise _refusal(path, error) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def require_writable(path: Path, inputs: Iterable[Path | None] = ()) -> None:
    """Refuse an output that is one of the inputs, or that cannot be written."""
    try:
        target = Path(os.path.realpath(path))
        if target.exists():
            if any(source and source.exists() and target.samefile(source) for source in inputs):
                raise InputError(f"{path}: this is the input, which is never overwritten")
            if target.suffix.lower() in TABLE_SUFFIXES and any(
                source and source.is_dir() and target.parent.samefile(source) for source in inputs
            ):
                raise InputError(f"{path}: this is part of the input, which is never overwritten")
            if not target.is_file():
                kind = "a folder" if target.is_dir() else "not a regular file"
                raise InputError(f"{path}: cannot be written: it is {kind}")
            if not os.access(target, os.W_OK):
                raise InputError(f"{path}: cannot be written: it is read-only")
            target.open("r+b").close()  # fails on Windows if a spreadsheet has it open
        if not target.parent.is_dir():
            raise InputError(f"{path}: cannot be written: there is no folder {path.parent}")
        try_writing_in(target.parent)
    except OSError as error:
        raise _refusal(path, error) from error


def try_writing_in(folder: Path) -> None:
    """Raise OSError unless a file can be made in `folder`.

    On Windows `os.access` calls every folder writable, and `tempfile` trusts it: where permission
    is denied, it goes on to try two billion other names.
    """
    draft = _draft_in(folder)
    draft.open("xb").close()
    with suppress(OSError):
        draft.unlink()


def make_folder(path: Path) -> Path:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be made a folder: {error.strerror}") from error
    return path


def _draft_in(folder: Path) -> Path:
    return folder / f".shoplab-{os.urandom(8).hex()}.tmp"


def _replace(draft: Path, target: Path) -> None:
    for pause in _PAUSES if sys.platform == "win32" else ():
        with suppress(PermissionError):
            draft.replace(target)
            return
        time.sleep(pause)
    draft.replace(target)


def _refusal(path: str | os.PathLike[str], error: OSError) -> InputError:
    maybe_open = sys.platform == "win32" and isinstance(error, PermissionError)
    advice = ". If another program has it open, close it there" if maybe_open else ""
    return InputError(f"{path}: cannot be written: {error.strerror or error}{advice}")
