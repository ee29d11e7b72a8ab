"""Carries schedules between the flexible search and the run."""

from shoplab.heuristics.job_shop.flexible.graph import load_schedule, new_flexible_graph
from shoplab.heuristics.job_shop.flexible.shop import Translation
from shoplab.heuristics.job_shop.makespan.recorder import Recorder
from shoplab.heuristics.job_shop.makespan.shop import Order
from shoplab.models.running.incumbent import Solution
from shoplab.models.running.run import Run
from shoplab.models.ticks import Ints


class FlexibleRecorder(Recorder):
    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self._plant = run.instance.plant
        self._translation = Translation(run.instance)
        self.shop = self._translation.shop
        self._graph, self._options, self._setups = new_flexible_graph(self.shop)

    def offer_untimed(self, order: Order) -> None:
        with self._lock:
            makespan = load_schedule(self._graph, self._options, self._setups, order)
        self.offer(order, makespan)

    def _timed(self, order: Order) -> tuple[Ints, Ints]:
        load_schedule(self._graph, self._options, self._setups, order)
        ends = self._graph.before.length[: self.shop.size]
        return self._translation.to_plant(self._options.chosen, ends)

    def _order_of(self, solution: Solution) -> Order:
        options = self._plant.default_options if solution.options is None else solution.options
        return self._translation.from_plant(solution.starts, options)
