"""The loop of a beam search: rate the children of a level's nodes, and keep the best of them."""

import math
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from shoplab.heuristics.flow_shop.children import SPARE, Children, rank_and_clear
from shoplab.models.running.run import Run
from shoplab.models.ticks import Ints

_CELLS_PER_CALL = 30_000_000  # jobs x machines x parents, between two looks at the run


class Tree(Protocol):
    """A search tree that holds one level of nodes at a time; at first, the root."""

    depth: int
    choices: int
    cells: int  # the work of rating one node's children
    children: Children

    def rate(self, level: int, begin: int, end: int) -> None:
        """Add the children of these parents."""

    def descend(self, level: int, ranked: int, width: int) -> int:
        """Make the next level from at most `width` of the ranked children, and count its nodes."""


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


def explore(run: Run, tree: Tree, seconds: float = math.inf) -> Paths | None:
    """Search to the leaves, narrowing if need be to end in `seconds`. None: the run has ended."""
    width, at_once = len(tree.children.chosen), 1 + _CELLS_PER_CALL // tree.cells
    levels, size, narrowed = [], 1, False
    began, expanded = run.elapsed, 0
    for level in range(tree.depth):
        for parent in range(0, size, at_once):
            if not run.proceed():
                return None
            tree.rate(level, parent, min(parent + at_once, size))
        expanded += size
        room, spent = width, run.elapsed - began
        if expanded > 4 * width and spent > 0:
            affordable = (seconds - spent) * expanded / spent / (tree.depth - level)
            room = int(min(max(affordable, 1), width))
        ranked = rank_and_clear(tree.children, SPARE * room)
        size = tree.descend(level, ranked, room)
        levels.append(tree.children.chosen[:size].copy())
        narrowed |= size == room or ranked == SPARE * room
    run.count(evaluations=expanded)
    return Paths(levels, tree.choices, narrowed)
