"""Proves job shop schedules optimal, or else raises their bound as far as pays."""

from shoplab.baselines.job_shop.destructive_bound import (
    BOUND_SHARE,
    climb_beside_search,
    close_from_both_ends,
    give_head_start,
)
from shoplab.baselines.job_shop.enumeration import enumerate_schedules
from shoplab.baselines.job_shop.preemptive import raise_preemptive_bound
from shoplab.models.problem import Objective
from shoplab.models.running.run import Run

_PRICED_FROM = 50  # operations; below, CP-SAT's proof is quicker than prices


def prove(run: Run) -> None:
    _quick_bounds(run)
    _price_machines(run, share=0.15)
    close_from_both_ends(run)


def assist(run: Run) -> None:
    """Work beside the search, and borrow one of its cores while that pays."""
    _quick_bounds(run)
    if not give_head_start(run):
        return
    share = min(BOUND_SHARE * run.workers, 0.5)
    with run.phase(borrow=1) as borrowed:
        _price_machines(borrowed, share)
    climb_beside_search(run, share)


def _quick_bounds(run: Run) -> None:
    enumerate_schedules(run)
    if run.instance.objective is Objective.MAKESPAN:
        raise_preemptive_bound(run)


def _price_machines(run: Run, share: float) -> None:
    instance = run.instance
    if instance.objective is Objective.MAKESPAN or instance.n_operations < _PRICED_FROM:
        return
    if not run.stopped():
        from shoplab.baselines.bottleneck import raise_bottleneck_bound
        from shoplab.baselines.job_shop.lagrangian import raise_lagrangian_bound

        seconds = share * min(run.budget.time_limit or 60, 600)
        raise_bottleneck_bound(run, seconds)
        raise_lagrangian_bound(run, seconds)
