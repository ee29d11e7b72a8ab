"""Proves flow shop schedules optimal, or else raises their bound."""

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from shoplab.baselines.flow_shop import branching, position_bound, subsets
from shoplab.baselines.flow_shop.jobs import jobs_of
from shoplab.baselines.flow_shop.machine_bound import machine_bound
from shoplab.models.problem import Objective
from shoplab.models.running.run import Run

_FIRST_WAIT = 0.01  # seconds, and so many more for each operation:
_WAIT_PER_OPERATION = 2e-5
_SHORTEST_TURN = 0.02
_TURN_SHARE = 0.2  # of the time so far
# The share of one core that a proof gets, by its chances.
_LIKELY, _POSSIBLE, _REMOTE = 0.85, 0.3, 0.04
_FOR_A_BOUND = 0.12
_LONGEST_PAUSE = 1.0  # beyond a cycle, after a turn that overran
_MOST_PROVABLE = 32  # jobs that can be late
_BYTES, _REMOTE_BYTES = 600_000_000, 100_000_000  # for the subset program


class _Proof(NamedTuple):
    steps: Iterator[None]
    share: float


def prove(run: Run) -> None:
    """Return early where no exact method fits the shop, or its memory."""
    if _has_long_queues(run):
        _price_bottlenecks(run, _FOR_A_BOUND)
    if proof := _proof(run):
        for _ in proof.steps:
            run.count(iterations=1)
            if not run.proceed():
                return


def assist(run: Run) -> None:
    """Take turns on one of the search's cores."""
    proof = _proof(run)
    pause = _FIRST_WAIT + _WAIT_PER_OPERATION * run.instance.n_operations
    if _has_long_queues(run) and run.wait(min(pause, run.remaining / 3)):
        with run.phase(borrow=1) as borrowed:
            _price_bottlenecks(borrowed, min(_REMOTE * run.workers, 0.5))
    while proof and run.wait(pause):
        cycle = max(_TURN_SHARE * run.elapsed, _SHORTEST_TURN)
        # With few workers, the search needs some of the core too; with many, it will not miss it.
        share = min(proof.share * max(run.workers / 2, 0.8), 1.0)
        with run.phase(share * cycle, borrow=1) as turn:
            if all(turn.proceed() for _ in proof.steps):
                return
            pause = min(turn.elapsed * (1 / share - 1), cycle + _LONGEST_PAUSE)


def _has_long_queues(run: Run) -> bool:
    return run.instance.objective is Objective.TARDINESS and run.instance.n_jobs > _MOST_PROVABLE


def _price_bottlenecks(run: Run, share: float) -> None:
    from shoplab.baselines.bottleneck import raise_bottleneck_bound

    raise_bottleneck_bound(run, share * min(run.remaining, 600))


def _proof(run: Run) -> _Proof | None:
    """Raise the bound as far as is cheap, and choose the exact method, if any."""
    jobs = jobs_of(run.instance)
    count, machines = jobs.duration.shape
    if run.instance.objective is Objective.MAKESPAN:
        if count > branching.MOST_JOBS:
            return None
        # Many jobs on few machines keep one machine busy throughout, which makes the bound tight.
        likely = count <= 20 or machines <= 10
        return _Proof(branching.branch_and_bound(run, jobs), _LIKELY if likely else _REMOTE)
    run.raise_bound(machine_bound(jobs))
    if count > position_bound.MOST_JOBS:
        return None
    matter = subsets.jobs_that_matter(jobs)
    if len(matter) <= _MOST_PROVABLE:
        share = _LIKELY if len(matter) <= 24 else _POSSIBLE
        return _Proof(subsets.subset_program(run, jobs, matter, _BYTES), share)
    steps = position_bound.raise_by_positions(run, jobs.only(matter))
    if len(matter) <= subsets.MOST_JOBS:
        steps = chain(steps, subsets.subset_program(run, jobs, matter, _REMOTE_BYTES))
    return _Proof(steps, _FOR_A_BOUND if len(matter) <= 200 else _REMOTE)
