"""Least weighted tardiness by a dynamic program over the sets of jobs that begin an order."""

from collections.abc import Iterator

import numpy as np

from shoplab.baselines.flow_shop.jobs import Jobs
from shoplab.baselines.flow_shop.relaxed_table import filling, table_for
from shoplab.baselines.flow_shop.rest_bound import rest_bound_for
from shoplab.baselines.flow_shop.subset_steps import (
    BOUND,
    COST,
    FRONT,
    FULL,
    ORIGIN,
    PAUSED,
    Layer,
    Program,
    extend,
)
from shoplab.baselines.memory import memory_at_hand
from shoplab.models.kernels.lanes import LANES
from shoplab.models.running.run import Run
from shoplab.models.ticks import Ints

MOST_JOBS = 61  # a set is a mask in one word
_OPERATIONS_PER_STEP = 4_000_000  # summed over the labels made; some milliseconds


def jobs_that_matter(jobs: Jobs) -> Ints:
    """Leave out, again and again, the jobs that cost nothing even if they come last."""
    matter = np.flatnonzero(jobs.weight)
    for _ in range(MOST_JOBS):
        part = jobs.only(matter)
        path = part.duration.max(axis=0, initial=0).sum() + part.duration.max(axis=1).sum()
        at_risk = part.due < part.release.max(initial=0) + min(path, part.duration.sum())
        if at_risk.all():
            break
        matter = matter[at_risk]
    return matter


def subset_program(run: Run, jobs: Jobs, matter: Ints, memory: int) -> Iterator[None]:
    """Work towards a proof, pausing every few milliseconds; give up if it outgrows its memory."""
    memory = min(memory, memory_at_hand())
    program = _program(run, jobs, matter, 2 * memory // 3)
    yield from filling(program.jobs, program.table)
    count, machines = program.jobs.duration.shape
    effort = 1 + _OPERATIONS_PER_STEP // max(count * machines, 1)
    words, width = (memory - program.table.bounds.nbytes) // 8, FRONT + machines
    old, origins = _layer(1, width), []
    old.size[0] = old.first[1] = 1
    for _ in range(count):
        room = words // (width + 3) - len(old.labels)
        new = _layer(max(min(room, len(old.labels) * count), 1), width)
        program.cursors.fill(0)
        while (state := extend(program, old, new, cap := run.best_value, effort)) == PAUSED:
            yield
        if state == FULL:
            return
        old = new._replace(labels=new.labels[: new.first[new.size[0]]])
        # Whatever was dropped costs the cap or more, or no less than a label that was kept.
        run.raise_bound(int(old.labels[:, BOUND].min(initial=cap)))
        if not len(old.labels):
            return
        origins.append(old.labels[:, ORIGIN].copy())
        words -= len(old.labels)
    label, backwards = int(old.labels[:, COST].argmin()), []
    cost = int(old.labels[label, COST])
    for layer in reversed(origins):
        label, job = divmod(int(layer[label]), count)
        backwards.append(int(matter[job]))
    run.offer_job_order([*reversed(backwards), *_harmless_order(jobs, matter).tolist()], cost)


def _program(run: Run, jobs: Jobs, matter: Ints, memory: int) -> Program:
    part, best = jobs.only(matter), run.best_job_order()
    good_order = np.argsort(part.due if best is None else np.argsort(best)[matter])
    scratch = (np.zeros(size, np.int64) for size in (*part.duration.shape, LANES))
    return Program(part, table_for(part, good_order, memory), rest_bound_for(part), *scratch)


def _layer(capacity: int, width: int) -> Layer:
    shapes = ((capacity,), (capacity + 1,), (capacity, width), (1,))
    return Layer(*(np.zeros(shape, np.int64) for shape in shapes))


def _harmless_order(jobs: Jobs, matter: Ints) -> Ints:
    """The jobs left out, in the reverse of the order in which they were."""
    others = np.setdiff1d(np.arange(len(jobs.due)), matter)
    return others[np.lexsort((jobs.due[others], jobs.weight[others] == 0))]
