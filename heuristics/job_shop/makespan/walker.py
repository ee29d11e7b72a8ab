"""Drives the compiled tabu search on one thread."""

from collections.abc import Callable

from shoplab.heuristics.job_shop.makespan.graph import Graph, load_order
from shoplab.heuristics.job_shop.makespan.shop import Order
from shoplab.heuristics.job_shop.makespan.tabu_steps import Standing, new_workspace, tabu_steps
from shoplab.models.kernels.random import RandomState
from shoplab.models.running.run import Run

_ITERATION_OVERHEAD = 150  # what an iteration costs besides its sweeps, in operations swept
_OPERATIONS_A_SECOND = 450e6  # roughly, on one core
_SECONDS_A_SLICE = 0.01


def iterations_a_second(operations: int) -> float:
    """A guess that reads no clock, so that a run which relies on it can be repeated."""
    return _OPERATIONS_A_SECOND / (operations + _ITERATION_OVERHEAD)


class Walker:
    """`on_gain(order, makespan)` hears of a walk's best schedule whenever that has improved."""

    def __init__(
        self,
        graph: Graph,
        random: RandomState,
        tenure: int,
        on_gain: Callable[[Order, int], None] | None = None,
    ) -> None:
        self.graph = graph
        self._space = new_workspace(graph, random)
        self._tenure = tenure
        self._on_gain = on_gain
        self._slice = 1 + int(_SECONDS_A_SLICE * iterations_a_second(len(graph.order)))

    def walk(self, run: Run, order: Order, length: int) -> int:
        """Search from `order` for `length` iterations, or until the run ends.

        Leaves the best schedule of the walk in `graph`, and returns its makespan.
        """
        graph, space = self.graph, self._space
        space.best_order[:] = order
        space.free_from[:] = 0
        standing = Standing(iteration=0, best=load_order(graph, order))
        self._report(standing)
        while standing.iteration < length and standing.best > run.goal and run.proceed():
            began = standing
            until = min(began.iteration + min(self._slice, run.iterations_left), length)
            standing = tabu_steps(graph, space, standing, until, run.goal, self._tenure)
            if standing.best < began.best:
                self._report(standing)
            run.count(standing.iteration - began.iteration)
        return load_order(graph, space.best_order)

    def _report(self, standing: Standing) -> None:
        if self._on_gain is not None:
            self._on_gain(self._space.best_order, standing.best)
