"""The loop of a beam search: rate the children of a level's nodes, and keep the best of them."""

import math
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from shoplab.heuristics.flow_shop.blocks import Singles
from shoplab.models.kernels.compiling import inlined
from shoplab.models.kernels.lanes import LANES, Vector, aligned_zeros, lowest_lane, store
from shoplab.models.running.run import Run
from shoplab.models.ticks import Floats, Ints

_CELLS_PER_CALL = 30_000_000  # jobs x machines x parents, between two looks at the run
_SPARE = 2  # children kept for each node wanted, since some turn out to be dominated


class Children(NamedTuple):
    """A move is `parent * tree.choices + choice`. A lower rating is better."""

    ratings: Floats  # (capacity,)
    moves: Ints  # (capacity,)
    size: Ints  # (1,)
    limit: Floats  # (1,) a child must rate under this to be of interest
    lanes: Singles  # (LANES,) scratch


class Tree(Protocol):
    """A search tree that holds one level of nodes at a time; at first, the root."""

    depth: int
    choices: int
    cells: int  # the work of rating one node's children

    def rate(self, level: int, begin: int, end: int, children: Children) -> int:
        """Add the children of these parents while there is room; return the next parent."""

    def descend(self, level: int, moves: Ints, ratings: Floats, width: int) -> Ints:
        """Make the next level from at most `width` of the moves, and return those."""


class Paths(NamedTuple):
    """The moves that made each level."""

    levels: list[NDArray[np.uint32]]
    choices: int
    narrowed: bool  # whether a wider beam would have kept more

    def to_leaf(self, node: int) -> Ints:
        path = np.empty(len(self.levels), np.int64)
        for level in reversed(range(len(path))):
            node, path[level] = divmod(int(self.levels[level][node]), self.choices)
        return path


class Outcome(NamedTuple):
    order: Ints | None  # None where no node led below the best value known
    narrowed: bool


def explore(run: Run, tree: Tree, width: int, seconds: float = math.inf) -> Paths | None:
    """Search to the leaves, narrowing if need be to end in `seconds`. None: the run has ended."""
    capacity = 2 * _SPARE * width + tree.depth
    children = Children(
        np.empty(capacity),
        np.empty(capacity, np.int64),
        np.zeros(1, np.int64),
        np.zeros(1),
        aligned_zeros((LANES,), np.float32),
    )
    levels, size, narrowed = [], 1, False
    began, expanded = run.elapsed, 0
    for level in range(tree.depth):
        children.size[0], children.limit[0], parent = 0, math.inf, 0
        while parent < size:
            if not run.proceed():
                return None
            end = min(parent + 1 + _CELLS_PER_CALL // tree.cells, size)
            if (parent := tree.rate(level, parent, end, children)) < end:
                _keep_best(children, _SPARE * width)
        expanded += size
        room, spent = width, run.elapsed - began
        if expanded > 4 * width and spent > 0:
            affordable = (seconds - spent) * expanded / spent / (tree.depth - level)
            room = int(min(max(affordable, 1), width))
        best = np.argsort(children.ratings[: children.size[0]])[: _SPARE * room]
        moves = tree.descend(level, children.moves[best], children.ratings[best], room)
        levels.append(moves.astype(np.uint32))
        size = len(moves)
        narrowed |= size == room or len(best) == _SPARE * room
    run.count(evaluations=expanded)
    return Paths(levels, tree.choices, narrowed)


def _keep_best(children: Children, count: int) -> None:
    best = np.argpartition(children.ratings[: children.size[0]], count - 1)[:count]
    children.limit[0], children.size[0] = children.ratings[best[-1]], count
    children.ratings[:count], children.moves[:count] = children.ratings[best], children.moves[best]


@inlined
def has_room(children: Children, jobs: int) -> bool:
    return children.size[0] + jobs <= len(children.moves)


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
