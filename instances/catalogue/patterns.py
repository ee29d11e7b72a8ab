"""Turns names, sets and globs into a list of what `load` takes."""

import glob
import os
from collections.abc import Collection, Iterable
from fnmatch import filter as matching

from shoplab.instances.catalogue import entries
from shoplab.instances.files import is_file, is_folder, split_choice
from shoplab.models.errors import InputError
from shoplab.models.support.wording import did_you_mean

_JOB_SHOPS = "ft10 la29 abz8 swv06 yn4 ta21 ta41 ta51 ta71 dmu16 dmu46 dmu76"
_FLOW_SHOPS = (1, 16, 186, 201, 216, 256, 301, 371, 386, 406, 416, 496)
_FLEXIBLE = (
    "mk06 mk10 mk13 dpp06a dpp07a dpp12a dpp13a dpp18a abz7_rdata la25_rdata behnke13 behnke38"
)
SETS = {
    "job-shop-quick": _JOB_SHOPS.split(),
    "job-shop-tardiness-quick": [f"ta{tens}1{entries.WITH_DUE_DATES}" for tens in range(5)],
    "la-tardiness-quick": [
        f"la{number}-f1.3" for number in (16, 19, 21, 24, 27, 29, 31, 34, 36, 38)
    ],
    "flexible-job-shop-quick": _FLEXIBLE.split(),
    "flow-shop-quick": [f"vallada{number:03}" for number in _FLOW_SHOPS],
    "flow-shop-makespan-quick": [f"ta{number:03}" for number in (23, 43, 53, 57, 83, 87, 103, 113)],
    "flow-shop-setups-quick": [
        f"sdst{longest}_ta0{tens}1" for longest in (10, 50, 125) for tens in (1, 4, 5, 7)
    ],
    "single-machine-setups-quick": [f"wt_sds_{number}" for number in range(1, 121, 5)],
}

Pattern = str | os.PathLike[str]


def expand(patterns: Pattern | Iterable[Pattern]) -> list[str]:
    """The names and paths that the patterns stand for, in order and once each.

    A pattern is a file, a catalogue name, a set such as job-shop-quick, or a glob over the
    catalogue or, failing that, over files.
    """
    given = [patterns] if isinstance(patterns, str | os.PathLike) else patterns
    return list(dict.fromkeys(name for pattern in given for name in _matches(os.fspath(pattern))))


def matching_benchmarks(patterns: Iterable[str]) -> list[entries.Benchmark]:
    """For a listing, a family's name is a pattern too, and ta01-due stands for ta01."""
    everything = {benchmark.name: benchmark for benchmark in entries.benchmarks()}
    found = {}
    for pattern in patterns:
        names = _in_catalogue(pattern) or _in_family(pattern.lower(), everything.values())
        if not names:
            raise InputError(f"{pattern}: no such benchmark, family or set.{_suggestion(pattern)}")
        for name in names:
            base = name.removesuffix(entries.WITH_DUE_DATES)
            found[base] = everything[base]
    return list(found.values())


def _in_catalogue(pattern: str) -> list[str]:
    pattern = pattern.lower()
    if pattern in SETS:
        return SETS[pattern]
    if entries.is_known(pattern):
        return [pattern]
    if pattern.endswith(entries.WITH_DUE_DATES):
        bases = _glob(pattern.removesuffix(entries.WITH_DUE_DATES))
        return list(filter(entries.is_known, (base + entries.WITH_DUE_DATES for base in bases)))
    return _glob(pattern)


def _glob(pattern: str) -> list[str]:
    """`la*` is Lawrence's 40, and not their 300 variants too. `la*_*` asks for variants."""
    names = matching(entries.names(), pattern)
    originals = [name for name in names if not entries.is_variant(name)]
    return originals if originals and pattern != "*" else names


def _in_family(family: str, benchmarks: Collection[entries.Benchmark]) -> list[str]:
    return [item.name for item in benchmarks if item.family == family] or [
        item.name for item in benchmarks if item.family.startswith(family)
    ]


def _suggestion(pattern: str) -> str:
    return did_you_mean(pattern, SETS) or entries.near_names(pattern)


def _matches(pattern: str) -> list[str]:
    if is_file(split_choice(pattern)[0]):
        return [pattern]
    # Path.glob takes no absolute pattern.
    found = _in_catalogue(pattern) or [pattern] * is_folder(pattern)
    found = found or sorted(filter(is_file, glob.glob(pattern)))  # noqa: PTH207
    if not found:
        raise InputError(f"{pattern}: no such file, benchmark or set.{_suggestion(pattern)}")
    return found
