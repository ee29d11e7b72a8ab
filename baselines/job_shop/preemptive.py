"""The preemptive one-machine bound on the makespan (Jackson, 1955; Carlier, 1982)."""

from collections.abc import Iterable
from heapq import heappop, heappush

from shoplab.baselines.bounds import heads_and_tails, operations_by_machine
from shoplab.models.running.run import Run


def raise_preemptive_bound(run: Run) -> None:
    ticks = run.instance.ticks
    heads, tails = heads_and_tails(ticks)
    for operations in operations_by_machine(ticks):
        if run.stopped():
            return
        head, duration, tail = heads[operations], ticks.duration[operations], tails[operations]
        if head.max() + duration.sum() + tail.max() > run.lower_bound:
            rows = zip(head.tolist(), duration.tolist(), tail.tolist(), strict=True)
            run.raise_bound(preemptive_makespan(rows))


def preemptive_makespan(operations: Iterable[tuple[int, int, int]]) -> int:
    """The optimum for (head, duration, tail) if work may be interrupted: longest tail first."""
    arrivals = sorted(operations, reverse=True)
    queue: list[tuple[int, int]] = []
    now = makespan = 0
    while arrivals or queue:
        if not queue:
            now = arrivals[-1][0]
        while arrivals and arrivals[-1][0] <= now:
            _, duration, tail = arrivals.pop()
            heappush(queue, (-tail, duration))
        priority, left = heappop(queue)
        worked = min(left, arrivals[-1][0] - now) if arrivals else left
        now += worked
        if worked < left:
            heappush(queue, (priority, left - worked))
        else:
            makespan = max(makespan, now - priority)
    return makespan
