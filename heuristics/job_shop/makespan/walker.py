"""Drives the compiled tabu search on one thread."""

from abc import ABC, abstractmethod
from collections.abc import Callable

from shoplab.heuristics.job_shop.makespan.graph import Graph, load_order
from shoplab.heuristics.job_shop.makespan.population import Member, member_of
from shoplab.heuristics.job_shop.makespan.shop import Order
from shoplab.heuristics.job_shop.makespan.tabu_steps import Standing, new_workspace, tabu_steps
from shoplab.models.kernels.random import RandomState
from shoplab.models.running.run import Run

OnGain = Callable[[Order, int], None]

_ITERATION_OVERHEAD = 150  # what an iteration costs besides its sweeps, in operations swept
_OPERATIONS_PER_SECOND = 450e6  # roughly, on one core
_SECONDS_PER_SLICE = 0.01


def iterations_per_second(operations: int) -> float:
    """A guess that reads no clock, so that a run which relies on it can be repeated."""
    return _OPERATIONS_PER_SECOND / (operations + _ITERATION_OVERHEAD)


class Walker(ABC):
    """`on_gain(order, makespan)` hears of a walk's best schedule whenever that has improved."""

    def __init__(self, best_order: Order, speed: float, on_gain: OnGain | None) -> None:
        self._best_order, self._on_gain = best_order, on_gain
        self._slice = 1 + int(_SECONDS_PER_SLICE * speed)

    def walk(self, run: Run, order: Order, length: int) -> int:
        """Search from `order` for `length` iterations, or until the run ends.

        Leaves the best schedule of the walk in the graph, and returns its makespan.
        """
        self._best_order[:] = order
        self._forget()
        standing = Standing(iteration=0, best=self._load(order))
        self._report(standing)
        while standing.iteration < length and standing.best > run.goal and run.proceed():
            began = standing
            until = min(began.iteration + min(self._slice, run.iterations_left), length)
            standing = self._steps(standing, until, run.goal)
            if standing.best < began.best:
                self._report(standing)
            run.count(standing.iteration - began.iteration)
        return self._load(self._best_order)

    @abstractmethod
    def member(self, makespan: int) -> Member:
        """The result of the last walk, for a population."""

    @abstractmethod
    def _load(self, order: Order) -> int:
        """Take this schedule, and return its makespan."""

    @abstractmethod
    def _forget(self) -> None:
        """Empty the tabu list."""

    @abstractmethod
    def _steps(self, standing: Standing, until: int, goal: int) -> Standing:
        """Walk on to iteration `until`, or until a makespan of `goal` is reached."""

    def _report(self, standing: Standing) -> None:
        if self._on_gain is not None:
            self._on_gain(self._best_order, standing.best)


class PlainWalker(Walker):
    """For a shop without alternatives."""

    def __init__(
        self, graph: Graph, random: RandomState, tenure: int, on_gain: OnGain | None = None
    ) -> None:
        self._graph, self._space, self._tenure = graph, new_workspace(graph, random), tenure
        super().__init__(self._space.best_order, iterations_per_second(len(graph.order)), on_gain)

    def member(self, makespan: int) -> Member:
        return member_of(self._graph, makespan)

    def _forget(self) -> None:
        self._space.free_from.fill(0)

    def _load(self, order: Order) -> int:
        return load_order(self._graph, order)

    def _steps(self, standing: Standing, until: int, goal: int) -> Standing:
        return tabu_steps(self._graph, self._space, standing, until, goal, self._tenure)
