"""The flexible shop's parts for the memetic search and the restarts."""

from itertools import islice

import numpy as np

from shoplab.heuristics.job_shop.flexible.mutation import inherit_options, mutate
from shoplab.heuristics.job_shop.flexible.prices import prices_of
from shoplab.heuristics.job_shop.flexible.recorder import FlexibleRecorder
from shoplab.heuristics.job_shop.flexible.walker import FlexibleWalker, speed_of
from shoplab.heuristics.job_shop.makespan.crossover import blend, crossover
from shoplab.heuristics.job_shop.makespan.dispatcher import forward_backward
from shoplab.heuristics.job_shop.makespan.engine import Engine
from shoplab.heuristics.job_shop.makespan.graph import Nodes
from shoplab.heuristics.job_shop.makespan.population import Member
from shoplab.heuristics.job_shop.makespan.shop import Order, order_by
from shoplab.heuristics.job_shop.makespan.starts import NOISE, most_work_remaining
from shoplab.heuristics.job_shop.makespan.walker import Walker
from shoplab.models.kernels.random import RandomState, drawn_state
from shoplab.models.running.run import Run
from shoplab.models.ticks import Floats

_PASSES = 4  # of the dispatcher; more gain little, as the walk soon changes the machines
# With setups, a walk in a small shop soon keeps to one region, and more children do better.
_FULL_WALKS_FROM, _SHORTEST_WALKS = 400, 0.25  # operations; a share of the usual length


class FlexibleEngine(Engine):
    """Its schedules are orders of options."""

    recorder: FlexibleRecorder

    def __init__(self, run: Run, tenure: int) -> None:
        self.recorder = recorder = FlexibleRecorder(run)
        self.shop, self._tenure = recorder.shop, tenure
        self.size, self.speed = self.shop.size, speed_of(self.shop)
        self.prices = prices_of(self.shop, run)
        if self.shop.setups is not None:
            self.walk_scale = min(max(self.size / _FULL_WALKS_FROM, _SHORTEST_WALKS), 1)

    def walker(self, random: RandomState) -> Walker:
        return FlexibleWalker(self.shop, self.prices, random, self._tenure, self.recorder.offer)

    def varied_start(self, run: Run, rng: np.random.Generator) -> Order:
        options = self.prices.draw(self.shop, rng)
        shop = self.shop.assigned(options)
        passes = forward_backward(shop, most_work_remaining(shop, rng, NOISE))
        return options[order_by(min(islice(passes, _PASSES), key=np.max))]

    def best_start(self, run: Run, rng: np.random.Generator) -> Order:
        self.recorder.offer_untimed(self.varied_start(run, rng))
        return self.recorder.best_order()

    def child(self, one: Member, other: Member, random: RandomState) -> Order:
        assert one.options is not None
        assert other.options is not None
        order, shares = crossover(self.shop.job, one.times, other.times, random)
        return self._with_options(order, one.options, other.options, shares, random)

    def between(self, one: Order, other: Order, weight: float, rng: np.random.Generator) -> Order:
        # Options are numbered in the order of their operations.
        order, shares = (
            blend(np.argsort(one), np.argsort(other), weight),
            np.full(self.size, weight),
        )
        random = drawn_state(rng)
        return self._with_options(order, np.sort(one), np.sort(other), shares, random)

    def _with_options(
        self, order: Order, one: Nodes, other: Nodes, shares: Floats, random: RandomState
    ) -> Order:
        inherit_options(order, one, other, shares, random)
        mutate(self.shop.job, self.shop.option_first, self.shop.operation, order, random)
        return order
