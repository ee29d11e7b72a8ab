"""`bench`: wires the plan, the workers and the folder of a campaign together."""

import os
from collections.abc import Iterable
from contextlib import ExitStack, closing

from shoplab.experiments.campaign import Campaign
from shoplab.experiments.runs.algorithm import Entries, algorithms
from shoplab.experiments.runs.planning import Targets, budgets, plan
from shoplab.experiments.runs.progress import Listener
from shoplab.experiments.storage.run_log import RunLog
from shoplab.experiments.storage.store import Store
from shoplab.experiments.workers import cluster, local
from shoplab.models.errors import InputError
from shoplab.models.support.arguments import require_callback, require_whole
from shoplab.verification.attempt import require_timeout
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
    parameter objects, functions, "module:function", or programs as "exec:COMMAND". For either, a
    dict gives labels. `seeds` is a count or the seeds themselves. `target` is a value, a dict of
    values by instance label, or "best-known".

    Each run has `threads` cores, and `workers` runs go on at once: as many as fit, unless fewer
    are asked for. With `scheduler`, a Dask cluster makes the runs. One that raises, kills its
    process or takes more than `timeout` seconds is recorded as failed. With `out`, every finished
    run is stored in that folder, and the same call resumes. `callback(status)` is called after
    each run, with the runs that are `done` of the `total`, those that `failed`, and `seconds_left`.
    """
    require_callback(callback)
    threads = require_whole("threads", threads, minimum=1)
    require_timeout(timeout)
    if scheduler is not None and workers is not None:
        raise InputError("workers is for local runs; a scheduler uses all the workers it has")
    at_once = local.runs_at_once(threads, workers) if scheduler is None else None
    entries, subjects = algorithms(methods), labelled(instances)
    limits = budgets(subjects, time_limit, max_iterations, target)
    trials = plan(subjects, entries, seeds, limits, threads)

    with ExitStack() as stack:
        client = None if scheduler is None else stack.enter_context(cluster.connected(scheduler))
        run_log = RunLog(trials, None if out is None else Store(out), retry_failed)
        if at_once is None:
            outcomes = cluster.perform_on_cluster(client, run_log.pending, timeout)
        else:
            outcomes = local.perform_locally(run_log.pending, at_once, timeout)
        notify = callback or (lambda status: None)
        try:
            with closing(outcomes):
                notify(run_log.status(at_once))
                for trial, outcome in outcomes:
                    run_log.enter(trial, outcome)
                    notify(run_log.status(at_once))
        finally:
            campaign = run_log.publish()
    return campaign
