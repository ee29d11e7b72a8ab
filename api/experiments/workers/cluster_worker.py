"""What a Dask worker does with a trial."""

import platform
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

from shoplab.experiments.runs.environment import versions
from shoplab.experiments.runs.outcome import Outcome
from shoplab.experiments.runs.trial import Trial
from shoplab.experiments.workers.isolation import IsolatedWorker
from shoplab.experiments.workers.local import runs_at_once
from shoplab.models.errors import InputError
from shoplab.models.running.threads import available_cores
from shoplab.models.support.cache_folder import cache_folder

# Each thread of a Dask worker has one process, and knows which campaign's code is loaded in it.
_crew: dict[int, tuple[str, IsolatedWorker]] = {}


def perform(trial: Trial, campaign: str, version: str, timeout: float | None) -> Outcome:
    if version != versions()["shoplab"]:
        raise InputError(f"a Dask worker has shoplab {versions()['shoplab']}; expected {version}")
    thread = threading.get_ident()
    owner, worker = _crew.setdefault(thread, (campaign, IsolatedWorker()))
    if owner != campaign:
        worker.close()
        worker = IsolatedWorker()
        _crew[thread] = campaign, worker
    with _cores_held(trial.threads):
        return worker.perform(trial, timeout or trial.default_timeout)


def dismiss(campaign: str) -> None:
    for owner, worker in list(_crew.values()):
        if owner == campaign:
            worker.close()


@contextmanager
def _cores_held(threads: int) -> Iterator[None]:
    """Wait for free cores: the Dask workers of a host may have more threads than it has cores.

    A file lock stands for a core, since the system frees it when its holder is killed.
    """
    import locket

    runs_at_once(threads)
    folder = cache_folder(f"cores-{platform.node()}")
    locks = (
        [locket.lock_file(folder / str(core), timeout=0) for core in range(available_cores())]
        if folder
        else []
    )
    while locks:
        with ExitStack() as held:
            count = 0
            for lock in locks:
                with suppress(locket.LockError):
                    held.enter_context(lock)
                    count += 1
                if count == threads:
                    yield
                    return
        time.sleep(0.02)
    yield
