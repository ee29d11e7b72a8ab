"""Climbs a concave function with kinks, such as a Lagrangian dual."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from shoplab.models.ticks import Floats

_DILATION = 2.0
_LONGER, _SHORTER = 1.2, 0.95


def ascend(slope_at: Callable[[Floats], Floats], start: Floats, steps: Floats) -> Iterator[None]:
    """Shor's r-algorithm. It yields after each call of `slope_at`, which gives a subgradient.

    Space is stretched along the difference of successive subgradients, which straightens the
    narrow ridges that plain subgradient steps zigzag across. `steps` is the scale of each
    coordinate. The ascent is not monotone: the caller keeps the best point, and ends it.
    """
    point, basis, length = start.copy(), np.diag(steps), 1.0
    slope = slope_at(point)
    yield
    while (norm := np.linalg.norm(seen := slope @ basis)) > 0:
        direction, before, strides = basis @ seen / norm, slope, 0
        while strides == 0 or direction @ slope > 0:
            point += length * direction
            slope = slope_at(point)
            yield
            strides += 1
            length *= _LONGER if strides >= 3 else 1
        length *= _SHORTER if strides == 1 else 1
        turn = (slope - before) @ basis
        if not (square := turn @ turn) > 0:
            return
        basis -= np.outer(basis @ turn, turn * ((1 - 1 / _DILATION) / square))


class Patience:
    """Runs out when a gap has not shrunk by some share in so many evaluations."""

    def __init__(self, evaluations: int, share: float) -> None:
        self._evaluations = self._left = evaluations
        self._share = share
        self._goal = math.inf

    def lasts(self, gap: float) -> bool:
        self._left -= 1
        if gap < self._goal:
            self._goal, self._left = gap * (1 - self._share), self._evaluations
        return self._left > 0
