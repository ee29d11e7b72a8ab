"""Pairs of jobs, of which the first is complete before the second begins."""

import reprlib
from graphlib import CycleError, TopologicalSorter
from typing import Any

import numpy as np

from shoplab.models.errors import InputError
from shoplab.models.names import Name, NameIndex
from shoplab.models.support.exact_numbers import as_list
from shoplab.models.support.wording import abridged
from shoplab.models.ticks import Ints

Precedences = tuple[tuple[int, int], ...]

_SHOWN = 12  # jobs of a cycle


def read_precedences(job_names: tuple[Name, ...], given: Any) -> Precedences:
    """The distinct pairs of positions, sorted."""
    if given is None:
        return ()
    jobs, pairs = NameIndex(job_names, "job", wary=True), set()
    for pair in given if isinstance(given, set | frozenset) else as_list(given, "the precedences"):
        if not isinstance(pair, tuple | list | np.ndarray) or len(pair) != 2:
            raise InputError(f"a precedence is {reprlib.repr(pair)}; expected (first, second)")
        place = f"the precedence ({pair[0]!r}, {pair[1]!r})"
        pairs.add((jobs.find(pair[0], place), jobs.find(pair[1], place)))
    precedences = tuple(sorted(pairs))
    try:
        _sorter(precedences).prepare()
    except CycleError as error:
        cycle = error.args[1][:-1]
        first = cycle.index(min(cycle))
        names = [repr(job_names[job]) for job in cycle[first:] + cycle[: first + 1]]
        path = abridged(names, _SHOWN, " -> ")
        raise InputError(f"the precedences form a cycle: {path}") from None
    return precedences


def job_ranks(precedences: Precedences, jobs: int) -> Ints:
    """Each job's place in an order that follows the precedences."""
    depth = np.zeros(jobs, np.int64)
    ordered = list(_sorter(precedences).static_order())
    depth[ordered] = np.arange(len(ordered))
    return np.argsort(np.argsort(depth, kind="stable"))


def adjacency(tails: Ints, heads: Ints, jobs: int) -> tuple[Ints, Ints]:
    """The heads of each job's arcs: job j has `heads[first[j] : first[j + 1]]`."""
    first = np.concatenate([[0], np.cumsum(np.bincount(tails, minlength=jobs))])
    return first, heads[np.argsort(tails, kind="stable")]


def _sorter(precedences: Precedences) -> TopologicalSorter[int]:
    sorter: TopologicalSorter[int] = TopologicalSorter()
    for before, after in precedences:
        sorter.add(after, before)
    return sorter
