"""Performs trials on a Dask cluster. Trials and outcomes travel as messages: no disk is shared."""

import asyncio
import logging
import pickle
import secrets
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from typing import Any

from shoplab import __version__
from shoplab.experiments.runs.outcome import Outcome
from shoplab.experiments.runs.trial import Trial
from shoplab.experiments.workers.cluster_worker import dismiss, perform, require_dependencies
from shoplab.experiments.workers.remote_calls import Call, attribute, task
from shoplab.models.errors import InputError, ShoplabError, UnsupportedError
from shoplab.models.support.wording import abridged

_SECONDS_TO_CONNECT = 4
_LOST_WORKERS_TO_TOLERATE = 10


@contextmanager
def connected(address: str) -> Iterator[Any]:
    if not (isinstance(address, str) and address.strip()):
        raise InputError(f"the scheduler is {address!r}; expected an address, tcp://HOST:PORT")
    try:
        import distributed
    except ImportError:
        raise UnsupportedError("a scheduler needs Dask: pip install 'shoplab[cluster]'") from None
    try:
        with ThreadPoolExecutor(1) as thread:  # a notebook's own thread has an event loop already
            thread.submit(asyncio.run, _greet(address)).result()
        client = distributed.Client(address, set_as_default=False)
    except Exception as error:  # what is not a scheduler can answer with anything
        cause = str(error) or f"nothing came within {_SECONDS_TO_CONNECT} s"
        raise InputError(f"no Dask scheduler answers at {address}: {cause}") from error
    with client:
        if not client.nthreads():
            logging.getLogger("shoplab").warning("%s has no workers yet: waiting.", address)
        _require_fit_workers(client)
        yield client


def _require_fit_workers(client: Any) -> None:
    """Refuse a cluster in which a worker cannot import this version of shoplab."""
    faults = {}
    found = client.run(*task(attribute("shoplab", "__version__")), on_error="return")
    fit = [address for address, version in found.items() if version == __version__]
    if fit:
        found |= client.run(*task(Call(require_dependencies)), workers=fit, on_error="return")
    for address, answer in sorted(found.items()):
        if isinstance(answer, str):
            faults[address] = f"has shoplab {answer}"
        elif answer is not None and not isinstance(answer, OSError):  # else it has just left
            faults[address] = f"cannot import shoplab ({type(answer).__name__}: {answer})"
    if faults:
        listed = abridged([f"{address} {fault}" for address, fault in faults.items()], 5, "; ")
        raise InputError(
            f"the Dask worker {listed}. Every worker needs shoplab[cluster] {__version__}: "
            "install it or stop that worker, and run the command again"
        )


async def _greet(address: str) -> None:
    """A Client would wait for ever on a port that accepts connections and then says nothing."""
    from distributed import Security, rpc

    security = Security().get_connection_args("client")
    async with asyncio.timeout(_SECONDS_TO_CONNECT), rpc(address, connection_args=security) as peer:
        if (kind := (await peer.identity())["type"]) != "Scheduler":
            raise ValueError(f"that is the address of a {kind}")


def perform_on_cluster(
    client: Any, trials: Sequence[Trial], timeout: float | None
) -> Generator[tuple[Trial, Outcome], None, None]:
    """Yield each trial once, as it ends. The scheduler hands on those of a worker that dies."""
    from distributed import as_completed

    campaign = secrets.token_hex(8)
    context = (campaign, __version__, timeout)
    futures = {}
    for position, trial in enumerate(trials):
        key = f"shoplab-{campaign}-{trial.key}"
        options = {"key": key, "priority": -position}
        call = Call(perform, pickle.dumps(trial), *context)
        futures[client.submit(*task(call), **options)] = trial
    try:
        for future in as_completed(futures, loop=client.loop):
            yield futures.pop(future), _outcome_of(future, client)
            future.release()
    finally:
        if client.status == "running":
            with suppress(Exception):  # tidying up must not hide why the campaign ended
                client.cancel(list(futures))
                client.run(*task(Call(dismiss, campaign)), on_error="ignore")


def _outcome_of(future: Any, client: Any) -> Outcome:
    from distributed import KilledWorker

    for _ in range(_LOST_WORKERS_TO_TOLERATE):
        try:
            return future.result()
        except KilledWorker:  # never the trial's fault, since that has a process of its own
            future.retry()
        except (CancelledError, OSError) as error:
            raise ShoplabError(f"the cluster was lost ({error}); run again to resume") from error
        except Exception as error:
            _require_fit_workers(client)  # names a worker that joined late
            if isinstance(error, ShoplabError):
                raise
            raise ShoplabError(f"a Dask worker failed: {type(error).__name__}: {error}") from error
    raise ShoplabError("the cluster's workers keep dying; run again to resume")
