"""Whole landscapes, built with `Schedule` and the validator, or tick by tick."""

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


class RealLandscape:
    """That of a `RealShop`. A point is (each free step's machine, the sequences).

    A job shop has a sequence of (job, step) for each machine, and a flow shop one of jobs.
    """

    def __init__(self, shop):
        self.shop, self.instance, self.is_line = shop, shop.instance, shop.shop == "flow_shop"
        self.free = [
            (job, step)
            for job, route in enumerate(shop.steps)
            for step in range(len(route))
            if (job, step) not in shop.frozen
        ]
        self.has_choices = any(len(shop.steps[job][step]) > 1 for job, step in self.free)
        self.plans, self.values, self._seen = {}, {}, set()
        self._extend(shop.first_state(), dict(shop.frozen))

    def _extend(self, state, plan):
        if (key := frozenset(plan.items())) in self._seen and not self.is_line:
            return
        self._seen.add(key)
        jobs = self.shop.ready_jobs(state)
        if not jobs:
            point = self._point(plan, list(plan))
            self.plans[point], self.values[point] = plan, self.shop.values(state[1])
        begun = [job for job in jobs if state[0][job] and self.is_line]
        for job in begun or jobs:
            for machine in self.shop.steps[job][state[0][job]]:
                after, start = self.shop.place(state, job, machine)
                self._extend(after, plan | {(job, state[0][job]): (machine, start)})

    def _point(self, plan, order):
        busy = [key for key in order if key in self.free and self._takes(key, plan[key][0])]
        machines = tuple(plan[key][0] for key in self.free)
        if self.is_line:
            return machines, (tuple(dict.fromkeys(job for job, _ in busy)),)
        every = range(self.shop.n_machines)
        return machines, tuple(tuple(key for key in busy if plan[key][0] == on) for on in every)

    def _takes(self, key, machine):
        return self.shop.steps[key[0]][key[1]][machine]

    def schedule(self, point):
        return self.shop.schedule(self.plans[point])

    def twins(self, point):
        """Where jobs skip machines, several job orders may give one schedule."""
        if not self.is_line:
            return [point]
        return [other for other, plan in self.plans.items() if plan == self.plans[point]]

    def point_of(self, schedule):
        plan = {
            (job, step): (machine, start / self.shop.unit)
            for job, row in enumerate(zip(schedule.machines, schedule.starts, strict=True))
            for step, (machine, start) in enumerate(zip(*row, strict=True))
        }
        return next(point for point, other in self.plans.items() if other == plan)

    def neighbours(self, point, kind):
        """Feasible or not."""
        machines, sequences = point
        found = {
            (machines, _with(sequences, index, other))
            for index, sequence in enumerate(sequences * (kind != "reassign"))
            for other in _rearranged(sequence, kind)
        }
        for index, key in enumerate(self.free):
            rest = tuple(tuple(item for item in each if item != key) for each in sequences)
            for on in self.shop.steps[key[0]][key[1]].keys() - {machines[index]}:
                orders = [(*rest[on][:at], key, *rest[on][at:]) for at in range(len(rest[on]) + 1)]
                for order in orders if self._takes(key, on) else [rest[on]]:
                    found.add((_with(machines, index, on), _with(rest, on, order)))
        return found

    def counts(self, point, kind):
        """The better, equal, worse and infeasible neighbours."""
        value, others = self.values[point], self.neighbours(point, kind)
        known = [self.values[other] for other in others & self.values.keys()]
        better, equal = sum(other < value for other in known), known.count(value)
        return [better, equal, len(known) - better - equal, len(others) - len(known)]

    def edges(self, kind):
        """The first objective at both ends of every move between feasible points."""
        return [
            (values[0], self.values[other][0])
            for point, values in self.values.items()
            for other in self.neighbours(point, kind) & self.values.keys()
        ]

    def reached_without_rising(self, start):
        reached, waiting = {start}, [start]
        while waiting:
            for other in self.neighbours(waiting.pop(), "adjacent") - reached:
                if other in self.values and self.values[other] <= self.values[start]:
                    reached.add(other)
                    waiting.append(other)
        return reached


def _with(items, index, item):
    return (*items[:index], item, *items[index + 1 :])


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
