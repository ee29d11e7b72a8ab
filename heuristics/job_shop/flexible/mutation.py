"""A random change to a schedule, for what no move of a critical operation can reach.

With setups, for one, an operation that is not critical may shorten the way between two that are.
"""

from shoplab.heuristics.job_shop.makespan.graph import Nodes
from shoplab.heuristics.job_shop.makespan.shop import Order
from shoplab.models.kernels.arrays import move_item
from shoplab.models.kernels.compiling import kernel
from shoplab.models.ticks import Floats, Ints


@kernel
def mutate(job: Ints, option_first: Nodes, operation: Nodes, order: Order, draws: Floats) -> None:
    """Give an operation any of its options, and any place in the order that its route allows.

    The three `draws`, from 0 up to 1, choose the operation, the option and the place.
    """
    origin = low = high = int(draws[0] * len(order))
    moved = operation[order[origin]]
    first, stop = option_first[moved], option_first[moved + 1]
    order[origin] = first + int(draws[1] * (stop - first))
    while low > 0 and job[operation[order[low - 1]]] != job[moved]:
        low -= 1
    while high + 1 < len(order) and job[operation[order[high + 1]]] != job[moved]:
        high += 1
    move_item(order, origin, low + int(draws[2] * (high + 1 - low)))
