"""A bound on weighted tardiness from the load of each machine, for shops of any size.

Of any set of jobs, the k-th to leave a machine does so no earlier than the k shortest could.
Without weights, it is best to match these times with the due dates in order (Kim, 1995). Weights
are cut into layers, each of which is a set of jobs of equal weight.
"""

from collections.abc import Iterator

import numpy as np

from shoplab.baselines.flow_shop.jobs import Jobs
from shoplab.models.ticks import Ints

_NEVER = 2**61  # two of them are added on a machine that no job uses, and must not wrap
_OPERATIONS_IN_ALL_LAYERS = 1_000_000
_MOST_LAYERS = 16


def weight_levels(weight: Ints, most: int) -> Ints:
    """At most so many of the positive weights, rising. A weight counts as the level below it."""
    positive = np.sort(weight[weight > 0])
    levels = np.unique(positive)
    if len(levels) <= most:
        return levels
    return np.unique(positive[np.arange(most) * len(positive) // most])


def layers(jobs: Jobs, most: int) -> Iterator[tuple[int, Jobs]]:
    """Pairs of a weight and the jobs that carry it. No job carries more in all than it weighs."""
    levels = weight_levels(jobs.weight, most)
    for level, thickness in zip(levels, np.diff(levels, prepend=0), strict=True):
        yield int(thickness), jobs.only(np.flatnonzero(jobs.weight >= level))


def machine_bound(jobs: Jobs) -> int:
    most = min(max(_OPERATIONS_IN_ALL_LAYERS // jobs.duration.size, 1), _MOST_LAYERS)
    return sum(weight * unweighted_bound(layer) for weight, layer in layers(jobs, most))


def unweighted_bound(jobs: Jobs) -> int:
    """A bound on the total tardiness of these jobs, whatever others are in the shop."""
    uses, heads, tails = jobs.duration > 0, jobs.heads(), jobs.tails()
    # Tardiness up to a job's own earliest end is certain. Only the rest depends on the order.
    earliest_end = jobs.release + jobs.duration.sum(axis=1)
    due = np.maximum(jobs.due, earliest_end)
    certain = int((due - jobs.due).sum())

    # (rank, machine), with the jobs that skip a machine ranked first and bound by nothing there.
    durations = np.sort(jobs.duration, axis=0)
    done, ranked = np.cumsum(durations, axis=0), durations > 0
    starts = np.sort(np.where(uses, heads, -1), axis=0)
    first_start = np.where(uses, heads, _NEVER).min(axis=0)
    least_tail = np.where(uses, tails, _NEVER).min(axis=0)
    shortest = np.where(uses, jobs.duration, _NEVER).min(axis=0)
    leaves = np.maximum(first_start + done, starts + shortest)

    completions = np.where(ranked, leaves + least_tail, 0).max(axis=1)
    by_rank = np.maximum(np.maximum(completions, np.sort(earliest_end)) - np.sort(due), 0).sum()
    machine_due = np.sort(np.where(uses, due[:, None] - tails, -1), axis=0)
    by_machine = np.where(ranked, np.maximum(leaves - machine_due, 0), 0).sum(axis=0).max()
    return certain + int(max(by_rank, by_machine))
