"""Drives the flexible tabu search on one thread."""

import numpy as np

from shoplab.heuristics.job_shop.flexible.graph import load_schedule, new_flexible_graph
from shoplab.heuristics.job_shop.flexible.prices import Prices
from shoplab.heuristics.job_shop.flexible.reassignments import Reassignments
from shoplab.heuristics.job_shop.flexible.scope import places_per_iteration
from shoplab.heuristics.job_shop.flexible.shop import FlexibleShop
from shoplab.heuristics.job_shop.flexible.tabu_steps import tabu_steps
from shoplab.heuristics.job_shop.makespan.graph import Graph, Nodes
from shoplab.heuristics.job_shop.makespan.population import Member, write_times
from shoplab.heuristics.job_shop.makespan.shop import Order
from shoplab.heuristics.job_shop.makespan.tabu_steps import new_workspace
from shoplab.heuristics.job_shop.makespan.walker import OnGain, Walker, iterations_per_second
from shoplab.models.kernels.arrays import fill
from shoplab.models.kernels.binding import bind
from shoplab.models.kernels.compiling import kernel
from shoplab.models.kernels.random import RandomState
from shoplab.models.running.run import Run
from shoplab.models.ticks import Floats, Ints

# The penalty for a tick of priced work, drawn for each walk. A high one suits shops whose machines
# are all busy, and a low one shops in which long jobs need whichever machine is free.
_PENALTIES = 1.0, 6.0
_SETUP_PENALTY = 2.0  # the highest for a tick of setup
# In operations swept. Without setups, heads and tails rule out most places.
_COST_OF_A_PLACE, _COST_OF_A_PLACE_WITH_SETUPS = 0.15, 0.7
_CHANGE_OF_MACHINE = 1  # counts in a distance as twice so many places


def speed_of(shop: FlexibleShop) -> float:
    """A guess at the iterations per second."""
    cost = _COST_OF_A_PLACE_WITH_SETUPS if shop.setups else _COST_OF_A_PLACE
    places = places_per_iteration(shop.operation, shop.machine)
    return iterations_per_second(shop.size + len(shop.duration) // 2 + int(cost * places))


class FlexibleWalker(Walker):
    def __init__(
        self, shop: FlexibleShop, prices: Prices, random: RandomState, tenure: int, on_gain: OnGain
    ) -> None:
        graph, options, self._setups = new_flexible_graph(shop)
        self._space = space = new_workspace(graph, random)
        self._work, self._rng = prices.work, np.random.default_rng(random)
        cursor = np.zeros_like(graph.before.machine)
        self._moves = Reassignments(prices.work.copy(), np.zeros_like(shop.duration), cursor)
        # An operation that passes another changes its head less its tail by about this much.
        self._place = max(2 * int(prices.share @ shop.duration) // shop.size, 1)
        times, places = (
            np.zeros(shop.size, np.int64),
            np.zeros(shop.size + len(self._work), np.int64),
        )
        self._traits = times, places, options.chosen
        self._load = bind(load_schedule, graph, options, self._setups, space.best_order)
        self._steps = bind(tabu_steps, graph, options, self._setups, space, self._moves)
        self._describe = bind(_describe, graph, prices.work, *self._traits)
        super().__init__(space.best_order, tenure, speed_of(shop), on_gain)

    def walk(self, run: Run, order: Order, length: int) -> int:
        low, high = _PENALTIES
        np.multiply(self._work, low * (high / low) ** self._rng.random(), out=self._moves.penalty)
        if self._setups is not None:
            self._setups.penalty[0] = _SETUP_PENALTY * self._rng.random()
        return super().walk(run, order, length)

    def member(self, makespan: int) -> Member:
        """Its places are those in time, and a mark for each option that it takes."""
        work = self._describe(makespan, self._place)
        times, places, options = self._traits
        return Member(makespan, times.copy(), places.copy(), options.copy(), work)

    def _forget(self) -> None:
        self._space.free_from.fill(0)
        self._moves.free_from.fill(0)


@kernel
def _describe(
    graph: Graph, work: Floats, times: Ints, places: Ints, options: Nodes, makespan: int, place: int
) -> float:
    """Fill `times` and `places`, and return the priced work."""
    write_times(graph, makespan, times)
    fill(places, 0)
    total = 0.0
    for operation, option in enumerate(options):
        places[operation] = times[operation] // place
        places[len(times) + option] = _CHANGE_OF_MACHINE
        total += work[option]
    return total
