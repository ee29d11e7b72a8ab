"""Slow and plain counterparts of the job shop kernels, on lists and dictionaries."""

from functools import cache
from graphlib import TopologicalSorter
from itertools import pairwise

import numpy as np

from shoplab.heuristics.job_shop.makespan.shop import Shop, order_by


def random_shop(seed, jobs=6, machines=4, unit=1):
    """With ragged and re-entrant routes, many ties, and ready and delivery times."""
    rng = np.random.default_rng(seed)
    job = np.repeat(np.arange(jobs), rng.integers(1, 7, jobs))
    used, machine = np.unique(rng.integers(machines, size=len(job)), return_inverse=True)
    ready, delivery = rng.integers(0, 9, (2, jobs + len(used))) * unit * (seed % 2)
    return Shop(job, machine + jobs, rng.integers(1, 9, len(job)) * unit, ready, delivery)


def random_order(shop, seed):
    times = np.random.default_rng(seed).random(shop.size)
    return order_by(times[np.lexsort((times, shop.job))])


def sequences_of(shop, order):
    """The operations of each job and of each machine, in order."""
    sequences = {resource: [] for resource in range(len(shop.ready))}
    for operation in map(int, order):
        sequences[shop.job[operation]].append(operation)
        sequences[shop.machine[operation]].append(operation)
    return sequences


def lengths_of(shop, sequences):
    """Head plus duration, and duration plus tail, of each operation. A cycle raises CycleError."""

    def longest(sequences, boundary):
        earlier = {operation: [] for operation in range(shop.size)}
        for sequence in sequences:
            for one, other in pairwise(sequence):
                earlier[other].append(one)
        TopologicalSorter(earlier).prepare()

        @cache
        def length(operation):
            own = boundary[shop.job[operation]], boundary[shop.machine[operation]]
            return int(max(*own, *map(length, earlier[operation])) + shop.duration[operation])

        return [length(operation) for operation in range(shop.size)]

    backwards = [sequence[::-1] for sequence in sequences.values()]
    return longest(sequences.values(), shop.ready), longest(backwards, shop.delivery)


def paths_through(shop, order):
    """The length of the longest path through each operation."""
    ends, tails = lengths_of(shop, sequences_of(shop, order))
    return np.array(ends) + tails - shop.duration


def makespan_of(shop, order):
    return paths_through(shop, order).max()


def moved(shop, sequences, operation, target):
    sequence = sequences[shop.machine[operation]].copy()
    place = sequence.index(target)
    sequence.remove(operation)
    sequence.insert(place, operation)
    return sequences | {shop.machine[operation]: sequence}


def estimate(shop, sequences, operation, target):
    """The longest path through the reordered operations, if no other head or tail changed."""
    ends, tails = lengths_of(shop, sequences)
    machine = shop.machine[operation]
    low, high = sorted(map(sequences[machine].index, (operation, target)))
    sequence = moved(shop, sequences, operation, target)[machine]
    stretch = sequence[low : high + 1]

    def on_route(lengths, boundary, operation, step):
        job, neighbour = shop.job[operation], operation + step
        return lengths[neighbour] if neighbour in sequences[job] else boundary[job]

    time, starts = ends[sequence[low - 1]] if low else shop.ready[machine], {}
    for item in stretch:
        starts[item] = max(time, on_route(ends, shop.ready, item, -1))
        time = starts[item] + shop.duration[item]
    tail = tails[sequence[high + 1]] if sequence[high + 1 :] else shop.delivery[machine]
    longest = 0
    for item in reversed(stretch):
        tail = max(tail, on_route(tails, shop.delivery, item, 1)) + shop.duration[item]
        longest = max(longest, starts[item] + tail)
    return longest


def dispatch(shop, priority):
    """Again and again, of the operations that can start soonest, start the most urgent."""
    free_at, ends = shop.ready.tolist(), [None] * shop.size
    routes = [list(range(begin, end)) for begin, end in pairwise(shop.first)]

    def start(operation):
        return max(free_at[shop.job[operation]], free_at[shop.machine[operation]])

    while any(routes):
        waiting = [route[0] for route in routes if route]
        operation = min(waiting, key=lambda item: (start(item), priority[item]))
        ends[operation] = start(operation) + shop.duration[operation]
        free_at[shop.job[operation]] = free_at[shop.machine[operation]] = ends[operation]
        routes[shop.job[operation]].pop(0)
    return ends
