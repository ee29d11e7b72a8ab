"""Chains of iterated local search, and the plateaus on which they meet."""

from collections import defaultdict
from contextlib import suppress
from itertools import combinations

import numpy as np

from shoplab.heuristics.job_shop.papers.problem import Population
from shoplab.landscape.neighbourhoods import Neighbourhood
from shoplab.landscape.searches import Search
from shoplab.landscape.space import Space
from shoplab.landscape.tasks import Crew, Task, TooLittleTimeError


def follow_chain(
    space: Space, search: Search, neighbourhood: Neighbourhood, kick: int, patience: int, task: Task
) -> Population | None:
    """The optima that one chain accepts, and their costs; None if it was stopped."""
    moves, kicks = space.moves(task, neighbourhood), np.empty(kick, np.int64)
    start, failures = space.random(1, task).genomes[0], 0
    trail, costs = [], list[int]()
    while failures < patience:
        genome = None if task.stop_flag[0] else search.run(start, task)
        if genome is None or task.stop_flag[0]:
            return None
        cost = int(space.decode(genome[None]).values[0])
        failures = failures + 1 if costs and cost >= costs[-1] else 0
        if not costs or cost <= costs[-1]:
            trail.append(genome)
            costs.append(cost)
        start = trail[-1].copy()
        moves.walk(start, kicks)
    return Population(np.array(trail), np.array(costs))


def joined_visits(space: Space, trails: list[Population], crew: Crew) -> list[tuple[int, int]]:
    """Pairs of equally good visits of different chains, between which a path is found that never
    rises above their cost. Visits are numbered through all the trails."""
    genomes = np.concatenate([trail.genomes for trail in trails])
    by_cost, first = defaultdict(list), 0
    for trail in trails:
        last_visits = {cost: visit for visit, cost in enumerate(trail.values.tolist(), first)}
        for cost, visit in last_visits.items():
            by_cost[cost].append(visit)
        first += len(trail.values)
    pairs = [pair for cost in sorted(by_cost) for pair in combinations(by_cost[cost], 2)]

    def join(task: Task) -> tuple[int, int] | None:
        # Where the way from one is blocked, the other may still come to meet it.
        moves, (one, other) = space.moves(task), genomes[list(pairs[task.number])]
        return pairs[task.number] if moves.relink(one, other) or moves.relink(other, one) else None

    if pairs:
        with suppress(TooLittleTimeError):  # none was joined
            return crew.gather(join, len(pairs), "a path")
    return []
