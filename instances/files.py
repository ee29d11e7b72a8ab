"""Finds a file and reads its bytes."""

import os
import stat
from pathlib import Path

from shoplab.instances.limits import MAX_FILE_BYTES, MEGABYTE
from shoplab.models.errors import InputError


def is_file(path: str | os.PathLike[str]) -> bool:
    """Whether something other than a folder is there. A pipe counts."""
    try:
        return not stat.S_ISDIR(Path(path).stat().st_mode)
    except (OSError, ValueError):
        return False


def is_folder(path: str | os.PathLike[str]) -> bool:
    return os.path.isdir(path)  # noqa: PTH112 (Path takes "" for the current folder)


def split_choice(source: str) -> tuple[str, str | None]:
    """FILE#CHOICE is one instance of a file that holds many."""
    file, _, choice = source.rpartition("#")
    return (file, choice) if is_file(file) and not is_file(source) else (source, None)


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            # A pipe reports no size, so the read has a limit of its own.
            data = b"" if size > MAX_FILE_BYTES else file.read(size or MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"{path}: cannot be read: {reason}") from error
    if max(size, len(data)) > MAX_FILE_BYTES:
        raise InputError(f"{path}: is too large: the limit is {MAX_FILE_BYTES // MEGABYTE} MB")
    return data
