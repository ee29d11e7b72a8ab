"""Random numbers for kernels (SplitMix64), with the state in an array that the caller owns."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from shoplab.models.kernels.compiling import inlined

RandomState = NDArray[np.uint64]

GOLDEN_RATIO = np.uint64(0x9E3779B97F4A7C15)  # a product with it has well-mixed high bits

# A state fills two cache lines, so that the states of different threads never share one.
_STATE_WORDS = 16


def random_state(seed: int, stream: int = 0) -> RandomState:
    """The state of one of a seed's independent streams, such as one per worker."""
    words = np.random.SeedSequence([seed, stream]).generate_state(_STATE_WORDS, np.uint64)
    return np.asarray(words, np.uint64)


def drawn_state(rng: np.random.Generator) -> RandomState:
    """A state for the kernels of a search that draws its other numbers from `rng`."""
    return random_state(int(rng.integers(2**62)))


@inlined
def random_bits(state: RandomState) -> np.uint64:
    state[0] += GOLDEN_RATIO
    bits = state[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@inlined
def random_below(state: RandomState, count: int) -> int:
    """A whole number from 0 to `count` - 1, for a count below 2^32."""
    wide: Any = np.int64((random_bits(state) >> np.uint64(32)) * np.uint64(count) >> np.uint64(32))
    return wide


@inlined
def random_unit(state: RandomState) -> float:
    """A number from 0 up to, but not including, 1."""
    return float(random_bits(state) >> np.uint64(11)) * 2.0**-53


@inlined
def shuffle(state: RandomState, items: NDArray[Any]) -> None:
    for last in range(len(items) - 1, 0, -1):
        other = random_below(state, last + 1)
        items[last], items[other] = items[other], items[last]
