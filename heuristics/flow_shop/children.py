"""The best rated children of one level of a beam search."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shoplab.heuristics.flow_shop.blocks import Singles
from shoplab.models.kernels.compiling import inlined, subroutine
from shoplab.models.kernels.lanes import LANES, Vector, aligned_zeros, lowest_lane, store
from shoplab.models.ticks import Floats, Ints

SPARE = 2  # children kept for each node wanted, since some turn out to be dominated
_HALVINGS = 40  # of a range of ratings, after which those in it count as equal


class Children(NamedTuple):
    """A move is `parent * tree.choices + choice`. A lower rating is better."""

    ratings: Floats  # (capacity,)
    moves: Ints  # (capacity,)
    ranking: Ints  # (wanted,) the best of them, by position
    chosen: NDArray[np.uint32]  # (width,) the moves that made the next level
    size: Ints  # (1,)
    limit: Floats  # (1,) a child must rate under this to be of interest
    lanes: Singles  # (LANES,) scratch


def new_children(width: int, jobs: int) -> Children:
    wanted = SPARE * width
    return Children(
        ratings=np.empty(2 * wanted + jobs),
        moves=np.empty(2 * wanted + jobs, np.int64),
        ranking=np.empty(wanted, np.int64),
        chosen=np.empty(width, np.uint32),
        size=np.zeros(1, np.int64),
        limit=np.full(1, np.inf),
        lanes=aligned_zeros((LANES,), np.float32),
    )


def rank_and_clear(children: Children, most: int) -> int:
    """Fill the `ranking` with up to so many, and count them."""
    best = children.ratings[: children.size[0]].argsort()[:most]
    children.ranking[: len(best)] = best
    children.size[0], children.limit[0] = 0, np.inf
    return len(best)


@inlined
def make_room(children: Children, jobs: int) -> None:
    """For the children of one more parent."""
    if children.size[0] + jobs > len(children.moves):
        _keep_best(children)


@inlined
def add_children(children: Children, mask: int, base: float, ratings: Vector, move: int) -> None:
    """Offer the children in the mask: that of a lane rates `base + rating`, by `move + lane`."""
    store(children.lanes, 0, ratings)
    mask &= ratings < children.limit[0] - base
    while mask:
        lane, count = lowest_lane(mask), children.size[0]
        children.ratings[count], children.moves[count] = base + children.lanes[lane], move + lane
        children.size[0] = count + 1
        mask &= mask - 1


@subroutine
def _keep_best(children: Children) -> None:
    """Keep those that are wanted, and a few more. Counting is far quicker than selecting."""
    ratings, wanted = children.ratings[: children.size[0]], len(children.ranking)
    low = high = ratings[0]
    for rating in ratings:
        low, high = min(low, rating), max(high, rating)
    # Up to `high` there are always enough; under `low` there are `under`, and never too many.
    under = 0
    for _ in range(_HALVINGS):
        middle, count = (low + high) / 2, 0
        for index in range(len(ratings)):
            count += ratings[index] < middle
        if count > wanted + wanted // 8:
            high = middle
            continue
        low, under = middle, count
        if count >= wanted:
            high = middle
            break
    size, ties = np.uint64(0), wanted - under
    for index in range(len(ratings)):
        rating = ratings[index]
        is_tie = (ties > 0) & (low <= rating) & (rating <= high)
        ratings[size], children.moves[size] = rating, children.moves[index]
        size += np.uint64((rating < low) | is_tie)
        ties -= is_tie
    children.size[0], children.limit[0] = size, high
