"""What a campaign and its worker process say to each other over a pipe."""

import pickle
from enum import Enum, auto
from typing import IO, Any


class Signal(Enum):
    """Sent by a worker between taking a trial and answering with its outcome."""

    STARTED = auto()  # imports are done, and the timeout applies from here
    COMPILING = auto()  # the timeout starts afresh
    GONE = auto()  # not sent: stands for the end of the pipe


def send(pipe: IO[bytes], message: object) -> None:
    pickle.dump(message, pipe, pickle.HIGHEST_PROTOCOL)
    pipe.flush()


def receive(pipe: IO[bytes]) -> Any:
    try:
        return pickle.load(pipe)
    except (EOFError, OSError, pickle.UnpicklingError):
        return Signal.GONE
