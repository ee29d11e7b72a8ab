"""f9, and a real-coded genetic algorithm for it: UNDX (Ono, 1997) with DDA (Takahashi, 1999).

Ikeda and Kobayashi describe neither, so these are the standard forms. A generation is read as one
mating for every two members. A child outside the function's domain is lost.
"""

import math
from typing import NamedTuple

from shoplab.models.kernels.compiling import inlined, kernel, subroutine
from shoplab.models.kernels.random import RandomState, random_below, random_unit
from shoplab.models.ticks import Floats, Ints

SIDE = 3
_CHILDREN = 100
_ALONG, _ACROSS = 0.5, 0.35 / math.sqrt(2)


class Surface(NamedTuple):
    best_square: int  # SIDE * r1 + r2
    lift: float  # a
    height: float  # b
    ripples: Ints  # (2,) c in the other squares, and in the best one
    narrowness: Ints  # (2,) d, likewise


@inlined
def f9(surface: Surface, point: complex, cutoff: float) -> float:
    """The value at a point, or a number from `cutoff` up where it is at least that."""
    if not (0 <= point.real < SIDE and 0 <= point.imag < SIDE):
        return math.inf
    is_best = int(SIDE * int(point.real) + int(point.imag) == surface.best_square)
    value = surface.lift * (1 - is_best)
    for coordinate in (point.real, point.imag):
        value += 4 * (coordinate - int(coordinate) - 0.5) ** 2
    for coordinate in (point.real, point.imag):
        if value < cutoff:
            wave = (1 + math.cos(2 * math.pi * surface.ripples[is_best] * coordinate)) / 2
            value += surface.height * (1 - wave ** surface.narrowness[is_best])
    return value


@kernel
def evaluate_each(surface: Surface, points: Floats, values: Floats) -> None:
    for member in range(len(points)):
        values[member] = f9(surface, _point(points, member), math.inf)


@kernel
def alternate(
    surface: Surface, points: Floats, values: Floats, second_step: bool, random: RandomState
) -> None:
    """One generation of DDA: the best child of a pair competes with the parent nearer to it and,
    in a second step if it loses, with the other.
    """
    size = len(points)
    for _ in range(size // 2):
        mother = random_below(random, size)
        father = (mother + 1 + random_below(random, size - 1)) % size
        third = random_below(random, size - 2)
        third += third >= min(mother, father)
        third += third >= max(mother, father)
        parents = _point(points, mother), _point(points, father), _point(points, third)
        child, value = _best_child(surface, parents, max(values[mother], values[father]), random)
        rival = mother if abs(child - parents[0]) <= abs(child - parents[1]) else father
        if second_step and value >= values[rival]:
            rival = mother + father - rival
        if value < values[rival]:
            points[rival, 0], points[rival, 1], values[rival] = child.real, child.imag, value


@subroutine
def _best_child(
    surface: Surface, parents: tuple[complex, complex, complex], cutoff: float, random: RandomState
) -> tuple[complex, float]:
    """The best of the children, if it is below `cutoff`. Twins lie opposite each other."""
    best = middle = (parents[0] + parents[1]) / 2
    along, across = undx_axes(*parents)
    for _ in range(_CHILDREN // 2):
        noise = two_normals(random)
        step = noise.real * along + noise.imag * across
        for child in (middle + step, middle - step):
            value = f9(surface, child, cutoff)
            if value < cutoff:
                best, cutoff = child, value
    return best, cutoff


@inlined
def undx_axes(mother: complex, father: complex, third: complex) -> tuple[complex, complex]:
    """One standard deviation of the children along the parents' axis, and one across it."""
    axis = father - mother
    direction = axis / abs(axis) if axis != 0 else 1 + 0j
    off_axis = ((third - mother) * direction.conjugate()).imag
    return _ALONG * axis, _ACROSS * abs(off_axis) * direction * 1j


@inlined
def two_normals(random: RandomState) -> complex:
    """Marsaglia's polar method."""
    while True:
        point = complex(2 * random_unit(random) - 1, 2 * random_unit(random) - 1)
        square = point.real**2 + point.imag**2
        if 0 < square < 1:
            return point * math.sqrt(-2 * math.log(square) / square)


@inlined
def _point(points: Floats, member: int) -> complex:
    return complex(points[member, 0], points[member, 1])
