"""Roulette wheel selection among members whose values are to be minimised."""

from shoplab.models.kernels.compiling import inlined
from shoplab.models.kernels.random import RandomState, random_unit
from shoplab.models.ticks import Floats, Ints


@inlined
def build_wheel(wheel: Floats, values: Ints) -> None:
    """Fitness is the lead over the worst value, and one tick, so that equals share the wheel."""
    worst, total = 0, 0.0
    for value in values:
        worst = max(worst, value)
    for member in range(len(values)):
        total += worst - values[member] + 1
        wheel[member] = total


@inlined
def spin(wheel: Floats, random: RandomState) -> int:
    """A member, with a chance in proportion to its fitness."""
    pointer = random_unit(random) * wheel[-1]
    first, count = 0, len(wheel)
    while count > 1:
        half = count // 2
        first += half * int(wheel[first + half - 1] <= pointer)
        count -= half
    return first
