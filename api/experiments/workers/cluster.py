"""Performs trials on a Dask cluster. Trials and outcomes travel as messages: no disk is shared."""

import asyncio
import logging
import secrets
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from typing import Any

from shoplab.experiments.runs.environment import versions
from shoplab.experiments.runs.outcome import Outcome
from shoplab.experiments.runs.trial import Trial
from shoplab.experiments.workers.cluster_worker import dismiss, perform
from shoplab.models.errors import InputError, ShoplabError, UnsupportedError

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
        yield client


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
    context = (campaign, versions()["shoplab"], timeout)
    futures = {}
    for position, trial in enumerate(trials):
        key = f"shoplab-{campaign}-{trial.key}"
        options = {"key": key, "priority": -position}
        futures[client.submit(perform, trial, *context, **options)] = trial
    try:
        for future in as_completed(futures, loop=client.loop):
            yield futures.pop(future), _outcome_of(future)
            future.release()
    finally:
        if client.status == "running":
            with suppress(Exception):  # tidying up must not hide why the campaign ended
                client.cancel(list(futures))
                client.run(dismiss, campaign, on_error="ignore")


def _outcome_of(future: Any) -> Outcome:
    from distributed import KilledWorker

    for _ in range(_LOST_WORKERS_TO_TOLERATE):
        try:
            return future.result()
        except KilledWorker:  # never the trial's fault, since that has a process of its own
            future.retry()
        except (CancelledError, OSError) as error:
            raise ShoplabError(f"the cluster was lost ({error}); run again to resume") from error
        except ImportError as error:
            raise InputError(f"a Dask worker lacks shoplab or a dependency: {error}") from error
    raise ShoplabError("the cluster's workers keep dying; run again to resume")
