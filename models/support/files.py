"""Writes files so that nothing is lost."""

import os
import shutil
import tempfile
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from shoplab.models.errors import InputError


def write_atomically(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Replace a file in one step: whatever fails, the old file is whole. Text is UTF-8."""
    data = content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".shoplab-{os.urandom(8).hex()}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}") from error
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
            if not target.is_file():
                kind = "a folder" if target.is_dir() else "not a regular file"
                raise InputError(f"{path}: cannot be written: it is {kind}")
            if not os.access(target, os.W_OK):
                raise InputError(f"{path}: cannot be written: it is read-only")
        if not target.parent.is_dir():
            raise InputError(f"{path}: cannot be written: there is no folder {path.parent}")
        tempfile.TemporaryFile(dir=target.parent).close()
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from error


def make_folder(path: Path) -> Path:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be made a folder: {error.strerror}") from error
    return path
