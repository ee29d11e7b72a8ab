"""The machines of a child, and a random change to it."""

from shoplab.heuristics.job_shop.makespan.graph import Nodes
from shoplab.heuristics.job_shop.makespan.shop import Order
from shoplab.models.kernels.arrays import move_item
from shoplab.models.kernels.compiling import kernel
from shoplab.models.kernels.random import RandomState, random_below, random_unit
from shoplab.models.ticks import Floats, Ints


@kernel
def inherit_options(
    order: Order, one: Nodes, other: Nodes, shares: Floats, random: RandomState
) -> None:
    """Replace each operation by its option in `one`, with its share for a chance, or in `other`."""
    for position, operation in enumerate(order):
        parent = one if random_unit(random) < shares[operation] else other
        order[position] = parent[operation]


@kernel
def mutate(
    job: Ints, option_first: Nodes, operation: Nodes, order: Order, random: RandomState
) -> None:
    """Give an operation any of its options, and any place in the order that its route allows.

    This reaches what no move of a critical operation can. With setups, for one, an operation that
    is not critical may shorten the way between two that are.
    """
    origin = low = high = random_below(random, len(order))
    moved = operation[order[origin]]
    first, stop = option_first[moved], option_first[moved + 1]
    order[origin] = first + random_below(random, stop - first)
    while low > 0 and job[operation[order[low - 1]]] != job[moved]:
        low -= 1
    while high + 1 < len(order) and job[operation[order[high + 1]]] != job[moved]:
        high += 1
    move_item(order, origin, low + random_below(random, high + 1 - low))
