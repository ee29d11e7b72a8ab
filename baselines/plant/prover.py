"""Proves schedules optimal under any rules and objective, or else raises their bound."""

from contextlib import AbstractContextManager
from importlib import import_module

from shoplab.baselines.bounds import lower_bound
from shoplab.baselines.cpsat.time_indexed import refute_by_ticks
from shoplab.baselines.job_shop.destructive_bound import (
    BOUND_SHARE,
    climb_beside_search,
    close_from_both_ends,
    give_head_start,
)
from shoplab.baselines.plant.assignment import raise_assignment_bound
from shoplab.baselines.plant.enumeration import enumerate_schedules
from shoplab.baselines.plant.free_work import FreeWork
from shoplab.baselines.plant.queue_bounds import queue_bounds
from shoplab.models.problem import Rule, Shop
from shoplab.models.running.run import Run

_EXACT_SHARE = 0.15  # of the time, for each bound, where all of it is for the proof
_LIKELY_SHARE = (
    0.5  # of one core, for a proof in a shop so small that the search has little to find
)
# Up to so many jobs, trying all orders is likely to end in seconds; and it may.
_JOBS_TO_ORDER = {Shop.FLOW_SHOP: (13, 16), Shop.SINGLE_MACHINE: (21, 30)}
_JOBS_IN_A_TOUR = 14  # under setups and a maximum, CP-SAT's circuit is quicker with more
_BITS = 62
_CUTS = 16  # subsets of each set of machines; more gain next to nothing
_PRICED_FROM = 30  # options; below, CP-SAT's proof is quicker than prices
_LOADS_SECONDS_PER_OPTION = 5e-5  # for CP-SAT to get as far as the LP of the machines' loads


def prove(run: Run) -> None:
    work = FreeWork(run.instance)
    enumerate_schedules(run, work)
    _raise_bounds(run, work, _EXACT_SHARE)
    close_from_both_ends(run)


def assist(run: Run) -> None:
    """Work beside the search, and borrow one of its cores while that pays."""
    work = FreeWork(run.instance)
    enumerate_schedules(run, work)
    if give_head_start(run):
        share = min(BOUND_SHARE * run.workers, 0.5)
        with run.phase(borrow=1) as borrowed:
            _raise_bounds(borrowed, work, share)
        climb_beside_search(run, share)


def _raise_bounds(run: Run, work: FreeWork, share: float) -> None:
    """Each kind of bound may take this share of the time."""
    with _turn(run, share) as turn:
        for bound in queue_bounds(work, cuts=_CUTS):
            turn.raise_bound(bound)
            if turn.stopped():
                break
    if run.instance.criterion.takes_maximum:
        if work.has(Rule.ALTERNATIVES):
            _balance_loads(run, work, share)
    elif len(work.operation) >= _PRICED_FROM:
        _price_machines(run, work, share)
    if run.instance.shop is not Shop.JOB_SHOP and not run.stopped():
        _try_all_orders(run, work, share)
        with _turn(run, share) as turn:
            prove_without_rules(turn)


def prove_without_rules(run: Run) -> None:
    """Run the plain shop's prover, where the rules cost less than half of the gap."""
    if run.stopped() or not run.instance.rules - {Rule.THEN}:
        return
    with run.relaxation(*run.instance.rules) as relaxed:
        if relaxed.instance.is_plain and 2 * relaxed.best_value > run.best_value + run.lower_bound:
            relaxed.raise_bound(lower_bound(relaxed.instance))
            if not relaxed.stopped():
                import_module(f"shoplab.baselines.{run.instance.shop}.prover").prove(relaxed)


def _balance_loads(run: Run, work: FreeWork, share: float) -> None:
    with _turn(run, share) as turn:
        raise_assignment_bound(turn, work)
    if not run.stopped() and len(work.operation) * _LOADS_SECONDS_PER_OPTION < _seconds(run, share):
        from shoplab.baselines.cpsat.loads import raise_load_bound

        with _turn(run, share) as turn:
            raise_load_bound(turn, work)
    with _turn(run, _LIKELY_SHARE) as turn:
        while refute_by_ticks(turn):
            pass


def _try_all_orders(run: Run, work: FreeWork, share: float) -> None:
    instance, jobs = run.instance, work.is_free[work.plant.last].sum()
    likely, possible = _JOBS_TO_ORDER[instance.shop]
    if instance.n_machines == 1 and work.setups and instance.criterion.takes_maximum:
        likely = possible = _JOBS_IN_A_TOUR
    if jobs <= possible and instance.n_jobs <= _BITS:
        from shoplab.baselines.plant.orders import branch_on_orders

        with _turn(run, _LIKELY_SHARE if jobs <= likely else share) as turn:
            branch_on_orders(turn, work)


def _price_machines(run: Run, work: FreeWork, share: float) -> None:
    if not run.stopped():
        from shoplab.baselines.bottleneck import raise_bottleneck_bound
        from shoplab.baselines.plant.lagrangian import raise_lagrangian_bound

        if not run.instance.criterion.counts_jobs:
            raise_bottleneck_bound(run, _seconds(run, share))
        raise_lagrangian_bound(run, work, _seconds(run, share))


def _seconds(run: Run, share: float) -> float:
    return share * min(run.budget.time_limit or 60, 600)


def _turn(run: Run, share: float) -> AbstractContextManager[Run]:
    """A run that counts iterations is not cut by the clock, so that it can be repeated."""
    if run.budget.max_iterations is None:
        return run.phase(_seconds(run, share))
    return run.phase(iterations=max(int(share * run.iterations_left), 1))
