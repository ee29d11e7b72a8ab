"""Settles a tiny shop in less time than it takes to import CP-SAT."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from shoplab.baselines.bounds import heads_and_tails
from shoplab.baselines.job_shop.preemptive import preemptive_makespan
from shoplab.models.problem import Objective
from shoplab.models.running.run import Run

_MOST_OPERATIONS = 40
_MOST_NODES = 3000


class _Node(NamedTuple):
    order: tuple[int, ...]  # the operations placed so far
    following: tuple[int, ...]  # (jobs,) the next operation
    ready: tuple[int, ...]  # (jobs,)
    free: dict[int, int]  # by machine


def enumerate_schedules(run: Run) -> None:
    """Branch and bound over the active schedules (Giffler and Thompson, 1960), if they are few."""
    if run.instance.n_operations > _MOST_OPERATIONS:
        return
    tree = _Tree(run)
    stack = [tree.root]
    for _ in range(_MOST_NODES):
        if run.stopped():
            return
        node = stack.pop()
        if tree.bound(node) < run.best_value:
            if len(node.order) == run.instance.n_operations:
                run.offer_operation_order(node.order)
            stack.extend(tree.children(node))
        if not stack:
            return run.raise_bound(run.best_value)


class _Tree:
    def __init__(self, run: Run) -> None:
        ticks = run.instance.ticks
        self._makespan = run.instance.objective is Objective.MAKESPAN
        self._job, self._machine = ticks.job.tolist(), ticks.machine.tolist()
        self._duration, self._stop = ticks.duration.tolist(), ticks.first[1:].tolist()
        self._due, self._weight = ticks.due.tolist(), ticks.weight.tolist()
        self._tail = heads_and_tails(ticks)[1].tolist()
        first, release = tuple(ticks.first[:-1].tolist()), tuple(ticks.release.tolist())
        self.root = _Node((), first, release, dict.fromkeys(self._machine, 0))

    def bound(self, node: _Node) -> int:
        """Each job has the machines to itself; or, for makespan, one machine may interrupt."""
        ends, queues = [], defaultdict(list)
        for following, stop, time in zip(node.following, self._stop, node.ready, strict=True):
            for operation in range(following, stop):
                head, duration = self._start(node, operation, time), self._duration[operation]
                time = head + duration
                if duration and self._makespan:
                    queues[self._machine[operation]].append((head, duration, self._tail[operation]))
            ends.append(time)
        if self._makespan:
            return max([*ends, *map(preemptive_makespan, queues.values())])
        jobs = zip(self._weight, ends, self._due, strict=True)
        return sum(weight * max(end - due, 0) for weight, end, due in jobs)

    def children(self, node: _Node) -> Iterator[_Node]:
        """Find the operation that could end first. It goes next, or one that would delay it."""
        starts = {
            operation: self._start(node, operation, ready)
            for operation, stop, ready in zip(node.following, self._stop, node.ready, strict=True)
            if operation < stop
        }
        if not starts:
            return
        end, first = min((start + self._duration[item], item) for item, start in starts.items())
        for operation, start in starts.items():
            competes = self._machine[operation] == self._machine[first] and start < end
            if operation == first or (
                competes and self._duration[first] * self._duration[operation]
            ):
                yield self._placed(node, operation, start)

    def _start(self, node: _Node, operation: int, ready: int) -> int:
        return (
            max(ready, node.free[self._machine[operation]]) if self._duration[operation] else ready
        )

    def _placed(self, node: _Node, operation: int, start: int) -> _Node:
        job, end = self._job[operation], start + self._duration[operation]
        return _Node(
            (*node.order, operation),
            (*node.following[:job], operation + 1, *node.following[job + 1 :]),
            (*node.ready[:job], end, *node.ready[job + 1 :]),
            node.free | {self._machine[operation]: end} if end > start else node.free,
        )
