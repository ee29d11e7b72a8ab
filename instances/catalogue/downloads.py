"""Finds a benchmark's file: in SHOPLAB_DATA, in the cache, or else at its pinned address."""

import hashlib
import os
import sys
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import NamedTuple

from shoplab.instances.catalogue.entries import Benchmark, origin_of, read_data_file
from shoplab.instances.catalogue.families import FAMILIES
from shoplab.instances.catalogue.patterns import matching_benchmarks
from shoplab.instances.catalogue.transfer import transfer
from shoplab.instances.files import read_bytes
from shoplab.models.errors import InputError
from shoplab.models.support.cache_folder import cache_folder
from shoplab.models.support.files import write_atomically


class Download(NamedTuple):
    file: str
    url: str
    sha256: str


def download_of(benchmark: Benchmark) -> Download:
    origin = origin_of(benchmark)
    family = FAMILIES[origin.family]
    file = origin.name.partition("-")[0] + family.extension
    sha256, published_as = _files()[file]
    return Download(file, family.address.format(file=published_as or file), sha256)


def is_offline(benchmark: Benchmark) -> bool:
    """Whether the benchmark loads without the network."""
    if benchmark.seeds:
        return True
    source = download_of(benchmark)
    return bool(_own_copy(source) or _cached_copy(source))


def download(patterns: str | Iterable[str]) -> list[Path]:
    """Fetch the files of these benchmarks for use offline, and return their paths.

    A pattern is a name, a glob, a set or a family, as in `shoplab instances`. Files that are here
    already are not fetched again, so a second call resumes. Progress goes to standard error.
    """
    benchmarks = matching_benchmarks([patterns] if isinstance(patterns, str) else patterns)
    wanted = dict.fromkeys(download_of(item) for item in benchmarks if not item.seeds)
    return [fetch(item, f" ({done} of {len(wanted)})") for done, item in enumerate(wanted, start=1)]


def fetch(source: Download, progress: str = "") -> Path:
    """The path of the file, whose checksum is the published one."""
    if path := _own_copy(source):
        if not _is_intact(path, source):
            raise InputError(
                f"{path} is not the published file: its checksum differs. Replace it with "
                f"{source.url}, or give its path to read it as it is"
            )
        return path
    if path := _cached_copy(source):
        return path
    if os.environ.get("SHOPLAB_OFFLINE", "").lower() not in ("", "0", "false", "no"):
        raise _unavailable(source, "SHOPLAB_OFFLINE is set")
    return _retrieve(source, progress)


def _own_copy(source: Download) -> Path | None:
    if folder := os.environ.get("SHOPLAB_DATA"):
        path = Path(folder, source.file)
        if os.access(path, os.F_OK):
            return path
    return None


def _cached_copy(source: Download) -> Path | None:
    if folder := cache_folder("data"):
        path = folder / source.file
        if path.is_file() and _is_intact(path, source):
            return path
    return None


def _is_intact(path: Path, source: Download) -> bool:
    data = read_bytes(path)
    # A checkout on Windows changes line ends, and nothing else.
    forms = (data, data.replace(b"\r\n", b"\n"))
    return any(hashlib.sha256(form).hexdigest() == source.sha256 for form in forms)


def _retrieve(source: Download, progress: str) -> Path:
    folder = cache_folder("data")
    if folder is None:
        raise _unavailable(source, "no cache folder can be written")
    print(f"Downloading {source.file}{progress}", file=sys.stderr)
    try:
        content = transfer(source.url, source.sha256)
    except InputError as error:
        raise _unavailable(source, str(error)) from None
    write_atomically(folder / source.file, content)
    return folder / source.file


def _unavailable(source: Download, reason: str) -> InputError:
    folder = os.environ.get("SHOPLAB_DATA")
    place = f"{folder} (SHOPLAB_DATA)" if folder else "a folder, and set SHOPLAB_DATA to it"
    return InputError(
        f"{source.file} is not on this computer, and {reason}. Save {source.url} as "
        f"{source.file} in {place}. ta01 to ta80 and ta001 to ta120 always work offline; "
        "`shoplab instances --offline` lists all that do"
    )


@cache
def _files() -> dict[str, tuple[str, str]]:
    """Each file's checksum, and its name at the address where that differs."""
    rows = read_data_file("checksums.csv")
    return {row["file"]: (row["sha256"], row["published_as"]) for row in rows}
