"""Drives the compiled tabu search on one thread."""

from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np

from shoplab.heuristics.job_shop.makespan.graph import Graph, load_order
from shoplab.heuristics.job_shop.makespan.population import Member, describe
from shoplab.heuristics.job_shop.makespan.shop import Order
from shoplab.heuristics.job_shop.makespan.tabu_steps import Standing, new_workspace, tabu_steps
from shoplab.models.kernels.binding import bind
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

    _load: Callable[[], int]  # takes the best order, and returns its makespan
    _steps: Callable[[Standing, int, int, int], Standing]  # `tabu_steps` with its arrays given

    def __init__(
        self, best_order: Order, tenure: int, speed: float, on_gain: OnGain | None
    ) -> None:
        self._best_order, self._tenure, self._on_gain = best_order, tenure, on_gain
        self._slice = 1 + int(_SECONDS_PER_SLICE * speed)

    def walk(self, run: Run, order: Order, length: int) -> int:
        """Search from `order` for `length` iterations, or until the run ends.

        Leaves the best schedule of the walk in the graph, and returns its makespan.
        """
        self._best_order[:] = order
        self._forget()
        standing = Standing(iteration=0, best=self._load())
        self._report(standing)
        while standing.iteration < length and standing.best > run.goal and run.proceed():
            began = standing
            until = min(began.iteration + min(self._slice, run.iterations_left), length)
            standing = self._steps(standing, until, run.goal, self._tenure)
            if standing.best < began.best:
                self._report(standing)
            run.count(standing.iteration - began.iteration)
        return self._load()

    @abstractmethod
    def member(self, makespan: int) -> Member:
        """The result of the last walk, for a population."""

    @abstractmethod
    def _forget(self) -> None:
        """Empty the tabu list."""

    def _report(self, standing: Standing) -> None:
        if self._on_gain is not None:
            self._on_gain(self._best_order, standing.best)


class PlainWalker(Walker):
    """For a shop without alternatives."""

    def __init__(
        self, graph: Graph, random: RandomState, tenure: int, on_gain: OnGain | None = None
    ) -> None:
        self._space = space = new_workspace(graph, random)
        self._times, self._places = np.zeros((2, len(graph.order)), np.int64)
        self._load = bind(load_order, graph, space.best_order)
        self._steps = bind(tabu_steps, graph, space)
        self._describe = bind(describe, graph, self._times, self._places)
        super().__init__(space.best_order, tenure, iterations_per_second(len(graph.order)), on_gain)

    def member(self, makespan: int) -> Member:
        self._describe(makespan)
        return Member(makespan, self._times.copy(), self._places.copy())

    def _forget(self) -> None:
        self._space.free_from.fill(0)
