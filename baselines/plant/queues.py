"""Sets of machines, each with the free operations that have no machine outside it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from shoplab.baselines.plant.capacity import Capacity
from shoplab.baselines.plant.free_work import FreeWork
from shoplab.models.ticks import Ints

_MOST_SETS = 2_000
_OVERHEAD = 5_000  # a set costs as much time as so many options, however small it is


class Queue(NamedTuple):
    """The arrays have one entry per operation, in rising order of operations.

    Any of these operations take at least their `work` from the start of the first to the end of the
    last, less `spared`: the first on each machine may have had its setup earlier.
    """

    capacity: Capacity
    operations: Ints
    duration: Ints  # the least
    work: Ints  # with the least setup
    spared: int

    def only(self, chosen: Ints) -> "Queue":
        return self._replace(
            operations=self.operations[chosen],
            duration=self.duration[chosen],
            work=self.work[chosen],
        )

    def work_so_far(self, order: Ints) -> Ints:
        """The least work of the first operation in this order, of the first two, and so on."""
        with_setups = np.cumsum(self.work[order]) - self.spared
        return np.maximum(np.cumsum(self.duration[order]), with_setups)


def queues_of(work: FreeWork, effort: float = np.inf) -> Iterator[Queue]:
    """The likely bottlenecks first, until about `effort` options have been looked at."""
    option_counts = np.diff(work.plant.option_first)
    surplus = _family_surplus(work)
    for machines in _machine_sets(work):
        options = np.sort(np.concatenate([work.on_machine[machine] for machine in machines]))
        operations, counts = np.unique(work.operation[options], return_counts=True)
        inside = counts == option_counts[operations]
        yield (queue := _queue(work, machines, options[np.repeat(inside, counts)], surplus))
        if (effort := effort - (len(options) + _OVERHEAD) * queue.capacity.calendars) < 0:
            return


def _machine_sets(work: FreeWork) -> list[list[int]]:
    """Those that some operation chooses from, and their unions where they overlap."""
    plant, firsts = work.plant, work.plant.option_first[:-1]
    busy = np.flatnonzero(work.is_free & (work.least_duration > 0))
    # Sums of random numbers tell sets apart. A collision would only leave a set untried.
    marks = np.random.default_rng(0).integers(2**40, size=len(plant.first_row))
    keys = np.add.reduceat(marks[plant.option_machine], firsts)[busy]
    _, examples, which = np.unique(keys, True, True)
    loads = np.bincount(which, work.least_duration[busy])
    sizes = np.diff(plant.option_first)[busy[examples]]
    found: dict[frozenset[int], float] = {}
    for index in np.argsort(-loads / sizes)[:_MOST_SETS].tolist():
        begin = firsts[busy[examples[index]]]
        found[frozenset(plant.option_machine[begin : begin + sizes[index]].tolist())] = loads[index]
    union_of: dict[int, frozenset[int]] = {}
    for machines in found:
        if not machines <= union_of.get(min(machines), frozenset()):
            union = machines.union(*(union_of.get(machine, ()) for machine in machines))
            union_of |= dict.fromkeys(union, union)
    for machines, load in list(found.items()):
        if (union := union_of[min(machines)]) != machines:
            found[union] = found.get(union, 0) + load
    return [sorted(item) for item in sorted(found, key=lambda item: -found[item] / len(item))]


def _family_surplus(work: FreeWork) -> Ints:
    """How much more than its least setup each option needs if it follows another family."""
    surplus = np.zeros_like(work.setup_between)
    for setups in work.setups.values():
        surplus[setups.options] = setups.from_other_families - work.setup_between[setups.options]
    return surplus


def _queue(work: FreeWork, machines: list[int], options: Ints, surplus: Ints) -> Queue:
    operations, firsts = np.unique(work.operation[options], return_index=True)
    duration = work.least_duration[operations]
    capacity = Capacity(work.instance, machines, min(len(operations), work.instance.n_jobs))
    if not work.setups:
        return Queue(capacity, operations, duration, duration, 0)
    # Each family is changed to at least once. That is charged to its operation that starts last,
    # which is in most of the subsets that the bounds look at.
    families = work.instance.stated_rules.families
    assert families is not None
    family = families.of_operation[operations]
    order = np.lexsort((-work.earliest.starts[operations], family))
    begins = np.unique(family[order], return_index=True)[1]
    least_surplus = np.minimum.reduceat(surplus[options], firsts)[order]
    changeover = np.zeros_like(duration)
    changeover[order[begins]] = np.minimum.reduceat(least_surplus, begins)
    setups = work.setup_between[options]
    least = np.minimum.reduceat(work.plant.option_duration[options] + setups, firsts)
    spared = sum(
        int(np.sort(amounts)[-len(machines) :].sum())
        for amounts in (np.maximum.reduceat(setups, firsts), changeover)
    )
    return Queue(capacity, operations, duration, least + changeover, spared)
