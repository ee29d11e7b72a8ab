"""Proves job shop schedules optimal, or else raises their bound as far as pays."""

from shoplab.baselines.cpsat.proving import prove_with_cpsat
from shoplab.baselines.job_shop.destructive_bound import DestructiveBound, climb
from shoplab.baselines.job_shop.enumeration import enumerate_schedules
from shoplab.baselines.job_shop.preemptive import raise_preemptive_bound
from shoplab.models.problem import Objective
from shoplab.models.running.run import Run

_BOUND_SHARE = 0.03  # of all workers' time, for each bound that will not become a proof
_HEAD_START = 0.0015  # seconds an operation, in which the search has all cores
_LEAST_REACH = 20  # seconds; a long run tries a proof for this long first, and later for longer
_PRICED_FROM = 50  # operations; below, CP-SAT's proof is quicker than prices


def prove(run: Run) -> None:
    """Use all workers: one climbs from below, and the others go straight for the proof."""
    _quick_bounds(run)
    _price_machines(run, share=0.15)
    if run.workers == 1:
        return climb(run)
    with run.phase(borrow=1) as below, run.phase(borrow=run.workers - 1) as above:
        run.together(lambda: climb(below), lambda: prove_with_cpsat(above))


def assist(run: Run) -> None:
    """Work beside the search, and borrow one of its cores while that pays."""
    _quick_bounds(run)
    if not run.wait(min(_HEAD_START * run.instance.n_operations, run.remaining / 3)):
        return
    share = min(_BOUND_SHARE * run.workers, 0.5)
    with run.phase(borrow=1) as borrowed:
        _price_machines(borrowed, share)
    destructive_bound = DestructiveBound(run)
    while not run.stopped():
        reach = min(run.remaining, max(_LEAST_REACH, 2 * run.elapsed))
        allowance = share * (run.elapsed + reach)
        # A lone worker must get back to the search, and no proof begins while that still gains.
        has_stalled = run.stalled_for >= min(run.elapsed / 3, reach / 5)
        proof = has_stalled * reach * (0.6 if run.workers == 1 else 1)
        due = has_stalled or reach < run.elapsed / 2
        if not (due and destructive_bound.try_next_cap(proof, min(allowance, run.remaining))):
            run.wait(0.02)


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
