"""A whole landscape, built with `Schedule` and the validator alone."""

from functools import cache
from itertools import permutations, product

import shoplab as sl

_DATES = {"due": [6, 9, None, -1], "weights": [2, 1.5, 1, 1], "release": [0, 2, 0, 1]}
_ROUTES = [[(0, 3), (1, 2), (2, 2)], [(1, 4), (0, 1)], [(2, 3), (1, 0), (0, 4)], [(1, 2), (2, 5)]]
_TIMES = [[3, 2, 4], [1, 0, 5], [4, 3, 1], [2, 5, 2]]
TINY = {
    f"{shop.shop} {objective}": shop.with_objective(objective)
    for shop in (
        sl.Instance.job_shop(_ROUTES, **_DATES),
        sl.Instance.flow_shop(_TIMES, **_DATES),
        sl.Instance.single_machine([3, 1, 4, 2], **_DATES | {"release": [0, 5, 0, 7]}),
    )
    for objective in ("makespan", "tardiness")
}


class Landscape:
    """A point is a tuple of sequences: one for each machine of a job shop, or the job order."""

    def __init__(self, instance):
        self.is_job_shop = instance.shop == "job_shop"
        jobs = tuple(range(instance.n_jobs))
        sequences = sl.Schedule.from_order(instance, jobs).sequences if self.is_job_shop else [jobs]
        self.schedules, self.values = {}, {}
        for point in product(*map(permutations, sequences)):
            if self.is_job_shop:
                schedule = sl.Schedule.from_sequences(instance, point)
            else:
                schedule = sl.Schedule.from_order(instance, *point)
            if report := sl.check(schedule):
                self.schedules[point], self.values[point] = schedule, report.value
        self.optimum = min(self.values.values())

    def neighbours(self, point, kind):
        """Feasible or not."""
        return {
            (*point[:index], other, *point[index + 1 :])
            for index, sequence in enumerate(point)
            for other in _rearranged(sequence, kind)
        }

    def edges(self, kind):
        """The values at both ends of every move between feasible points."""
        return [
            (value, self.values[other])
            for point, value in self.values.items()
            for other in self.neighbours(point, kind) & self.values.keys()
        ]

    def local_optima(self, kind):
        return {
            self.schedules[point]
            for point, value in self.values.items()
            if all(self.values.get(other, value) >= value for other in self.neighbours(point, kind))
        }

    @property
    def optima(self):
        return [self.schedules[at] for at, value in self.values.items() if value == self.optimum]


def _rearranged(sequence, kind):
    for one, other in permutations(range(len(sequence)), 2):
        items = list(sequence)
        if kind == "insert":
            items.insert(other, items.pop(one))
        elif kind == "swap" or other == one + 1:
            items[one], items[other] = items[other], items[one]
        else:
            continue
        yield tuple(items)


@cache
def landscape_of(name):
    return Landscape(TINY[name])
