"""Small job shops, their genomes, and plain versions of the rules that build schedules."""

import numpy as np
from hypothesis import strategies as st

import shoplab as sl
from shoplab.heuristics.job_shop.papers.problem import Population

NEVER = np.zeros(1, np.int64)  # a stop flag


@st.composite
def shops(draw, most_jobs=5):
    """Ragged and re-entrant routes with release dates, and a generator for what else is needed."""
    rng = np.random.default_rng(draw(st.integers(0, 10**6)))
    jobs = rng.integers(2, most_jobs + 1)
    routes = [rng.integers([0, 1], [3, 30], (rng.integers(1, 5), 2)).tolist() for _ in range(jobs)]
    return sl.Instance.job_shop(routes, release=rng.integers(0, 15, jobs)), rng


def shuffled_orders(problem, rng):
    """Any machine orders; most are cyclic."""
    return np.lexsort((rng.random(len(problem.job)), problem.machine)).astype(np.uint32)


def population_of(*genomes):
    return Population(np.array(genomes, np.uint32), np.zeros(len(genomes), np.int64))


def by_machine(problem, orders):
    return [part.tolist() for part in np.split(orders, problem.bounds[1:-1])]


class Floor:
    """A partial schedule, given as the operations in the order in which they were scheduled."""

    def __init__(self, problem, done):
        self.problem, self.done = problem, done
        self.ready, self.free = problem.release.tolist(), [0] * (len(problem.bounds) - 1)
        for item in done:
            self.ready[problem.job[item]] = self.free[problem.machine[item]] = self.end(item)
        self.candidates = [
            item
            for item, job in enumerate(problem.job)
            if item not in done and (item == problem.first[job] or item - 1 in done)
        ]

    def start(self, item):
        """The earliest start, counting the work that the job has to do first."""
        job = self.problem.job[item]
        before = sum(
            self.problem.duration[other]
            for other in range(self.problem.first[job], item)
            if other not in self.done
        )
        return max(self.ready[job] + before, self.free[self.problem.machine[item]])

    def end(self, item):
        return self.start(item) + self.problem.duration[item]


def outcomes(problem, choices):
    """All machine orders that a rule can give. `choices(floor)` are the operations it may take."""
    finished, seen, pending = set(), set(), [()]
    while pending:
        done = pending.pop()
        orders = tuple(sorted(done, key=problem.machine.__getitem__))
        if len(done) == len(problem.job):
            finished.add(orders)
        elif orders not in seen:
            seen.add(orders)
            pending += [(*done, item) for item in choices(Floor(problem, done))]
    return finished


def conflict_sets(floor):
    machine = floor.problem.machine
    for first in least(floor.candidates, floor.end):
        yield [
            item
            for item in floor.candidates
            if machine[item] == machine[first] and floor.start(item) < floor.end(first)
        ]


def least(items, key):
    return [item for item in items if key(item) == min(map(key, items))]
