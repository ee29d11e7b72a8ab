"""The autocorrelation of values along a random walk (Weinberger, 1990)."""

import math
from dataclasses import dataclass
from typing import Unpack

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from shoplab.landscape.intervals import require_variance
from shoplab.landscape.neighbourhoods import Neighbourhood
from shoplab.landscape.space import space_of
from shoplab.landscape.tasks import Crew, Effort, Task
from shoplab.models.errors import InputError
from shoplab.models.instance import Instance
from shoplab.models.support.arguments import require_whole
from shoplab.models.ticks import Ints
from shoplab.reports.plotting import ACCENT, MUTED, new_axes

_MOST_STEPS = 10**7
_LENGTHS_SHOWN = 4


@dataclass(frozen=True, eq=False)
class Ruggedness:
    """`autocorrelation` is indexed by lag, from 0 to a tenth of a walk; `steps` is the total."""

    autocorrelation: pd.Series
    neighbourhood: Neighbourhood
    steps: int

    @property
    def correlation_length(self) -> float:
        """-1 / ln |r(1)|: the steps after which an exponential decay has fallen to 1/e."""
        first = abs(float(self.autocorrelation[1]))
        return math.inf if first >= 1 else -1 / math.log(first) if first else 0.0

    @property
    def summary(self) -> str:
        return (
            f"Values one {self.neighbourhood} move apart correlate at "
            f"{self.autocorrelation[1]:.3f}, so a random walk forgets its value in about "
            f"{self.correlation_length:.1f} moves. The longer that is, the smoother the landscape."
        )

    def plot(self, ax: Axes | None = None) -> Axes:
        ax, length = new_axes(ax), min(self.correlation_length, len(self.autocorrelation))
        shown = self.autocorrelation.iloc[: max(round(_LENGTHS_SHOWN * length), 10) + 1]
        ax.plot(shown, color=ACCENT)
        ax.axvline(length, color=MUTED, linestyle="--", label=f"correlation length {length:.1f}")
        ax.axhline(0, color=MUTED, linewidth=0.5)
        ax.set(xlabel=f"{self.neighbourhood} moves apart", ylabel="autocorrelation")
        ax.legend(frameon=False)
        return ax


def ruggedness(
    instance: Instance,
    steps: int = 20_000,
    neighbourhood: Neighbourhood = "insert",
    *,
    walks: int = 8,
    **effort: Unpack[Effort],
) -> Ruggedness:
    """Take random walks of `steps` moves, each to a random feasible neighbour.

    A walk first takes a quarter as many unrecorded steps, to forget that it began as an active
    schedule: those are better than the schedules that it goes on to meet.
    """
    space, steps = space_of(instance), require_whole("steps", steps, minimum=10)
    if steps * require_whole("walks", walks, minimum=1) > _MOST_STEPS:
        raise InputError(f"{walks} walks of {steps} steps are more than {_MOST_STEPS:,} steps")
    space.require_neighbours()

    def record(task: Task) -> Ints:
        values = np.empty(steps + steps // 4, np.int64)
        space.moves(task, neighbourhood).walk(space.random(1, task).genomes[0], values)
        return values[-steps:] // space.tie_range

    values = np.array(Crew(**effort).gather(record, walks, "a random walk"))
    require_variance(values.ravel() / instance.value_scale, "the value along the walks")
    return Ruggedness(_autocorrelation(values, steps // 10), neighbourhood, values.size)


def _autocorrelation(walks: Ints, most_lag: int) -> pd.Series:
    """The usual estimate, about the mean of all walks. Padding keeps the FFT from wrapping."""
    centred = (walks - walks.min()).astype(float)
    spectrum = np.fft.rfft(centred - centred.mean(), 2 * walks.shape[1])
    sums = np.fft.irfft(abs(spectrum) ** 2).sum(axis=0)[: most_lag + 1]
    return pd.Series(sums / sums[0], name="autocorrelation").rename_axis("lag")
