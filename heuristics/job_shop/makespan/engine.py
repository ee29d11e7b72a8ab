"""What the memetic search and the restarts need from a kind of shop, and the plain shop's parts."""

from abc import ABC, abstractmethod

import numpy as np

from shoplab.heuristics.job_shop.makespan.crossover import blend, crossover
from shoplab.heuristics.job_shop.makespan.graph import new_graph
from shoplab.heuristics.job_shop.makespan.population import Member
from shoplab.heuristics.job_shop.makespan.recorder import PlainRecorder, Recorder
from shoplab.heuristics.job_shop.makespan.shop import Order
from shoplab.heuristics.job_shop.makespan.starts import Starts
from shoplab.heuristics.job_shop.makespan.walker import PlainWalker, Walker, iterations_per_second
from shoplab.models.kernels.random import RandomState
from shoplab.models.running.run import Run


class Engine(ABC):
    """One for all the threads of a search."""

    recorder: Recorder
    size: int  # operations
    speed: float  # a guess at the iterations per second on one core
    walk_scale: float = 1  # the length of a walk in a population, against that in a plain shop

    @abstractmethod
    def walker(self, random: RandomState) -> Walker:
        """A tabu search for one thread, which reports to the recorder."""

    @abstractmethod
    def varied_start(self, run: Run, rng: np.random.Generator) -> Order:
        """A fair schedule, and another at each call."""

    @abstractmethod
    def best_start(self, run: Run, rng: np.random.Generator) -> Order:
        """The run's best schedule, once the engine's own start has had its try."""

    @abstractmethod
    def child(self, one: Member, other: Member, random: RandomState) -> Order:
        """A schedule with traits of both."""

    @abstractmethod
    def between(self, one: Order, other: Order, weight: float, rng: np.random.Generator) -> Order:
        """A schedule that is `one` at a weight of 1, and `other` at 0."""


class PlainEngine(Engine):
    """For a shop without alternatives."""

    def __init__(self, run: Run, tenure: int) -> None:
        self.recorder = recorder = PlainRecorder(run)
        self.size, self.speed = recorder.shop.size, iterations_per_second(recorder.shop.size)
        self._shop, self._starts, self._tenure = recorder.shop, Starts(recorder), tenure

    def walker(self, random: RandomState) -> Walker:
        return PlainWalker(new_graph(self._shop), random, self._tenure, self.recorder.offer)

    def varied_start(self, run: Run, rng: np.random.Generator) -> Order:
        return self._starts.varied(run, rng)

    def best_start(self, run: Run, rng: np.random.Generator) -> Order:
        return self._starts.best(run, rng)

    def child(self, one: Member, other: Member, random: RandomState) -> Order:
        return crossover(self._shop.job, one.times, other.times, random)[0]

    def between(self, one: Order, other: Order, weight: float, rng: np.random.Generator) -> Order:
        return blend(np.argsort(one), np.argsort(other), weight)
