"""Calls for a Dask worker that it can receive even if it lacks shoplab.

A worker that cannot unpickle a task loses its connection to the scheduler, and the client is told
nothing. So a task is `pickle.loads` and some bytes, and unpickling those bytes makes the call. An
import that fails is then an ordinary error of the task.
"""

import pickle
from collections.abc import Callable
from importlib import import_module
from typing import Any


class Call:
    """Unpickles as `function(*arguments)`. An argument may be another call."""

    def __init__(self, function: Callable[..., Any], *arguments: object) -> None:
        self._function, self._arguments = function, arguments

    def __reduce__(self) -> tuple[Any, ...]:
        return self._function, self._arguments


def task(call: object) -> tuple[Callable[[bytes], Any], bytes]:
    """The function and the argument for `Client.submit` or `Client.run`."""
    return pickle.loads, pickle.dumps(call)


def attribute(module: str, name: str) -> Call:
    return Call(getattr, Call(import_module, module), name)
