"""Proves schedules optimal under any rules and objective, or else raises their bound."""

from shoplab.baselines.job_shop.destructive_bound import climb_beside_search, close_from_both_ends
from shoplab.baselines.plant.enumeration import enumerate_schedules
from shoplab.baselines.plant.free_work import FreeWork
from shoplab.baselines.plant.queue_bounds import queue_bounds
from shoplab.models.running.run import Run

_BOUND_SHARE = 0.03  # of all workers' time, for each bound that will not become a proof
_HEAD_START = 0.0015  # seconds per operation, in which the search has all cores
_CUTS = 16


def prove(run: Run) -> None:
    work = FreeWork(run.instance)
    enumerate_schedules(run, work)
    _raise_bounds(run, work, share=0.15)
    close_from_both_ends(run)


def assist(run: Run) -> None:
    """Work beside the search, and borrow one of its cores while that pays."""
    work = FreeWork(run.instance)
    enumerate_schedules(run, work)
    if not run.wait(min(_HEAD_START * run.instance.n_operations, run.remaining / 3)):
        return
    share = min(_BOUND_SHARE * run.workers, 0.5)
    with run.phase(borrow=1) as borrowed:
        _raise_bounds(borrowed, work, share)
    climb_beside_search(run, share)


def _raise_bounds(run: Run, work: FreeWork, share: float) -> None:
    with run.phase(share * min(run.budget.time_limit or 60, 600)) as phase:
        for bound in queue_bounds(work, cuts=_CUTS):
            phase.raise_bound(bound)
            if phase.stopped():
                return
