"""Seeded problems for one machine, and plain ways to solve them that share nothing with shoplab."""

import random

import shoplab as sl

# The largest duration and weight. Small ones make for many ties.
_RANGES = [(1, 3), (2, 1), (3, 2), (4, 3), (9, 1), (12, 6)]


def random_rows(seed, jobs, *, released=None):
    """One (duration, release, due, weight) per job."""
    rng = random.Random(seed)
    longest, heaviest = rng.choice(_RANGES)
    work = jobs * (longest + 1) // 2
    released = rng.random() < 0.5 if released is None else released
    spread = rng.choice([work // 4, work // 2, work, 2 * work]) if released else 0
    slack = rng.choice([2, work // 3, work // 2, work])
    rows = []
    while len(rows) < jobs:
        release = rng.randint(0, spread)
        due = release + rng.randint(-2, slack)
        row = (rng.randint(1, longest), release, due, rng.randint(1, heaviest))
        rows.append(rng.choice(rows) if rows and rng.random() < 0.15 else row)
    return rows


def instance_of(rows):
    duration, release, due, weight = zip(*rows, strict=True)
    return sl.Instance.single_machine(duration, release=release, due=due, weights=weight)


def cost_of_order(rows, order):
    total = free = 0
    for job in order:
        duration, release, due, weight = rows[job]
        free = max(free, release) + duration
        total += weight * max(free - due, 0)
    return total


def optimum(rows):
    """By a dynamic program over all subsets and end times, without a dominance rule."""
    layer = {(0, 0): 0}
    for _ in rows:
        longer = {}
        for (done, free), cost in layer.items():
            for job, (duration, release, due, weight) in enumerate(rows):
                if not done >> job & 1:
                    end = max(free, release) + duration
                    state, total = (done | 1 << job, end), cost + weight * max(end - due, 0)
                    if total < longer.get(state, total + 1):
                        longer[state] = total
        layer = longer
    return min(layer.values())
