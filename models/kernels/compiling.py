"""The decorators that compile kernels.

Kernels allocate nothing: their callers pass in every array. That lets numba drop its reference
counting, which would otherwise dominate small loops over arrays held in named tuples. So there is
no `np.empty`, array expression, slice assignment or returned array in a kernel; slices are fine.
"""

from collections.abc import Callable
from contextlib import ExitStack
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.extending import register_jitable

from shoplab.models.kernels.cache import attach_cache
from shoplab.models.running.clock import clock

Function = TypeVar("Function", bound=Callable[..., Any])


def _known_options(**options: bool) -> dict[str, bool]:
    """Those of some undocumented options that this numba has. They only affect speed."""
    try:
        from numba.core.cpu import CPUTargetOptions
    except ImportError:
        return {}
    return {name: value for name, value in options.items() if hasattr(CPUTargetOptions, name)}


_OPTIONS = {"error_model": "numpy", **_known_options(_nrt=False, no_cfunc_wrapper=True)}


def kernel(function: Function) -> Function:
    """An entry point from Python: compiled on first use, cached on disk, free of the GIL."""
    dispatcher = numba.njit(nogil=True, **_OPTIONS)(function)
    dispatcher.is_shoplab_kernel = True
    if not numba.config.DISABLE_JIT:
        attach_cache(dispatcher, function)
    return cast(Function, dispatcher)


def inlined(function: Function) -> Function:
    """A small step that is copied into each kernel that calls it. From Python it runs as Python."""
    return cast(Function, register_jitable(forceinline=True, **_OPTIONS)(function))


def subroutine(function: Function) -> Function:
    """Like `inlined`, for a large or rarely taken step that should be compiled only once."""
    return cast(Function, register_jitable(**_OPTIONS)(function))


class _ClockStopper(event.Listener):
    """Stops the clock while a kernel compiles. numba sends these events under its compiler lock."""

    def __init__(self) -> None:
        self._open: list[ExitStack] = []

    def on_start(self, started: Any) -> None:
        self._open.append(ExitStack())
        if hasattr(started.data["dispatcher"], "is_shoplab_kernel"):
            self._open[-1].enter_context(clock.compiling())

    def on_end(self, ended: Any) -> None:
        if self._open:
            self._open.pop().close()


event.register("numba:compile", _ClockStopper())
