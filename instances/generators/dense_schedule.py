"""A random schedule without needless idle time, from which due dates can be taken."""

from heapq import heapify, heappop, heappush
from typing import NamedTuple

import numpy as np

from shoplab.models.instance import Instance
from shoplab.models.problem import Shop
from shoplab.models.rules.partial_schedule import PartialSchedule
from shoplab.models.ticks import Ints

# An operation's priority is its job's, give or take this many jobs. With none, sorting the jobs by
# their completions would rebuild the schedule; with many, all jobs would end at the same time.
_PRIORITY_NOISE = 5
_JOBS_PER_RUN = 4  # of one family, between two setups
_OPERATION_IS_READY, _MACHINE_IS_FREE = 0, 1


class DenseSchedule(NamedTuple):
    starts: Ints  # by operation
    machines: Ints  # by operation
    completions: Ints  # by job


def dense_schedule(
    random: np.random.Generator, instance: Instance, families: Ints | None
) -> DenseSchedule:
    plant = instance.plant
    partial = PartialSchedule(plant, instance.working_times)
    places = _places(random, instance.n_jobs, families)
    if instance.shop is Shop.FLOW_SHOP:
        options = plant.default_options
        for operation in np.lexsort((places[plant.job], plant.release[plant.job])).tolist():
            partial.append(operation, operation)
    else:
        priorities = places[plant.job] + random.uniform(0, _PRIORITY_NOISE, len(plant.job))
        options = np.array(_Dispatcher(instance, partial, priorities.tolist()).run())
    starts, completions = np.array(partial.starts), np.array(partial.job_ready)
    return DenseSchedule(starts, plant.option_machine[options], completions)


def _places(random: np.random.Generator, jobs: int, families: Ints | None) -> Ints:
    """Each job's place in a random order that keeps short runs of a family together."""
    places = random.permutation(jobs)
    if families is None:
        return places
    batch = places // (_JOBS_PER_RUN * (families.max() + 1))
    return np.argsort(np.lexsort((places, families, batch)))


class _Dispatcher:
    """Non-delay dispatching: a free machine takes the first of the operations that wait for it."""

    def __init__(self, instance: Instance, partial: PartialSchedule, priorities: list[float]):
        plant = instance.plant
        self._partial, self._priorities = partial, priorities
        self._first, self._job = plant.first.tolist(), plant.job.tolist()
        self._option_first, self._machine = (
            plant.option_first.tolist(),
            plant.option_machine.tolist(),
        )
        self._successors = [
            jobs.tolist() for jobs in np.split(plant.successors, plant.successor_first[1:-1])
        ]
        self._waits_for = np.diff(plant.predecessor_first).tolist()
        self._queues: list[list[tuple[float, int, int]]] = [[] for _ in range(instance.n_machines)]
        self._is_idle = [True] * instance.n_machines
        self._options = [0] * len(self._job)
        self._events = [
            (partial.job_ready[job], _OPERATION_IS_READY, self._first[job])
            for job, count in enumerate(self._waits_for)
            if not count
        ]
        heapify(self._events)

    def run(self) -> list[int]:
        """Place every operation, and return the option that each took."""
        while self._events:
            time, event, subject = heappop(self._events)
            if event == _OPERATION_IS_READY:
                self._enqueue(subject, time)
            else:
                self._serve(subject)
        return self._options

    def _enqueue(self, operation: int, time: int) -> None:
        for option in range(self._option_first[operation], self._option_first[operation + 1]):
            machine = self._machine[option]
            heappush(self._queues[machine], (self._priorities[operation], operation, option))
            if self._is_idle[machine]:
                self._is_idle[machine] = False
                heappush(self._events, (time, _MACHINE_IS_FREE, machine))

    def _serve(self, machine: int) -> None:
        queue = self._queues[machine]
        while queue:
            _, operation, option = heappop(queue)
            if self._partial.starts[operation] is None:  # or another machine took it
                self._options[operation] = option
                end = self._partial.append(operation, option)
                heappush(self._events, (end, _MACHINE_IS_FREE, machine))
                self._release_after(operation)
                return
        self._is_idle[machine] = True

    def _release_after(self, operation: int) -> None:
        job, ready = self._job[operation], self._partial.job_ready
        if operation + 1 < self._first[job + 1]:
            heappush(self._events, (ready[job], _OPERATION_IS_READY, operation + 1))
            return
        for successor in self._successors[job]:
            self._waits_for[successor] -= 1
            if not self._waits_for[successor]:
                heappush(
                    self._events, (ready[successor], _OPERATION_IS_READY, self._first[successor])
                )
