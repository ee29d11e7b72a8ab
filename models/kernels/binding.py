"""Kernels with their arrays given in advance, for calls that come hundreds of times a second."""

from collections.abc import Callable
from typing import Any, TypeVar

import numba

Returned = TypeVar("Returned")


def bind(kernel: Callable[..., Returned], *arrays: Any) -> Callable[..., Returned]:
    """Like `functools.partial`, where all later arguments are numbers or a tuple of whole ones.

    At each call numba works out the types of the arguments, with the GIL held. For named tuples of
    arrays, that is most of what a short call costs. Here it is done once.
    """
    entries: dict[tuple[type, ...], Callable[..., Returned]] = {}

    def call(*numbers: Any) -> Returned:
        kinds = tuple(map(type, numbers))
        if entry := entries.get(kinds):
            return entry(*arrays, *numbers)
        result = kernel(*arrays, *numbers)
        entries[kinds] = _entry_point(kernel, arrays, numbers)
        return result

    return call


def _entry_point(kernel: Any, arrays: tuple[Any, ...], numbers: tuple[Any, ...]) -> Any:
    """The machine code for these arguments; or the kernel itself, where that is not to be had."""
    signature = tuple(map(numba.typeof, arrays + numbers))
    if not all(map(_is_numbers, signature[len(arrays) :])):
        return kernel
    return getattr(getattr(kernel, "overloads", {}).get(signature), "entry_point", kernel)


def _is_numbers(kind: Any) -> bool:
    if isinstance(kind, numba.types.BaseTuple):
        return all(isinstance(item, numba.types.Integer) for item in kind)
    return isinstance(kind, numba.types.Number)
