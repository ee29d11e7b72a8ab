"""Settles a tiny shop with rules in less time than it takes to import CP-SAT."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from shoplab.baselines.plant.earliest import Routes
from shoplab.baselines.plant.free_work import FreeWork
from shoplab.models.problem import Shop
from shoplab.models.rules.partial_schedule import PartialSchedule
from shoplab.models.running.run import Run

_MOST_OPTIONS = 40
_MOST_NODES = 1500  # each takes about 50 microseconds, in which the search cannot have the GIL


class _Node(NamedTuple):
    state: PartialSchedule
    options: tuple[tuple[int, int], ...]  # (operation, option) as placed so far
    following: dict[int, int]  # the next operation of each job that has one
    latest: tuple[int, int, int]  # the start, job rank and number of the operation placed last


def enumerate_schedules(run: Run, work: FreeWork) -> None:
    """Branch and bound over the left-shifted schedules, if they are few."""
    instance, plant = run.instance, work.plant
    if len(plant.option_machine) > _MOST_OPTIONS:
        return
    tree, routes = _Tree(work), Routes(instance, work.least_setup)
    stack = [tree.root]
    for _ in range(_MOST_NODES):
        if run.stopped():
            return
        node = stack.pop()
        completions = np.array(routes.earliest(node.state, node.latest[0]).completions)
        meets_cap = (
            not instance.cap or instance.cap.criterion.cost(completions) <= instance.cap.limit
        )
        if meets_cap and instance.criterion.cost(completions) < run.best_value:
            if node.following:
                stack.extend(tree.children(node))
            else:
                options = plant.default_options
                for operation, option in node.options:
                    options[operation] = option
                run.offer(np.array(node.state.starts), options=options)
        if not stack:
            return run.raise_bound(run.best_value)


class _Tree:
    """Operations are placed in the order of their starts, so each schedule is reached once."""

    def __init__(self, work: FreeWork) -> None:
        plant, instance = work.plant, work.instance
        self._by_jobs, self._has_setups = instance.shop is Shop.FLOW_SHOP, bool(work.setups)
        self._option_first, self._stop = plant.option_first.tolist(), plant.first[1:].tolist()
        self._rank, self._precedences = plant.job_rank.tolist(), instance.precedences
        free = np.flatnonzero(work.is_free)[::-1]
        following = dict(zip(plant.job[free].tolist(), free.tolist(), strict=True))
        self.root = _Node(work.after_frozen_work(), (), following, (0, -1, -1))

    def children(self, node: _Node) -> Iterator[_Node]:
        """The one that starts first comes last, and so is tried first."""
        if self._by_jobs:
            yield from (self._with_job(node, job) for job in node.following)
            return
        waiting = {after for before, after in self._precedences if before in node.following}
        moves = [
            (*node.state.earliest(operation, option), job, operation, option)
            for job, operation in node.following.items()
            if job not in waiting
            for option in range(self._option_first[operation], self._option_first[operation + 1])
        ]
        # Without setups, nothing is gained by waiting until some operation could have ended.
        first_end = min(move[1] for move in moves)
        for start, _, job, operation, option in sorted(moves, reverse=True):
            key = start, self._rank[job], operation
            if key > node.latest and (self._has_setups or start <= first_end):
                yield self._with_operation(node, job, option)._replace(latest=key)

    def _with_job(self, node: _Node, job: int) -> _Node:
        while job in node.following:
            node = self._with_operation(node, job, node.following[job])
        return node

    def _with_operation(self, node: _Node, job: int, option: int) -> _Node:
        state, following = node.state.copy(), node.following.copy()
        operation = following.pop(job)
        state.append(operation, option)
        if operation + 1 < self._stop[job]:
            following[job] = operation + 1
        return _Node(state, (*node.options, (operation, option)), following, node.latest)
