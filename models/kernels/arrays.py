"""Array steps that numba would otherwise allocate for."""

from typing import Any

from numpy.typing import NDArray

from shoplab.models.kernels.compiling import inlined


@inlined
def copy_into(target: NDArray[Any], source: NDArray[Any]) -> None:
    for index in range(len(source)):
        target[index] = source[index]


@inlined
def fill(target: NDArray[Any], value: Any) -> None:
    for index in range(len(target)):
        target[index] = value


@inlined
def add_multiple(sums: NDArray[Any], factor: float, terms: NDArray[Any]) -> None:
    for index in range(len(terms)):
        sums[index] += factor * terms[index]


@inlined
def move_item(items: NDArray[Any], origin: int, destination: int) -> None:
    """Take out the item at `origin` and insert it so that it stands at `destination`."""
    item = items[origin]
    for index in range(origin, destination):
        items[index] = items[index + 1]
    for index in range(origin, destination, -1):
        items[index] = items[index - 1]
    items[destination] = item
