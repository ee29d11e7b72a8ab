"""`bench`: wires the plan, the workers and the folder of a campaign together."""

import os
from collections.abc import Iterable
from contextlib import ExitStack, closing

from shoplab.experiments import cluster, local
from shoplab.experiments.campaign import Campaign
from shoplab.experiments.contender import Entries, contenders
from shoplab.experiments.ledger import Ledger
from shoplab.experiments.planning import Targets, budgets, plan
from shoplab.experiments.progress import Listener
from shoplab.experiments.store import Store
from shoplab.models.arguments import is_real, require_callback, require_whole
from shoplab.models.errors import InputError
from shoplab.verification.subjects import Subjects, labelled


def bench(
    instances: Subjects,
    methods: Entries = "auto",
    *,
    seeds: int | Iterable[int] = 3,
    time_limit: float | None = 10,
    max_iterations: int | None = None,
    target: Targets = None,
    threads: int = 1,
    workers: int | None = None,
    out: str | os.PathLike[str] | None = None,
    scheduler: str | None = None,
    timeout: float | None = None,
    retry_failed: bool = False,
    callback: Listener | None = None,
) -> Campaign:
    """Run every method on every instance with every seed, and check each schedule.

    `instances` are Instance objects, names, globs, named sets or files. `methods` are names,
    parameter objects, functions or "module:function". A dict gives either their labels. `seeds`
    is a count or the seeds themselves. `target` is a value, a dict of values by instance label,
    or "best-known".

    Each run has `threads` cores, and `workers` runs go on at once: as many as fit, unless fewer
    are asked for. With `scheduler`, a Dask cluster makes the runs. One that raises, kills its
    process or takes more than `timeout` seconds is recorded as failed. With `out`, every finished
    run is stored in that folder, and the same call resumes. `callback(status)` is called after
    each run, with the runs that are `done` of the `total`, those that `failed`, and `seconds_left`.
    """
    require_callback(callback)
    threads = require_whole("threads", threads, minimum=1)
    if timeout is not None and not (is_real(timeout) and timeout > 0):
        raise InputError(f"timeout is {timeout!r}; expected seconds, more than 0")
    if scheduler is not None and workers is not None:
        raise InputError("workers is for local runs; a scheduler uses all the workers it has")
    at_once = local.runs_at_once(threads, workers) if scheduler is None else None
    entries, subjects = contenders(methods), labelled(instances)
    limits = budgets(subjects, time_limit, max_iterations, target)
    trials = plan(subjects, entries, seeds, limits, threads)

    with ExitStack() as stack:
        client = None if scheduler is None else stack.enter_context(cluster.connected(scheduler))
        ledger = Ledger(trials, None if out is None else Store(out), retry_failed)
        if at_once is None:
            outcomes = cluster.perform_on_cluster(client, ledger.pending, timeout)
        else:
            outcomes = local.perform_locally(ledger.pending, at_once, timeout)
        notify = callback or (lambda status: None)
        try:
            with closing(outcomes):
                notify(ledger.status(at_once))
                for trial, outcome in outcomes:
                    ledger.enter(trial, outcome)
                    notify(ledger.status(at_once))
        finally:
            campaign = ledger.publish()
    return campaign
