"""Finds a benchmark's file: in SHOPLAB_DATA, in the cache, or else at its pinned address."""

import hashlib
import os
from functools import cache
from pathlib import Path
from typing import NamedTuple

from shoplab.instances.catalogue.entries import Benchmark, origin_of, read_data_file
from shoplab.instances.catalogue.families import FAMILIES
from shoplab.instances.files import read_bytes
from shoplab.models.errors import InputError
from shoplab.models.support.cache_folder import cache_folder

_CONNECT_SECONDS, _READ_SECONDS = 4, 20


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
    download = download_of(benchmark)
    return bool(_own_copy(download) or _cached_copy(download))


def fetch(download: Download) -> Path:
    """The path of the file, whose checksum is the published one."""
    if path := _own_copy(download):
        if not _is_intact(path, download):
            raise InputError(
                f"{path} is not the published file: its checksum differs. Replace it with "
                f"{download.url}, or give its path to read it as it is"
            )
        return path
    if path := _cached_copy(download):
        return path
    if os.environ.get("SHOPLAB_OFFLINE", "").lower() not in ("", "0", "false", "no"):
        raise _unavailable(download, "SHOPLAB_OFFLINE is set")
    return _retrieve(download)


def _own_copy(download: Download) -> Path | None:
    if folder := os.environ.get("SHOPLAB_DATA"):
        path = Path(folder, download.file)
        if os.access(path, os.F_OK):
            return path
    return None


def _cached_copy(download: Download) -> Path | None:
    if folder := cache_folder("data"):
        path = folder / download.file
        if path.is_file() and _is_intact(path, download):
            return path
    return None


def _is_intact(path: Path, download: Download) -> bool:
    data = read_bytes(path)
    # A checkout on Windows changes line ends, and nothing else.
    forms = (data, data.replace(b"\r\n", b"\n"))
    return any(hashlib.sha256(form).hexdigest() == download.sha256 for form in forms)


def _retrieve(download: Download) -> Path:
    import pooch

    folder = cache_folder("data")
    if folder is None:
        raise _unavailable(download, "no cache folder can be written")
    downloader = pooch.HTTPDownloader(timeout=(_CONNECT_SECONDS, _READ_SECONDS))
    checksum = f"sha256:{download.sha256}"
    try:
        pooch.retrieve(download.url, checksum, download.file, folder, downloader=downloader)
    except OSError as error:
        raise _unavailable(download, f"the download failed ({type(error).__name__})") from error
    except ValueError as error:
        raise _unavailable(download, "the download had the wrong checksum") from error
    return folder / download.file


def _unavailable(download: Download, reason: str) -> InputError:
    folder = os.environ.get("SHOPLAB_DATA")
    place = f"{folder} (SHOPLAB_DATA)" if folder else "a folder, and set SHOPLAB_DATA to it"
    return InputError(
        f"{download.file} is not on this machine, and {reason}. Save {download.url} as "
        f"{download.file} in {place}. ta01 to ta80 and ta001 to ta120 always work offline; "
        "`shoplab instances --offline` lists all that do"
    )


@cache
def _files() -> dict[str, tuple[str, str]]:
    """Each file's checksum, and its name at the address where that differs."""
    rows = read_data_file("checksums.csv")
    return {row["file"]: (row["sha256"], row["published_as"]) for row in rows}
