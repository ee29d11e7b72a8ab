"""Cuts PyJobShop's graph of tasks into chains, each of which becomes a job.

A job whose tasks follow one another is one chain. Where tasks fork or join, as in an assembly, it
is several, with precedences between them.
"""

from collections import Counter
from typing import NamedTuple

from pyjobshop import Job, ProblemData

from shoplab.interop.pyjobshop.refusals import unsupported


class Chain(NamedTuple):
    tasks: list[int]
    lags: list[int]  # after each task
    release: int
    job: int | None
    ends_job: bool  # whether no other task of its job waits for it


def chains_of(data: ProblemData) -> tuple[list[Chain], list[tuple[int, int]]]:
    """The chains, in the order of their jobs, and the precedences between them."""
    delays: list[dict[int, int]] = [{} for _ in data.tasks]
    for before, after, delay in data.constraints.end_before_start:
        delays[before][after] = max(delay, delays[before].get(after, 0))
    # A task counts toward a job only if the job lists it.
    job_of: dict[int, int] = {
        task: index for index, job in enumerate(data.jobs) for task in job.tasks
    }

    def release(task: int) -> int:
        job = data.jobs[job_of[task]] if task in job_of else Job()
        return max(job.release_date, data.tasks[task].earliest_start)

    waits_for = Counter(after for successors in delays for after in successors)
    following = {
        before: after
        for before, successors in enumerate(delays)
        for after in successors
        if len(successors) == waits_for[after] == 1
        and job_of.get(before) == job_of.get(after)
        and release(after) <= release(before)
    }
    firsts = set(range(data.num_tasks)).difference(following.values())
    chains = []
    for first in sorted(firsts, key=lambda task: (job_of.get(task, data.num_jobs), task)):
        tasks, job = [first], job_of.get(first)
        while tasks[-1] in following:
            tasks.append(following[tasks[-1]])
        ends_job = job is not None and all(job_of.get(task) != job for task in delays[tasks[-1]])
        lags = [_lag(task, delays[task]) for task in tasks]
        chains.append(Chain(tasks, lags, release(first), job, ends_job))
    chain_of = {task: index for index, chain in enumerate(chains) for task in chain.tasks}
    if len(chain_of) < data.num_tasks:
        task = min(following.keys() - chain_of.keys())
        raise unsupported(f"task {task} waits for itself, through end_before_start constraints")
    return chains, [
        (index, chain_of[after])
        for index, chain in enumerate(chains)
        for after in delays[chain.tasks[-1]]
    ]


def _lag(task: int, delays: dict[int, int]) -> int:
    if len(set(delays.values())) > 1:
        raise unsupported(f"the tasks that follow task {task} do so with different delays")
    return max(delays.values(), default=0)
