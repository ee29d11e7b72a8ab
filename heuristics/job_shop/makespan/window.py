"""A stretch of a schedule as a shop of its own."""

from typing import NamedTuple

import numpy as np

from shoplab.heuristics.job_shop.makespan.graph import Graph, Side
from shoplab.heuristics.job_shop.makespan.shop import Order, Shop
from shoplab.models.ticks import Ints


class Window(NamedTuple):
    """What comes before the stretch gives its ready times, and what follows its delivery times.

    So its makespan is the longest path of the whole schedule through any of its operations. Any
    order of it can take the place of the present one without making a cycle.
    """

    shop: Shop
    order: Order  # the present one
    operations: Order  # (window's operations,) their numbers in the whole shop


def cut_window(shop: Shop, graph: Graph, begin: int, end: int) -> Window:
    """The window of the operations at these positions of the graph's order."""
    stretch = graph.order[begin:end]
    operations = np.sort(stretch)
    used = np.concatenate([shop.job[operations], shop.machine[operations]])
    resources, resource = np.unique(used, return_inverse=True)

    def boundary(side: Side) -> Ints:
        neighbours = np.concatenate([side.job[operations], side.machine[operations]])
        outside = ~np.isin(neighbours, operations)
        times = np.zeros(len(resources), np.int64)
        times[resource[outside]] = side.length[neighbours[outside]]
        return times

    job, machine = np.split(resource, 2)
    part = Shop(
        job, machine, shop.duration[operations], *map(boundary, (graph.before, graph.after))
    )
    return Window(part, np.searchsorted(operations, stretch).astype(np.uint32), operations)
