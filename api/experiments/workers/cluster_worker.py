"""What a Dask worker does with a trial."""

import pickle
import platform
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from importlib.util import find_spec

from shoplab import __version__
from shoplab.experiments.runs.outcome import Outcome
from shoplab.experiments.workers.isolation import IsolatedWorker
from shoplab.experiments.workers.local import runs_at_once
from shoplab.models.errors import InputError
from shoplab.models.running.threads import available_cores
from shoplab.models.support.cache_folder import cache_folder

_DEPENDENCIES = ("locket", "networkx", "numba", "ortools", "scipy")
# Each thread of a Dask worker has one process, and knows which campaign's code is loaded in it.
_crew: dict[int, tuple[str, IsolatedWorker]] = {}


def perform(pickled: bytes, campaign: str, version: str, timeout: float | None) -> Outcome:
    """The worker may have joined after the campaign checked them all, so it checks itself."""
    if version != __version__:  # before the trial is unpickled, since its classes may differ
        raise InputError(f"a Dask worker has shoplab {__version__}; expected {version}")
    require_dependencies()
    trial = pickle.loads(pickled)
    thread = threading.get_ident()
    owner, worker = _crew.setdefault(thread, (campaign, IsolatedWorker()))
    if owner != campaign:
        worker.close()
        worker = IsolatedWorker()
        _crew[thread] = campaign, worker
    with _cores_held(trial.threads):
        return worker.perform(trial, timeout)


def require_dependencies() -> None:
    """Some are imported only during a run, which would then be stored as the method's failure."""
    if missing := [name for name in _DEPENDENCIES if find_spec(name) is None]:
        raise ModuleNotFoundError(f"No module named {missing[0]!r}")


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
