"""The kinds of move, by name and by the number that kernels know them by."""

from typing import Literal, get_args

from shoplab.models.kernels.compiling import inlined

Neighbourhood = Literal["adjacent", "swap", "insert", "reassign"]

NEIGHBOURHOODS: tuple[Neighbourhood, ...] = get_args(Neighbourhood)
ADJACENT, SWAP, INSERT, REASSIGN = range(4)


@inlined
def is_move(origin: int, target: int) -> bool:
    """One place back is left out: it is the same as the item before going one place on."""
    return target > origin or target < origin - 1
