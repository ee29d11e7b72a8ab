"""Binary heaps of (key, item) in arrays that the caller owns, with the least key on top."""

from typing import NamedTuple

import numpy as np

from shoplab.models.kernels.compiling import subroutine
from shoplab.models.ticks import Ints


class Heaps(NamedTuple):
    """Several heaps side by side. Heap h holds `size[h]` entries, from position `base[h]` on."""

    base: Ints  # (heaps,)
    size: Ints  # (heaps,)
    key: Ints  # (total capacity,)
    item: Ints  # (total capacity,)


def new_heaps(capacities: Ints) -> Heaps:
    base = np.cumsum(capacities) - capacities
    return Heaps(base, np.zeros_like(base), *np.zeros((2, capacities.sum()), np.int64))


@subroutine
def push(heaps: Heaps, heap: int, key: int, item: int) -> None:
    keys, items = heaps.key[heaps.base[heap] :], heaps.item[heaps.base[heap] :]
    hole = heaps.size[heap]
    heaps.size[heap] += 1
    while hole and keys[(hole - 1) >> 1] > key:
        parent = (hole - 1) >> 1
        keys[hole], items[hole] = keys[parent], items[parent]
        hole = parent
    keys[hole], items[hole] = key, item


@subroutine
def pop(heaps: Heaps, heap: int) -> tuple[int, int]:
    keys, items = heaps.key[heaps.base[heap] :], heaps.item[heaps.base[heap] :]
    top = keys[0], items[0]
    last = heaps.size[heap] = heaps.size[heap] - 1
    hole = 0
    while 2 * hole + 1 < last:
        child = 2 * hole + 1
        child += keys[child + 1] < keys[child]
        if keys[child] >= keys[last]:
            break
        keys[hole], items[hole] = keys[child], items[child]
        hole = child
    keys[hole], items[hole] = keys[last], items[last]
    return top
