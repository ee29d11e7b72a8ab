"""The papers' methods, step by step in plain Python. They draw the same random numbers as the
kernels, so the two must make the same moves."""

import numpy as np

from shoplab.models.kernels.random import random_below, random_state, random_unit


class Dice:
    def __init__(self, seed, stream=0):
        self.state = random_state(seed, stream)

    def below(self, count):
        with np.errstate(over="ignore"):
            return int(random_below(self.state, count))

    def unit(self):
        with np.errstate(over="ignore"):
            return random_unit(self.state)


def timetable(instance, order):
    """Each job's completion, and when the first machine is free after each position."""
    free, completions, first_free = [0] * instance.n_machines, {}, []
    for job in order:
        ready = instance.release[job]
        for machine, duration in instance.routes[job]:
            if duration:
                ready = free[machine] = max(ready, free[machine]) + duration
        completions[job] = ready
        first_free.append(free[0])
    return completions, first_free


def tardiness(instance, order):
    """The weighted tardiness at each position."""
    return [
        0 if instance.due[job] is None else instance.weights[job] * max(end - instance.due[job], 0)
        for job, end in timetable(instance, order)[0].items()
    ]


def value(instance, order):
    if instance.objective == "makespan":
        return max(timetable(instance, order)[0].values())
    return sum(tardiness(instance, order))


def edd(instance):
    return sorted(
        range(instance.n_jobs), key=lambda job: (instance.due[job] is None, instance.due[job] or 0)
    )


def moved(order, origin, target, swap):
    order = list(order)
    if swap:
        order[origin], order[target] = order[target], order[origin]
    else:
        order.insert(target, order.pop(origin))
    return order


def nearest(instance, order, centre, count, dice):
    """The positions of the `count` nearest jobs, taken one by one."""
    others = [position for position in range(len(order)) if position != centre]
    if count >= len(others):
        return others
    ends = timetable(instance, order)[1]
    starts = [end - instance.routes[job][0][1] for job, end in zip(order, ends, strict=True)]
    left, right, taken = others[:centre], others[centre:][::-1], []
    while len(taken) < count:
        side = left or right
        if left and right:
            before, after = starts[centre] - ends[left[-1]], starts[right[-1]] - ends[centre]
            side = left if before < after or (before == after and dice.below(2)) else right
        taken.append(side.pop())
    return sorted(taken)


def tsrn(instance, size, points, dice):
    """The value after each iteration."""
    order, jobs, values = edd(instance), list(range(instance.n_jobs)), []
    negotiated, tabu = 0, set()
    while len(values) < points // size and negotiated < len(jobs):
        jobs = moved(jobs, negotiated, negotiated + dice.below(len(jobs) - negotiated), True)
        origin, negotiated = order.index(jobs[negotiated]), negotiated + 1
        swaps = [
            (moved(order, origin, target, True), frozenset([order[origin], order[target]]))
            for target in nearest(instance, order, origin, size, dice)
        ]
        best, pair = min(swaps, key=lambda swap: value(instance, swap[0]))
        if value(instance, best) < value(instance, order):
            order, negotiated, tabu = best, 0, set()
        elif value(instance, best) == value(instance, order) and pair not in tabu:
            order, negotiated, tabu = best, 0, tabu | {pair}
        values.append(value(instance, order))
    return values


def tabu(instance, order, candidates, dice, period=20):
    """BTS's steps 1 to 9: the best order, its value after each iteration, and move distances."""
    jobs = len(order)
    best, tenures, stalled, values, distances = order, [0] * jobs, 0, [], []
    while stalled < jobs:
        if not values or (len(values) + 1) % period == 0:
            tenure = (jobs + 1) // 2 + dice.below(jobs // 2 + 1)
        record, options = value(instance, best), []
        for job in range(jobs):
            origin = order.index(job)
            for target, swap in candidates(order, origin):
                after = moved(order, origin, target, swap)
                if (cost := value(instance, after)) < record or not tenures[job]:
                    options.append((cost, job, after, abs(target - origin)))
        tenures, stalled = [max(left - 1, 0) for left in tenures], stalled + 1
        if options:
            cost, job, after, distance = min(options, key=lambda option: option[0])
            tenures[job] = tenure + (-1 if cost < value(instance, order) else 1)
            if cost < record:
                best, tenures[job], stalled = after, tenure, 0
            order = after
            distances.append(distance)
        values.append(value(instance, best))
    return best, values, distances


def bts(instance, dice):
    def insertions(order, origin):
        return [(target, False) for target in range(len(order)) if target != origin]

    return tabu(instance, edd(instance), insertions, dice)[1]


def ts3s(instance, rho, dice):
    """The best value of the stage after each iteration, and K."""
    reach = instance.n_jobs - 1

    def one_move(order, origin):
        targets = nearest(instance, order, origin, reach, dice)
        return [(targets[dice.below(len(targets))], dice.below(2))]

    def all_moves(order, origin):
        targets = nearest(instance, order, origin, reach, dice)
        return [(target, swap) for swap in (False, True) for target in targets]

    start = edd(instance)
    first, first_values, distances = tabu(instance, start, one_move, dice)
    distance = min(
        limit
        for limit in distances
        if sum(far <= limit for far in distances) / len(distances) >= rho
    )
    reach = 2 * distance
    second, second_values, _ = tabu(instance, algorithm_a(first, start, distance), one_move, dice)
    better = min(first, second, key=lambda order: value(instance, order))
    return first_values + second_values + tabu(instance, better, all_moves, dice)[1], distance


def algorithm_a(order, start, distance):
    while True:
        job = max(order, key=lambda job: abs(order.index(job) - start.index(job)))
        if abs(order.index(job) - start.index(job)) <= distance:
            return order
        order = moved(order, order.index(job), start.index(job), False)


def kangaroo(instance, order, steps, attempts, dice, strict=True):
    """The best order, and its value after each step."""
    best, failures, values, last = order, 0, [], len(order) - 1
    for _ in range(steps):
        if failures < attempts:
            left = dice.below(len(order))
            after = moved(order, left, left + 1 if left < last else 0, True)
            change = value(instance, after) - value(instance, order)
            order = after if change < 0 or (change == 0 and not strict) else order
            failures = 0 if change < 0 else failures + 1
        else:
            best = min(best, order, key=lambda order: value(instance, order))
            worst = int(np.argmax(tardiness(instance, order)))
            partner = dice.below(worst) if worst else 1 + dice.below(last)
            order, failures = moved(order, worst, partner, True), 0
        values.append(min(value(instance, order), value(instance, best)))
    return min(best, order, key=lambda order: value(instance, order)), values


def acs(instance, method, dice, improve=lambda ant, order: order):
    """The best value after each iteration."""
    best, values = edd(instance), []
    tau0 = 1 / value(instance, best)
    pheromone = np.full((len(best), len(best)), tau0)
    for _ in range(method.iterations):
        orders = [_ant(instance, method, best, pheromone, tau0, dice) for _ in range(method.ants)]
        orders = [improve(ant, order) for ant, order in enumerate(orders)]
        best = min(best, *orders, key=lambda order: value(instance, order))
        on_best = np.eye(len(best))[best]
        pheromone *= 1 - method.alpha * (1 if method.evaporation == "all" else on_best)
        pheromone += on_best * method.alpha / value(instance, best)
        values.append(value(instance, best))
    return values


def _ant(instance, method, best, pheromone, tau0, dice):
    order = []
    for trail in pheromone:
        listed = [job for job in best if job not in order][: method.candidates]
        dates = np.array([instance.due[job] for job in listed])
        if method.heuristic == "mdd":
            ends = [timetable(instance, [*order, job])[0][job] for job in listed]
            dates = np.maximum(dates, ends)
        appeal = trail[listed] * (dates.min() / dates) ** method.beta
        if dice.unit() < method.q0:
            job = listed[appeal.argmax()]
        else:
            job = listed[np.searchsorted(appeal.cumsum(), dice.unit() * appeal.sum(), "right")]
        trail[job] = (1 - method.rho) * trail[job] + method.rho * tau0
        order.append(job)
    return order
