"""The files that make up a program, so that a changed one is told from the old one."""

import hashlib
import os
import re
import shutil
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise
from pathlib import Path

from shoplab.models.errors import InputError

# Scripts, archives, libraries and settings. Any other file may be a log that the program writes.
_SUFFIX = re.compile(
    r"\.(py|pyz|jl|r|m|js|mjs|ts|rb|pl|lua|php|sh|ps1|go|java|jar|class|exe|dll|so|dylib|wasm"
    r"|mzn|mod|cfg|conf|ini|properties|toml|yaml|yml)",
    re.IGNORECASE,
)
_FIRST_BYTES = (b"#!", b"\x7fELF")  # of scripts and executables, which need no suffix
_CLASS_PATH_FLAGS = ("-cp", "-classpath", "--class-path")


def find_executable(name: str) -> str:
    if found := shutil.which(name):
        return str(Path(found).absolute())  # links stay: a virtual environment's Python is one
    if not os.path.isfile(name):  # noqa: PTH113 (pathlib raises on a name that is too long)
        raise InputError(f"the program {name!r} was not found")
    if not os.access(name, os.X_OK):
        raise InputError(f"{name!r} is not executable; name its interpreter first, or use chmod +x")
    raise InputError(f"the program {name!r} is not on the PATH; write ./{name}")


def code_files(words: Sequence[str]) -> list[str]:
    """The files of code or settings that a command's arguments name."""
    named = (path for before, word in pairwise(words) for path in _candidates(before, word))
    return [str(path.absolute()) for path in dict.fromkeys(named) if _is_code(path)]


def digest_of(files: Sequence[str]) -> str:
    """A digest of the files' contents. Raises OSError if one cannot be read."""
    parts = []
    for file in files:
        status = Path(file).stat()
        parts.append(_digest(file, status.st_size, status.st_mtime_ns, status.st_ctime_ns))
    return hashlib.sha256(b"".join(parts)).hexdigest()[:16]


@cache
def _digest(file: str, *version: int) -> bytes:
    with Path(file).open("rb") as content:
        return hashlib.file_digest(content, "sha256").digest()


def _candidates(before: str, word: str) -> Iterator[Path]:
    for part in filter(None, word.rpartition("=")[2].split(os.pathsep)):
        yield Path(part)
        if before in _CLASS_PATH_FLAGS:
            folder = Path(part.removesuffix("*"))
            yield from sorted(folder.glob("*.jar" if part.endswith("*") else "**/*.class"))
    if all(map(str.isidentifier, names := word.split("."))):  # `java Solver`, `python -m solver`
        yield Path(*names).with_suffix(".py" if before == "-m" else ".class")


def _is_code(path: Path) -> bool:
    try:
        if not path.is_file():
            return False
        with path.open("rb") as file:
            return bool(_SUFFIX.fullmatch(path.suffix)) or file.read(4).startswith(_FIRST_BYTES)
    except OSError:
        return False
